namespace Edge.Simulator.Faults;

/// <summary>A way in which the simulated plant can fail.</summary>
public sealed class FaultKind
{
    private const double LargestSize = 1e6;

    private FaultKind(string name, string description) => (Name, Description) = (name, description);

    public static FaultKind Stick { get; } = new("stick", "A probe repeats its last value, with a Good status.") { OnProbe = true };

    public static FaultKind Drift { get; } = new("drift", "A probe gains an error that grows by its size every hour.")
    { OnProbe = true, Sizes = AnySize };

    public static FaultKind Spike { get; } = new("spike", "A probe reads too high by its size.")
    { OnProbe = true, Sizes = AnySize, DefaultDuration = TimeSpan.FromMinutes(1) };

    public static FaultKind Bad { get; } = new("bad", "A probe reports a sensor failure.") { OnProbe = true };

    public static FaultKind Dead { get; } = new("dead", "A probe reads about zero, with its noise and a Good status.") { OnProbe = true };

    public static FaultKind Flat { get; } = new("flat", "A probe rests at its size, or where it was, with its noise and a Good status.")
    { OnProbe = true, Sizes = (0, LargestSize) };

    public static FaultKind Gain { get; } = new("gain", "A probe reads its size times the truth.") { OnProbe = true, Sizes = (0, 100) };

    public static FaultKind Step { get; } = new("step", "A probe is off by its size, within its range.") { OnProbe = true, Sizes = AnySize };

    public static FaultKind Top { get; } = new("top", "A probe reads the top of its range, with a Good status.") { OnProbe = true };

    public static FaultKind NoFlow { get; } = new("no-flow", "No water reaches a unit, which stays in service.") { OnProcess = true };

    public static FaultKind Drain { get; } = new("drain", "A unit is out of service and empty. It returns as it left.") { OnProcess = true };

    public static FaultKind Poison { get; } = new("poison", "A unit's nitrifiers or denitrifiers lose a share of their activity.")
    { OnProcess = true, Sizes = (0, 1) };

    public static FaultKind Pump { get; } = new("pump", "A unit's pump or blower delivers nothing, whatever the PLC applies.") { OnProcess = true };

    public static FaultKind RefuseWrites { get; } = new("refuse-writes", "The PLC refuses writes to a tag, to a unit's tags or to all.");

    public static FaultKind WithdrawPermit { get; } = new("withdraw-permit", "The operator takes a loop, or every loop, back from Edge.");

    public static FaultKind Stop { get; } = new("stop", "The PLC is in STOP: it serves its last values and holds its outputs.");

    public static FaultKind Restart { get; } = new("restart", "The PLC and its server go down, and come back without their sessions.") { DefaultDuration = TimeSpan.FromMinutes(5) };

    public static FaultKind CutLink { get; } = new("cut-link", "The network falls silent, while the PLC runs on.");

    public static IReadOnlyList<FaultKind> All { get; } =
        [Stick, Drift, Spike, Bad, Dead, Flat, Gain, Step, Top, NoFlow, Drain, Poison, Pump, RefuseWrites, WithdrawPermit, Stop, Restart, CutLink];

    /// <summary>As a flag or a scenario file spells it.</summary>
    public string Name { get; }

    public string Description { get; }

    /// <summary>Null when the fault lasts until it is cleared.</summary>
    public TimeSpan? DefaultDuration { get; private init; }

    /// <summary>The sizes that it can have. Null when it has none.</summary>
    internal (double Min, double Max)? Sizes { get; private init; }

    internal bool OnProbe { get; private init; }

    internal bool OnProcess { get; private init; }

    private static (double Min, double Max) AnySize => (-LargestSize, LargestSize);

    /// <exception cref="InvalidDataException">There is no such kind.</exception>
    public static FaultKind Parse(string name) =>
        All.FirstOrDefault(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidDataException($"'{name}' is no kind of fault. Use one of: {string.Join(", ", All)}.");

    public override string ToString() => Name;
}
