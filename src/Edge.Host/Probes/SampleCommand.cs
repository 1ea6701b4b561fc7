using System.CommandLine;
using Edge.Control.Probes;
using Edge.Historian.Exports;
using Edge.Host.Commands;
using Edge.Host.Demo;
using Edge.Host.Records;
using Edge.Service;
using Edge.Service.Configuration;
using Edge.Service.Running;
using Edge.Studies.Probes;
using Edge.Studies.Probes.Sheets;

namespace Edge.Host.Probes;

internal sealed class SampleCommand : EdgeCommand
{
    private readonly ConfigOption _config = new();
    private readonly Option<string> _loop = new("--loop") { HelpName = "NAME", Description = "The loop. Others that read the same tag get the result too.", Required = true };
    private readonly Option<string> _input = new("--input") { HelpName = "ROLE", Description = "The probe, such as NitriteOut. A sheet may hold several." };
    private readonly Option<string> _time = new("--time") { HelpName = "TIME", Description = "When the bottle was filled, such as 2026-01-05T08:30. In Edge:TimeZone unless it has an offset." };
    private readonly Option<string> _value = new("--value") { HelpName = "X", Description = "The result, in the input's unit, or a bound such as \"<0.05\". It replaces any for that time." };
    private readonly Option<bool> _withdraw = new("--withdraw") { Description = "Take back the sample and any recalibration of that time." };
    private readonly Option<bool> _recalibrated = new("--recalibrated") { Description = "The probe was calibrated at that time, by default now. Its correction starts afresh." };
    private readonly Option<string> _data = new("--data") { HelpName = "DIR", Description = "The service's data directory, in place of the configuration's. A demo's is data/demo." };
    private readonly Option<string[]> _ignore = new("--ignore-column") { HelpName = "COL", Description = "A column of the sheet that says nothing about its results. It may be repeated." };
    private readonly MapOption _map = new();
    private readonly RecordArguments _sheet;

    public SampleCommand()
        : base("sample", "Give Edge a grab sample's result, or a laboratory's sheet. The service may be running or not.", "edge sample --loop postdn --input NitriteOut --time 2026-01-05T08:30Z --value 0.74")
    {
        Array.ForEach<Option>([_config, _loop, _input, _time, _value, _withdraw, _recalibrated, _data, _ignore, _map], Add);
        _sheet = new RecordArguments(this);
        (Arguments[0].Arity, Arguments[0].Description) = (ArgumentArity.ZeroOrOne, "A laboratory's sheet: CSV, TSV or an Excel workbook.");
    }

    protected override Task<int> RunAsync(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        var configuration = Configuration(call);
        var isUsed = DataLock.HasBeenTaken(configuration.Options.DataDirectory);
        var desk = new SampleDesk(configuration, call.GetRequiredValue(_loop), TimeProvider.System, Warn(terminal));
        var hasSheet = call.GetResult(Arguments[0]) is { Tokens.Count: > 0 };
        var given = hasSheet ? FromSheet(call, desk, terminal, stop) : FromFlags(call, desk).ConvertAll(entry => new GivenEntry(entry));
        var receipts = desk.Hand(given);
        if (receipts.All(receipt => receipt.Refused))
        {
            throw new UsageException([.. receipts.Select(Text)]);
        }

        foreach (var receipt in receipts)
        {
            (receipt.Refused ? terminal.Error : terminal.Text).WriteLine(Text(receipt));
        }

        var others = Share(configuration, desk, [.. given.Where((_, index) => !receipts[index].Refused)], terminal);
        var loops = string.Join(", ", others.Keys.Prepend(desk.Loop.Name).Select(name => $"'{name}'"));
        if (isUsed)
        {
            var who = others.Count == 0 ? $"Loop {loops} takes this in at its" : $"Loops {loops} read the same tag, and take this in at their";
            terminal.Text.WriteLine($"{who} next cycle. The probe's page shows what comes of it.");
        }
        else
        {
            Warn(terminal)(
                $"No service has used the data directory {configuration.Options.DataDirectory}, so this waits there for {loops} until edge run does. " +
                "If your service or demo uses another, give it with --data, as in --data data/demo.");
        }

        var refused = receipts.Count(receipt => receipt.Refused);
        terminal.Result(new
        {
            loop = desk.Loop.Name,
            accepted = receipts.Count - refused,
            refused,
            entries = receipts,
            otherLoops = others.Select(other => new { loop = other.Key, entries = other.Value }),
        });
        return Task.FromResult(0);
    }

