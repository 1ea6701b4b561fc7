using System.CommandLine;
using Edge.Historian.Exports;
using Edge.Host.Commands;
using Edge.Host.Export;
using Edge.Host.Records;
using Edge.Service;
using Edge.Service.Recording;
using Edge.Studies.Replay;

namespace Edge.Host.Replay;

internal sealed class ReplayCommand : EdgeCommand
{
    private readonly ConfigOption _config = new();
    private readonly Option<string> _loop = new("--loop") { HelpName = "NAME", Description = "The loop. With --journal, leave it out for all of them." };
    private readonly MapOption _map = new(sums: true);
    private readonly Option<string> _out = new("--out") { HelpName = "FILE", Description = "The CSV file to write, with the columns of edge export." };
    private readonly Option<bool> _fromJournal = new("--journal") { Description = "In place of FILE: compute the journal's cycles again, and report the first difference." };
    private readonly ReportOption _report = new();
    private readonly RecordArguments _file;
    private readonly JournalArguments _journal;

    public ReplayCommand()
        : base("replay", "Run a loop in shadow over a record, or check the journal.", "edge replay history.csv --config plant.json --loop aeration --map AmmoniumOut=nh4 --out replay.csv")
    {
        Add(_config);
        Add(_loop);
        Add(_map);
        Add(_out);
        Add(_report);
        Add(_fromJournal);
        _journal = new JournalArguments(this, _config);
        _file = new RecordArguments(this);
        Arguments[0].Arity = ArgumentArity.ZeroOrOne;
    }

    protected override Task<int> RunAsync(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        var (hasFile, fromJournal) = (call.GetResult(Arguments[0]) is { Tokens.Count: > 0 }, call.GetValue(_fromJournal));
        return hasFile == fromJournal ? throw new UsageException("Give either a FILE to replay, or --journal.", $"Example: {Example}")
            : hasFile && _journal.AnyGiven(call) ? throw new UsageException("--data, --from and --to go with --journal, not with a FILE.")
            : fromJournal && call.GetValue(_report) is not null ? throw new UsageException("--report goes with a FILE, not with --journal.")
            : Task.FromResult(fromJournal ? CheckJournal(call, terminal, stop) : ReplayRecord(call, terminal, stop));
    }

    private int ReplayRecord(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        var configuration = _config.Load(call);
        var configured = ConfigOption.Loop(configuration, call.GetValue(_loop));
        var (path, inputs) = (call.GetValue(_out), new[] { _file.Path(call), configuration.File });
        var wantsReport = _report.Check(call, [.. inputs, path]);
        var (record, mapped) = _map.ForLoop(call, _file.Read(call, terminal, stop), configured.Options);
        var replay = new RecordReplay(configured, record, mapped);
        foreach (var warning in replay.Warnings)
        {
            terminal.Error.WriteLine($"Warning: {warning}");
        }

        var columns = new RecordColumns(replay.Record.Layout);
        var (progress, headlines) = (new ProgressLine(terminal.Error, "Replaying"), new ReplayHeadlines(replay.Loop));
        var report = wantsReport ? new ReplayReport(replay, headlines) : null;
        using var csv = path is null ? null : new CsvOutput(path, columns.Names, inputs);
        foreach (var time in replay.Run())
        {
            stop.ThrowIfCancellationRequested();
            headlines.Add();
            progress.Report((double)headlines.Rows / replay.Rows);
            report?.Add(time);
            if (csv is not null)
            {
                columns.Write(csv, replay.Record.Layout, time, replay.Record.Numbers, replay.Record.Texts);
            }
        }

        csv?.Commit();
        terminal.Text.WriteLine($"Ran loop '{configured.Name}' in shadow over {Spell.Count(headlines.Rows, "row")}; in {headlines.FailedRows:N0} it had no usable input or fallback.{(path is null ? "" : $" Wrote {path}.")}");
        terminal.Text.WriteLine($"{(replay.Loop.Outputs is [var output, ..] ? $"Setpoints are in {output.Unit}. " : "")}A replay cannot show how the plant would have responded.");
        replay.Hindcasts?.Print(terminal.Text);
        replay.Bridging?.Print(terminal.Text);
        _report.Write(call, terminal, () => report!.Page(record), [.. inputs, path]);
        terminal.Result(new
        {
            headlines.Rows,
            headlines.FailedRows,
            headlines.AblePercent,
            headlines.SetpointMean,
            headlines.PlantMean,
            headlines.AtLimitPercent,
            headlines.Unit,
            columns = columns.Names,
            warnings = replay.Warnings,
            hindcasts = replay.Hindcasts?.Scores,
            outages = replay.Bridging?.Scores,
        });
        return 0;
    }

    private int CheckJournal(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        var (from, to) = _journal.Range(call);
        var (journal, path) = (_journal.Open(call), call.GetValue(_out));
        List<string> loops = call.GetValue(_loop) is { } name ? [JournalArguments.Loop(journal, name)] : [.. journal.Loops().Select(layout => layout.Loop)];
        if (path is not null && loops.Count != 1)
        {
            throw new UsageException("--out holds one loop. Name it with --loop.");
        }

        var columns = path is null ? null : new RecordColumns(journal.Layouts(loops[0]));
        using var csv = path is null ? null : new CsvOutput(path, columns!.Names, journal.Path, call.GetValue(_config));
        var results = loops.ConvertAll(loop =>
        {
            // Counted first, since a running service adds more.
            var recorded = journal.Records(loop, from, to).LongCount();
            var replay = new JournalReplay { To = to };
            var entries = journal.Replay(loop, from > DateTimeOffset.MinValue ? from.Value.AddTicks(-1) : from, to);
            replay.Run(entries, from, (time, record) => columns?.Write(csv!, record.Layout, time, record.Numbers, record.Texts), stop);
            terminal.Text.WriteLine(replay.FirstDifference is { } found
                ? $"{loop}: the first difference is at {found.Time.UtcDateTime:O}, in {found.Column}: recorded {found.Recorded}, recomputed {found.Recomputed}."
                : $"{loop}: no difference in {Spell.Count(replay.Compared, "cycle")}.{(replay.Skipped > 0 ? $" {replay.Skipped:N0} more follow a gap in the journal, and could not be computed." : "")}");
            var notReached = Math.Max(0, recorded - replay.Compared - replay.Skipped);
            if (notReached > 0)
            {
                var why = replay.FirstDifference is null ? "no checkpoint before them is left to start from" : "the replay ends at the first difference";
                terminal.Text.WriteLine($"{loop}: {notReached:N0} of the {recorded:N0} cycles in that stretch were not checked, because {why}.");
            }

            return new { name = loop, cycles = replay.Compared, skipped = replay.Skipped, notReached, firstDifference = replay.FirstDifference };
        });
        if (results.Sum(result => result.cycles) == 0)
        {
            throw new UsageException($"The journal {journal.Path} has no cycle to replay in that stretch.");
        }

        csv?.Commit();
        var first = results.Select(result => result.firstDifference).OfType<Difference>().MinBy(difference => difference.Time);
        terminal.Result(new { cycles = results.Sum(result => result.cycles), firstDifference = first, loops = results });
        return first is null ? 0 : 1;
    }
}
