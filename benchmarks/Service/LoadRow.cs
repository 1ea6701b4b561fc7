using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Edge.Benchmarks.Service;

/// <summary>The real <c>edge run</c> process with many loops at 1 s, its journal on and its overview page polled, read through its own metrics.</summary>
internal static class LoadRow
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(30);

    // With the warm-up, long enough for every loop to save its state once.
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(280);

    public static async Task RunAsync(IReadOnlyList<int> counts, bool lanes = false)
    {
        double? first = null;
        foreach (var count in counts)
        {
            var cores = await MeasureAsync(count, lanes);
            Console.WriteLine(first is null ? "" : $"  {cores / first:0.0} times the CPU of {counts[0]:N0} loops");
            first ??= cores;
        }
    }

    private static async Task<double> MeasureAsync(int count, bool lanes)
    {
        var port = FreePort();
        await using var plant = new PlantOfUnits(count, port, lanes);
        await plant.SaveLearnedStateAsync();
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri($"http://127.0.0.1:{port}") };
        using var stop = new CancellationTokenSource();
        var starting = Stopwatch.StartNew();
        using var service = Workspace.Edge("run", "--config", plant.ConfigurationFile);
        while (!await IsReadyAsync(http))
        {
            await Task.Delay(service.HasExited ? throw new InvalidOperationException(await service.Errors) : 100);
        }

        var (startUp, running) = (starting.Elapsed, plant.RunAsync(stop.Token));
        await WatchAsync(http, WarmUp);
        var (before, cpu, driver, watch) = (await http.GetStringAsync("metrics"), service.Cpu, Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
        await WatchAsync(http, Window);
        var resident = service.PeakMegabytes;
        var (cores, driverCores, after) = ((service.Cpu - cpu) / watch.Elapsed, (Environment.CpuUsage.TotalTime - driver) / watch.Elapsed, await http.GetStringAsync("metrics"));
        await stop.CancelAsync();
        await running;

        double Grown(string name, string label = "") => Metric(after, name, label) - Metric(before, name, label);
        var rounds = Grown("edge_cycle_duration_seconds_count");
        Console.WriteLine($"{count:N0} loops on {plant.TagsRead:N0} tags, ready after {startUp.TotalSeconds:0.0} s, {Metric(after, "edge_loops", "Controlling") + Metric(after, "edge_loops", "Estimating"):N0} at work at the end");
        Console.WriteLine($"  {Grown("edge_cycles_total"):N0} cycles, {Grown("edge_cycles_missed_total"):N0} missed ({Metric(before, "edge_cycles_missed_total"):N0} in the warm-up), {Metric(after, "edge_journal_dropped_total"):N0} records dropped");
        Console.WriteLine($"  due time to heartbeat: {1000 * Grown("edge_cycle_duration_seconds_sum") / rounds:0.0} ms on average, {Grown("edge_cycle_duration_seconds_bucket", "le=\"0.05\"") / rounds:P1} within 50 ms");
        Console.WriteLine($"  {cores:P1} of one core (the driver took {driverCores:P0}), at most {resident:0} MB resident since the start, {Grown("edge_journal_size_bytes") / Grown("edge_cycles_total"):0} bytes of journal a cycle");
        return cores;
    }

    /// <summary>Plays an operator's open overview.</summary>
    private static async Task WatchAsync(HttpClient http, TimeSpan span)
    {
        for (var watch = Stopwatch.StartNew(); watch.Elapsed < span; await Task.Delay(1000))
        {
            await http.GetByteArrayAsync("api/overview");
        }
    }

    private static double Metric(string text, string name, string label = "") => text.Split('\n')
        .Where(line => line.Split('{', ' ')[0] == name && line.Contains(label, StringComparison.Ordinal))
        .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 1)..].Split(' ')[1], CultureInfo.InvariantCulture));

    private static async Task<bool> IsReadyAsync(HttpClient http)
    {
        try
        {
            return (await http.GetAsync("readyz")).IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
