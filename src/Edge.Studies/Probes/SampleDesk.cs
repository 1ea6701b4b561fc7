using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Historian.Journal;
using Edge.Service;
using Edge.Service.Configuration;
using Edge.Service.Probes;
using Edge.Studies.Probes.Sheets;

namespace Edge.Studies.Probes;

/// <summary>What <c>edge sample</c> says of one entry.</summary>
/// <param name="Reading">The probe's raw reading of that water, as far as the journal has it.</param>
internal sealed record Receipt(Role Input, LabAction Action, DateTimeOffset Time, double Value, Qualifier Qualifier, double Reading, bool Refused, string Remark)
{
    /// <inheritdoc cref="GivenEntry.Line"/>
    public int? Line { get; init; }

    /// <inheritdoc cref="GivenEntry.Written"/>
    public string? Written { get; init; }
}

/// <summary>Checks what a person says of a loop's probes, and leaves it for the service. It takes no lock, so the service may run or not.</summary>
internal sealed class SampleDesk
{
    private readonly string _directory;
    private readonly JournalReader? _journal;
    private readonly SampleLedger _ledger;
    private readonly TimeProvider _time;
    private readonly DateTimeOffset _latest;
    private Action<string>? _warn;

    public SampleDesk(EdgeConfiguration configuration, string loop, TimeProvider time, Action<string> warn)
    {
        (Loop, _directory, _time, _warn) = (configuration.Loop(loop).Create(), configuration.Options.DataDirectory, time, warn);
        _journal = new JournalReader(_directory) is var journal && File.Exists(journal.Path) ? journal : null;
        var recorded = Ask(journal => SampleHistory.LoopAsOf(journal, Loop.Name, DateTimeOffset.MaxValue), otherwise: null);
        _ledger = new SampleLedger(recorded, Loop.Name, _directory);

        // The simulator's time is its own, and may be far ahead of what the journal has yet.
        var simulated = Loop.Options.Plc is { } plc && configuration.Options.Plcs.GetValueOrDefault(plc) is { SimulatorClock: true } && recorded is not null;
        Now = simulated ? recorded!.Time : time.GetUtcNow();
        _latest = Now + (simulated ? TimeSpan.FromDays(1) : ProbeWatch.ClockSlack);
    }

    public ControlLoop Loop { get; }

    public DateTimeOffset Now { get; }

    public IEnumerable<LoopInput> Probes => Loop.Inputs.Where(input => input.Watch is not null);

    public LoopInput Probe(string name) => Probes.FirstOrDefault(input => name.Trim().Equals($"{input.Role}", StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"--input is '{name}', which is no concentration that loop '{Loop.Name}' measures. {Suggestion.For(name, Probes.Select(input => $"{input.Role}"))}");

    /// <summary>Leaves the entries that are not refused.</summary>
    public IReadOnlyList<Receipt> Hand(IEnumerable<GivenEntry> entries)
    {
        var (receipts, taken) = (new List<Receipt>(), new List<LabEntry>());
        foreach (var (given, line, written) in entries)
        {
            var (input, entry) = (Probe($"{given.Role}"), given with { Time = Sample.ToSecond(given.Time) });
            var refusal = Refusal(input, entry);
            if (refusal is null && !double.IsNaN(entry.Value))
            {
                entry = entry with { Shown = Ask(journal => RecordedReading.At(journal, Loop, input, given.Time), Shown.Nothing) };
            }

            var result = double.IsNaN(entry.Value) ? "" : $" {Sample.Spell(entry.Value, entry.Qualifier)} {input.Unit}";
            var remark = $"{entry.Role}{result} at {entry.Time.UtcDateTime:u}{refusal ?? Remark(input, entry)}";
            receipts.Add(new Receipt(entry.Role, entry.Action, entry.Time, entry.Value, entry.Qualifier, entry.Shown.Value, refusal is not null, remark)
            {
                Line = line,
                Written = written,
            });
            if (refusal is null)
            {
                taken.Add(entry);
                _ledger.Enter(entry);
            }
        }

        if (taken.Count > 0)
        {
            SampleFile.Leave(_directory, Loop.Name, taken, _time.GetUtcNow());
        }

        return receipts;
    }

    /// <summary>A journal that cannot be read must not cost a result.</summary>
    private T Ask<T>(Func<JournalReader, T> question, T otherwise)
    {
        try
        {
            return _journal is null ? otherwise : question(_journal);
        }
        catch (InvalidDataException error)
        {
            _warn?.Invoke(error.Message);
            _warn = null;
            return otherwise;
        }
    }

    private string? Refusal(LoopInput input, LabEntry entry) => entry.Action switch
    {
        LabAction.Withdraw => _ledger.Book(entry.Role).Lines.Select(line => line.Time).ToList() is var times && times.Contains(entry.Time) ? null
            : $" cannot be withdrawn: there is no such sample. {(times.Count == 0 ? "The input has none." : $"The nearest is at {times.MinBy(time => (time - entry.Time).Duration()).UtcDateTime:u}.")}",
        _ when entry.Time > _latest => $" is refused: that is in the future, since it is now {Now.UtcDateTime:u}. Check the time zone.",
        _ when entry.Time < DateTimeOffset.UnixEpoch => " is refused: check the year.",
        LabAction.Result or LabAction.Listed when !input.Watch!.IsPossible(entry.Value) => $" is refused: a result lies between 0 and the input's Max, {input.Max:G4} {input.Unit}.",
        _ => null,
    };

    private string Remark(LoopInput input, LabEntry entry)
    {
        var book = _ledger.Book(entry.Role);
        var (known, recalibration) = (book.Find(entry.Time, recalibration: false), book.Find(entry.Time, recalibration: true));
        if (entry.Action == LabAction.Recalibrated)
        {
            return ": recalibrated, so its error is judged afresh.";
        }

        if (entry.Action == LabAction.Withdraw)
        {
            return known is null || recalibration is null ? " is withdrawn."
                : " is withdrawn, both the result and the recalibration. If one of them was right, give it again.";
        }

        var after = Sample.After(known, entry);
        var before = known is null ? null : $"{Sample.Spell(known.Value, known.Qualifier)} {input.Unit}";
        return after switch
        {
            { IsWithdrawn: true } => " was withdrawn, and stays so. To use it after all, give it with --value.",
            _ when (after.Value, after.Qualifier) != (entry.Value, entry.Qualifier) => $" was corrected by hand to {before}, and the correction stays.",
            _ when known is null || (known.Value, known.Qualifier) == (entry.Value, entry.Qualifier) => Comparison(input, entry),
            _ => $"{Comparison(input, entry)} It replaces the earlier {before}.",
        };
    }

    private string Comparison(LoopInput input, LabEntry entry) => entry switch
    {
        { Shown.Held: true } => " will be set aside: it was taken during a hold or a wash.",
        _ when !double.IsNaN(entry.Shown.Value) => $": the probe read {entry.Shown.Value:G3}.",
        _ when Now - entry.Time < input.Watch!.Options.Lag + ProbeWatch.ClockSlack => ": the journal has no reading of that water yet.",
        _ => " will be set aside if the loop has no usable reading of that time. The journal has none.",
    };
}
