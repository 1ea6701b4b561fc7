using Edge.Control.Aeration;
using Edge.Control.Intermittent;
using Edge.Control.Loops;
using Edge.Estimators.Lane;
using Edge.Historian.Exports;
using Edge.Service;
using Edge.Service.Configuration;
using Edge.Studies.Replay;

namespace Edge.Studies.Assessing;

/// <summary>What Edge would have saved on a plant's record, or the reason why the record cannot tell.</summary>
internal sealed class Assessment
{
    /// <summary>Two weeks with a few gaps. The hindcasts are judged on the last third, and need a week before it to learn.</summary>
    private const int FewestDays = 12;

    // A lane whose DO is under this many mg/L for this share of the time is aerated in turns.
    private const double Resting = 0.15;
    private const double RestingShare = 0.3;

    /// <summary>Of the work, the replay's.</summary>
    private const double ReplayShare = 0.1;

    private readonly RecordReplay _replay;

    /// <param name="configured">An aeration loop with Tanks. Its mode and its nodes do not matter.</param>
    /// <param name="export">The plant's history.</param>
    /// <param name="columns">The column of each role.</param>
    /// <param name="progress">Takes the share of the work that is done.</param>
    /// <param name="withTable">Whether a stricter and a looser target are tried too.</param>
    /// <param name="stop">Ends the work.</param>
    /// <exception cref="UsageException">The loop is of another kind, or a column that it needs is missing.</exception>
    public Assessment(
        ConfiguredLoop configured, PlantRecord export, Dictionary<string, RecordColumn> columns,
        Action<double> progress, bool withTable, CancellationToken stop)
    {
        var drawn = DrawnLane.Of(configured.Create()) ?? throw NoLane(configured);
        var oxygen = new OxygenColumns(drawn, export, columns);
        _replay = new RecordReplay(AtItsStep(configured, export), export, oxygen.Shared);

        var lane = DrawnLane.Of(Loop)!;
        var recorder = new LaneRecorder(Loop, lane);
        foreach (var (row, time) in _replay.Run().Index())
        {
            stop.ThrowIfCancellationRequested();
            progress(ReplayShare * row / _replay.Rows);
            recorder.Add(time);
        }

        Record = recorder.Record();
        Target = Loop.Options.Target ?? (double.IsNaN(Loop.Target) ? Loop.Type.DefaultTarget : Loop.Target);
        Warnings = [.. _replay.Warnings.Where(warning => warning != _replay.Misfit), .. oxygen.Warnings, .. RecordWarnings(export)];
        Reason = _replay.Misfit ?? TooShort(export) ?? InTurns() ?? NotFollowed();
        if (Reason is null)
        {
            Estimate = Estimate.Of(Loop, Record, Target, withTable, share => progress(double.Lerp(ReplayShare, 1, share)), stop);
        }
    }

    /// <summary>The loop that read the record.</summary>
    public ControlLoop Loop => _replay.Loop;

    public LaneRecord Record { get; }

    /// <summary>mg N/L.</summary>
    public double Target { get; }

    public IReadOnlyList<Hindcast> Hindcasts => _replay.Hindcasts!.Scores;

    public IEnumerable<string> Columns => _replay.Columns.Values.Select(column => column.Name);

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Why there is no estimate; null if there is one.</summary>
    public string? Reason { get; }

    public Estimate? Estimate { get; }

    private static UsageException NoLane(ConfiguredLoop loop) => new(loop.Options.Tuning is AerationTuning
        ? $"Loop '{loop.Name}' has no Tuning:Tanks, and an assessment needs the lane's volumes. Add them from the drawings."
        : $"Loop '{loop.Name}' is of type {loop.Options.Type}. Only an Aeration loop with Tuning:Tanks can be assessed.");

    /// <summary>An assessment works in quarter hours, so the loop's own period does not matter.</summary>
    private static ConfiguredLoop AtItsStep(ConfiguredLoop loop, PlantRecord export) =>
        export.Step > loop.Options.SamplePeriod && export.Step <= LoopRules.LongestPeriod
            ? loop with { Options = loop.Options with { SamplePeriod = export.Step } }
            : loop;

    private static double DaysOf(PlantRecord export) => (export.Times[^1] - export.Times[0]).TotalDays;

    private IEnumerable<string> RecordWarnings(PlantRecord export)
    {
        if (export.Step.TotalDays > 1.5 * LaneRow.Days)
        {
            yield return $"The record has a row every {Spell.Duration(export.Step)}, which hides short peaks. A step of 15 minutes or less is better.";
        }

        if (DaysOf(export) - Record.Days is >= 1 and var unused)
        {
            yield return $"For {unused:0} of its {DaysOf(export):0} days, the record has no flow, DO or ammonium that Edge would believe. That time is left out.";
        }
    }

    private string? TooShort(PlantRecord export)
    {
        if (Record.Days >= FewestDays)
        {
            return null;
        }

        var span = DaysOf(export);
        var remedy = span < FewestDays + 1
            ? "Export four weeks."
            : $"The export spans {span:0} days, so look for gaps and stuck probes with edge inspect, and check each input's Unit, Min and Max.";
        return $"The record is too short. It has {Math.Floor(10 * Record.Days) / 10} days with a usable flow, DO and ammonium, "
            + $"and an estimate needs {FewestDays}. {remedy}";
    }

    private string? InTurns() =>
        Record.Mean(row => Record.Quarters[row].Oxygen.Max() < Resting ? 1 : 0) > RestingShare
            ? $"{TurnsWatch.Alarm.Cause} An assessment does not cover that. {TurnsWatch.Alarm.Action}"
            : null;

    private string? NotFollowed()
    {
        var score = _replay.Hindcasts!;
        if (score.BeatsPersistence || !score.CanJudge)
        {
            return score.CanJudge ? null : score.Verdict;
        }

        var worst = score.Scores.MaxBy(one => one.Rmse / one.PersistenceRmse)!;
        return $"The model does not follow this record. Looking {Spell.Count(worst.Hours, "hour")} ahead it misses the ammonium by "
            + $"{worst.Rmse:0.00} mg N/L, and simply expecting no change misses it by {worst.PersistenceRmse:0.00}. "
            + "Check the volumes, the flows and which tank has the probe. An ammonium that never leaves the probe's noise tells the model nothing.";
    }
}
