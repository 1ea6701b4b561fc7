using System.Globalization;
using Edge.Benchmarks;
using Edge.Benchmarks.Assessing;
using Edge.Benchmarks.Exports;
using Edge.Benchmarks.Kernels;
using Edge.Benchmarks.Modbus;
using Edge.Benchmarks.Opc;
using Edge.Benchmarks.Reports;
using Edge.Benchmarks.Service;
using Edge.Benchmarks.Simulation;

// A row whose memory is measured runs in a child process, which is this program again.
switch (args)
{
    case ["--opc-client", var endpoint]:
        await EdgeClient.RunAsync(endpoint);
        return 0;
    case ["--read", var file]:
        ReaderRow.Read(file);
        return 0;
    case ["--report", var folder]:
        return await ReportRow.ReportAsync(folder);
}

var rows = new OrderedDictionary<string, Func<Task>>
{
    ["opc"] = OpcRow.RunAsync,
    ["modbus"] = ModbusRow.RunAsync,
    ["notification"] = NotificationRow.RunAsync,
    ["loops"] = () => LoadRow.RunAsync(args is ["loops", _, ..] ? [.. args.Skip(1).Select(count => int.Parse(count, CultureInfo.InvariantCulture))] : [154, 1540, 15_400]),
    ["planning"] = () => LoadRow.RunAsync([1540], lanes: true),
    ["disk"] = DiskRow.RunAsync,
    ["plan"] = PlanRow.RunAsync,
    ["kernels"] = KernelRow.RunAsync,
    ["bsm1"] = Bsm1Row.RunAsync,
    ["demo"] = DemoRow.RunAsync,
    ["reader"] = ReaderRow.RunAsync,
    ["report"] = ReportRow.RunAsync,
    ["assess"] = AssessRow.RunAsync,
    ["soak"] = SoakRow.RunAsync,
};
string[] chosen = args switch { [] => [.. rows.Keys], ["loops", ..] when args.Skip(1).All(count => int.TryParse(count, out var n) && n > 0) => ["loops"], _ => args };
if (!chosen.All(rows.ContainsKey))
{
    Console.Error.WriteLine($"Give no argument for the whole table, some of {string.Join(", ", rows.Keys)}, or loops with their numbers, as in: loops 154 5000");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores, {System.Runtime.InteropServices.RuntimeInformation.ProcessArchitecture}, .NET {Environment.Version}");
foreach (var name in chosen)
{
    Console.WriteLine($"{Environment.NewLine}== {name}");
    await rows[name]();
}

Workspace.Clear();
return 0;
