using System.Diagnostics;
using Edge.Service.Configuration;

namespace Edge.Benchmarks.Simulation;

/// <summary>The demo over opc.tcp, start-up and journal included, against the same loops and plant called directly.</summary>
internal static class DemoRow
{
    public static async Task RunAsync()
    {
        var loops = EdgeConfiguration.LoadBuiltIn().Loops;
        TimeSpan Direct()
        {
            var began = Stopwatch.GetTimestamp();
            new InProcessPlant(loops.Select(loop => loop.Create()), TimeSpan.FromMinutes(1)).Run(TimeSpan.FromDays(14));
            return Stopwatch.GetElapsedTime(began);
        }

        var (cold, warm) = (Direct(), Direct());
        var watch = Stopwatch.StartNew();
        using var demo = Workspace.Edge("demo", "--days", "14", "--speed", "max", "--no-dashboard", "--data", Workspace.NewFolder());
        await demo.EndAsync();
        Console.WriteLine($"14 days over opc.tcp {watch.Elapsed.TotalSeconds:0.0} s; in process {cold.TotalSeconds:0.0} s, and {warm.TotalSeconds:0.0} s once compiled");
        Console.WriteLine($"Slower by {watch.Elapsed / cold:0.0}, and by {watch.Elapsed / warm:0.0} against the second run");
    }
}
