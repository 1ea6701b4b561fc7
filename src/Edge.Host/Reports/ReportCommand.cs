using System.CommandLine;
using Edge.Host.Commands;
using Edge.Host.Denitrification;
using Edge.Host.Export;
using Edge.Service;
using Edge.Service.Recording;
using Edge.Studies.Operation;

namespace Edge.Host.Reports;

internal sealed class ReportCommand : EdgeCommand
{
    private readonly ConfigOption _config = new("The configuration whose journal is meant. The default is appsettings.json.");
    private readonly Option<string> _loop = new("--loop") { HelpName = "NAME", Description = "The loop. Leave it out for one page on the operation of all loops." };
    private readonly Option<string> _out = new("--out") { HelpName = "FILE.html", Description = "The page to write. Without it, only the opening sentence is printed." };
    private readonly NumberOption _price = new("--price", "X", 1e-9, 1e9, "In place of Trial:Price: of a kWh if Power is measured, else of a Nm³ of air, or of a kg of carbon source.");
    private readonly Option<string> _currency = new("--currency") { HelpName = "NAME", Description = "In place of Trial:Currency." };
    private readonly Option<bool> _noTrial = new("--no-trial") { Description = "Report on operation, although there has been a trial." };
    private readonly JournalArguments _journal;

    public ReportCommand()
        : base("report", "Report on the last 30 days of all loops, or on one loop's trial or operation. The service may be running.", "edge report --data data/demo --loop aeration --out report.html")
    {
        Array.ForEach<Option>([_config, _loop, _out, _price, _currency, _noTrial], Add);
        _journal = new JournalArguments(this, _config);
    }

    protected override Task<int> RunAsync(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        var ((from, to), price, currency) = (_journal.Range(call), _price.Read(call), call.GetValue(_currency));
        if (call.GetValue(_loop) is null && (price is not null || currency is not null))
        {
            throw new UsageException("--price and --currency are for one loop's trial. Name it with --loop.");
        }

        var journal = _journal.Open(call);
        var loop = call.GetValue(_loop) is { } name ? JournalArguments.Loop(journal, name) : null;
        var configured = call.GetValue<string>("--data") is null ? _config.Load(call).Loops.ToDictionary(one => one.Name, one => one.Options) : [];
        using var file = call.GetValue(_out) is { } path ? new OutputFile(path, journal.Path, call.GetValue(_config)) : null;
        ReportRequest Request(string one) =>
            new(one, from, to) { Options = configured.GetValueOrDefault(one), Price = price, Currency = currency, WithoutTrial = call.GetValue(_noTrial) };
        IReport report = loop is null ? new WorksReport(journal, from, to, configured, stop) : new LoopReport(journal, Request(loop), stop);
        file?.Text.Write(report.ToPage().ToHtml());
        file?.Commit();
        terminal.Text.WriteLine(report.Sentence);
        terminal.Text.WriteLine(file is null ? "Add --out FILE.html for the whole report." : $"Wrote {call.GetValue(_out)}");
        terminal.Result(report.ToJson());
        return Task.FromResult(0);
    }
}