    private static string Text(Receipt receipt) => receipt.Line is null ? receipt.Remark : $"Line {receipt.Line} ({receipt.Written}): {receipt.Remark}";

    /// <summary>Hands the entries to the other loops that read the same tags.</summary>
    /// <returns>The receipts of each loop that took any.</returns>
    private static Dictionary<string, IReadOnlyList<Receipt>> Share(EdgeConfiguration configuration, SampleDesk desk, List<GivenEntry> taken, Terminal terminal)
    {
        var others = new Dictionary<string, IReadOnlyList<Receipt>>();
        foreach (var (loop, entries) in SharedProbes.Of(configuration, desk, taken))
        {
            var receipts = new SampleDesk(configuration, loop, TimeProvider.System, warn: _ => { }).Hand(entries);
            foreach (var receipt in receipts.Where(receipt => receipt.Refused))
            {
                Warn(terminal)($"Loop '{loop}' reads the same tag, but there {receipt.Remark}");
            }

            if (receipts.Any(receipt => !receipt.Refused))
            {
                others[loop] = receipts;
            }
        }

        return others;
    }

    private static Action<string> Warn(Terminal terminal) => warning => terminal.Error.WriteLine($"Warning: {warning}");

    private static string? Zone(ParseResult call, SampleDesk desk) => call.GetValue<string>("--time-zone") ?? desk.Loop.Options.TimeZone;

    private EdgeConfiguration Configuration(ParseResult call)
    {
        var configuration = _config.Load(call);
        configuration.Options.DataDirectory = call.GetValue(_data) is { } folder ? Path.GetFullPath(folder) : configuration.Options.DataDirectory;
        foreach (var plc in configuration.Options.Plcs.Values)
        {
            // A demo runs on the simulator's time, whatever its configuration says.
            plc.SimulatorClock |= DemoDirectory.Is(configuration.Options.DataDirectory);
        }

        return configuration;
    }

    private List<GivenEntry> FromSheet(ParseResult call, SampleDesk desk, Terminal terminal, CancellationToken stop)
    {
        if (call.GetValue(_time) is not null || call.GetValue(_value) is not null || call.GetValue(_withdraw) || call.GetValue(_recalibrated))
        {
            throw new UsageException("A sheet gives its own times and results. Leave out --time, --value, --withdraw and --recalibrated, or leave out the file.");
        }

        var wanted = call.GetValue(_input) is { } name ? [desk.Probe(name)] : desk.Probes.ToList();
        var options = new ExportOptions();
        ExportOptions ForSheet(ExportOptions flags) =>
            options = flags with { Hold = ["none"], BelowLimit = BelowLimit.Missing, TimeZone = Zone(call, desk), IsLabSheet = true };
        var record = _sheet.Read(call, terminal, stop, ForSheet);
        var sheet = new LabSheet(record, options, Warn(terminal)) { Ignored = call.GetValue(_ignore) ?? [] };
        return sheet.Entries(wanted, _map.Columns(call, record, wanted.Select(input => input.Role)), alone: call.GetValue(_input) is not null);
    }

    private List<LabEntry> FromFlags(ParseResult call, SampleDesk desk)
    {
        var role = desk.Probe(call.GetValue(_input) ?? throw new UsageException($"Give a laboratory's sheet, or --input with one of: {string.Join(", ", desk.Probes.Select(input => input.Role))}.")).Role;
        DateTimeOffset? given = call.GetValue(_time) is { } text ? SampleText.Time(text, Zone(call, desk)) : null;
        LabEntry Entry(LabAction action) => new(role, action, given ?? throw new UsageException("--time is missing. Give the time when the bottle was filled."));
        LabEntry Result(string result) => Entry(LabAction.Result) with { Value = SampleText.Result(result).Value, Qualifier = SampleText.Result(result).Qualifier };
        return (call.GetValue(_value), call.GetValue(_withdraw), call.GetValue(_recalibrated)) switch
        {
            ({ } result, false, false) => [Result(result)],
            ({ } result, false, true) => [Result(result), Entry(LabAction.Recalibrated)],
            (null, false, true) => [new LabEntry(role, LabAction.Recalibrated, given ?? desk.Now)],
            (null, true, false) => [Entry(LabAction.Withdraw)],
            _ => throw new UsageException("Give one of --value, --withdraw and --recalibrated."),
        };
    }
}
