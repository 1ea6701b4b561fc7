using System.Diagnostics;
using System.Globalization;

namespace Edge.Benchmarks.Opc;

/// <summary>Three clients in turn, each in its own process, take 1,000 values that a node-opcua server changes ten times a second.</summary>
internal static class OpcRow
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(20);

    public static async Task RunAsync()
    {
        var python = Workspace.Checkout(".peers/asyncua/bin/python");
        if (!File.Exists(python))
        {
            Console.WriteLine("Skipped: the peers are missing. Run .ci/install-peers.");
            return;
        }

        using var server = new Child("node", Workspace.Checkout("benchmarks/Opc/server.cjs"), Workspace.NewFolder());
        var endpoint = await server.ReplyAsync();
        var node = await MeasureAsync("node-opcua", new Child("node", Workspace.Checkout("benchmarks/Opc/client.cjs"), endpoint, Workspace.NewFolder()));
        await MeasureAsync("asyncua", new Child(python, Workspace.Checkout("benchmarks/Opc/client.py"), endpoint, Workspace.NewFolder()));
        var edge = await MeasureAsync("Edge", Workspace.Self("--opc-client", endpoint));
        Console.WriteLine($"Edge over node-opcua: CPU {edge.Cpu / node.Cpu:0.00}, memory {edge.Memory / node.Memory:0.00}");
    }

    /// <summary>A client answers every line with the number of notifications that it has had.</summary>
    private static async Task<(double Cpu, double Memory)> MeasureAsync(string name, Child client)
    {
        using (client)
        {
            async Task<double> CountAsync() => double.Parse(await client.AskAsync(), CultureInfo.InvariantCulture);
            await CountAsync();
            await Task.Delay(WarmUp);
            var (first, cpu, watch) = (await CountAsync(), client.Cpu, Stopwatch.StartNew());
            await Task.Delay(Window);
            var count = await CountAsync() - first;
            var (each, memory) = ((client.Cpu - cpu).TotalMicroseconds / count, client.ResidentMegabytes);
            Console.WriteLine($"{name,-11} {count / watch.Elapsed.TotalSeconds,7:N0} notifications/s  {each,6:0.00} µs CPU each  {memory,4:0} MB resident");
            return (each, memory);
        }
    }
}
