using System.Text.Json.Nodes;
using Edge.Control.Loops;
using Edge.Estimators.State;

namespace Edge.Control.Trials;

/// <summary>A loop's turns with the plant's own control. It only asks: whenever the PLC's permit stands, the loop controls.</summary>
internal sealed class Trial(string name, LoopOptions loop) : IPersistent
{
    /// <summary>Its name in the loop's state, and its schedule's name within that.</summary>
    public const string Part = "trial", Field = "schedule";

    public const string PlantsTurn = "It is the turn of the plant's own control in the trial.";

    private const string SuspendedField = "suspended";

    private readonly TrialOptions _options = loop.Trial!;

    // How many blocks have had a cycle, and the last of them. A schedule that comes without the count is taken as kept so far.
    private int _seen = -1, _lastSeen = -1;

    /// <summary>Null until the loop's first Active cycle.</summary>
    public TrialSchedule? Schedule { get; set; }

    /// <summary>There may be a schedule that could not be read, so none is drawn.</summary>
    public bool Suspended { get; set; }

    /// <summary>Whether this cycle drew the schedule, or moved its end.</summary>
    public bool Rescheduled { get; private set; }

    /// <summary>This cycle's block, from 0; null outside the trial.</summary>
    public int? Block { get; private set; }

    /// <summary>Whether this cycle wants the loop.</summary>
    public bool Requests { get; private set; } = true;

    /// <summary>Whether the clock stands before the trial's start, or a quarter of its blocks have passed without a cycle.</summary>
    public bool IsSkipped { get; private set; }

    public static bool IsSuspendedIn(JsonObject state) => state[Part]?[SuspendedField]?.GetValue<bool>() == true;

    public void Step(DateTimeOffset time)
    {
        var before = Schedule;
        if (loop.Mode == LoopMode.Active && !Suspended && before?.Block != _options.Block)
        {
            Schedule = TrialSchedule.Draw(_options, name, loop.Type ?? "", time);
            (_seen, _lastSeen) = (0, -1);
        }
        else if (before?.Block == _options.Block && before.Blocks != _options.Blocks)
        {
            Schedule = before with { Blocks = _options.Blocks };
        }

        (Rescheduled, Block) = (!ReferenceEquals(before, Schedule), Schedule?.BlockAt(time));
        Requests = Block is not { } block || Schedule!.IsEdges(block);
        IsSkipped = Schedule is { } schedule && CountBlocks(schedule, time);
    }

    public void Persist(StateArchive archive)
    {
        var (text, suspended) = (Schedule?.ToText() ?? "", Suspended);
        archive.Value(Field, ref text);
        archive.Value(SuspendedField, ref suspended);
        archive.Value("seen", ref _seen);
        archive.Value("lastSeen", ref _lastSeen);
        (Schedule, Suspended) = (archive.IsRestoring ? TrialSchedule.FromText(text) : Schedule, suspended);
    }

    /// <returns>Whether the trial has been skipped.</returns>
    private bool CountBlocks(TrialSchedule schedule, DateTimeOffset time)
    {
        var begun = Block + 1 ?? (time < schedule.Start ? 0 : schedule.Blocks);
        if (_seen < 0)
        {
            _seen = begun;
        }
        else if (Block is not null && Block != _lastSeen)
        {
            _seen++;
        }

        _lastSeen = Block ?? _lastSeen;

        // A clock that is set back by a little only delays the start.
        return schedule.Start - time > schedule.Block || begun - _seen >= Math.Max(2, schedule.Blocks / 4);
    }
}
