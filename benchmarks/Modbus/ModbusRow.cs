using System.Diagnostics;
using Edge.Host.Running;
using Edge.Service.Commissioning;
using Edge.Service.Configuration;

namespace Edge.Benchmarks.Modbus;

/// <summary>The service with many Active loops at 1 s, against one slow Modbus device, and what <c>edge check</c> foresees of it.</summary>
internal static class ModbusRow
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(60);

    public static async Task RunAsync()
    {
        foreach (var (loops, byKind) in new[] { (154, true), (80, false), (154, false) })
        {
            await MeasureAsync(loops, byKind);
        }
    }

    private static async Task MeasureAsync(int loops, bool byKind)
    {
        using var device = new SlowDevice(loops, byKind);
        var configuration = EdgeConfiguration.Parse(
            device.Configuration(), Path.Combine(Workspace.NewFolder(), "plant.json"), connects: true);
        var check = new ModbusCheck(configuration, "main", TimeProvider.System);
        await check.RunAsync(default);

        await using var host = await ServiceHost.StartAsync(configuration);
        (long Missed, long Beats, long Requests) Counts() =>
            (host.Service.Loops.Sum(loop => loop.MissedCycles), device.Beats, device.Requests);
        await Task.Delay(WarmUp);
        var (before, watch) = (Counts(), Stopwatch.StartNew());
        await Task.Delay(Window);
        var after = Counts();

        Console.WriteLine($"{loops:N0} loops, with the tags of {(byKind ? "one kind" : "one loop")} side by side");
        Console.WriteLine($"  {after.Beats - before.Beats:N0} heartbeats, {after.Missed - before.Missed:N0} cycles missed "
            + $"({before.Missed:N0} in the warm-up), "
            + $"{(after.Requests - before.Requests) / watch.Elapsed.TotalSeconds:0} requests a second");
        Console.WriteLine($"  edge check: {string.Join(' ', [check.Facts[^1], .. check.Problems.Take(1), .. check.Warnings.Take(1)])}");
    }
}
