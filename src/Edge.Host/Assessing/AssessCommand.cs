using System.CommandLine;
using Edge.Host.Commands;
using Edge.Host.Denitrification;
using Edge.Host.Records;
using Edge.Studies.Assessing;

namespace Edge.Host.Assessing;

internal sealed class AssessCommand : EdgeCommand
{
    private readonly ConfigOption _config = new("The lane's configuration, such as edge init FILE writes. The default is appsettings.json.");
    private readonly Option<string> _loop = new("--loop") { HelpName = "NAME", Description = "The Aeration loop, if there are several loops." };
    private readonly MapOption _map = new(sums: true);
    private readonly NumberOption _price = new("--price", "X", 1e-9, 1e9, "The price of a kWh if Power is in the record, else of a Nm³ of air.");
    private readonly Option<string> _currency = new("--currency") { HelpName = "NAME", Description = "The currency of that price." };
    private readonly ReportOption _report = new();
    private readonly RecordArguments _file;

    public AssessCommand()
        : base(
            "assess",
            "Estimate from an export what Edge would save on an activated-sludge lane.",
            "edge assess examples/lane.csv --config examples/lane.json --price 0.2 --currency EUR --report saving.html")
    {
        Array.ForEach<Option>([_config, _loop, _map, _price, _currency, _report], Add);
        _file = new RecordArguments(this);
    }

    protected override Task<int> RunAsync(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        var (price, configuration) = (_price.Read(call), _config.Load(call));
        var loop = ConfigOption.Loop(configuration, call.GetValue(_loop));
        string?[] inputs = [.. _file.Paths(call), configuration.File];
        _report.Check(call, inputs);
        var (export, columns) = _map.ForLoop(call, _file.Read(call, terminal, stop), loop.Options);

        var progress = new ProgressLine(terminal.Error, "Assessing");
        var assessment = new Assessment(loop, export, columns, progress.Report, withTable: true, stop);
        var report = new AssessmentReport(assessment, price, call.GetValue(_currency));
        foreach (var warning in report.Warnings)
        {
            terminal.Error.WriteLine($"Warning: {warning}");
        }

        report.Print(terminal.Text);
        _report.Write(call, terminal, () => report.ToPage(export), inputs);
        terminal.Result(report.ToJson());
        return Task.FromResult(0);
    }
}
