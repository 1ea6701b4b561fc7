using Edge.Simulator.Faults;
using Edge.Simulator.Influents;

namespace Edge.Simulator.Plant;

/// <summary>Plants with equal options, given the same writes, do exactly the same.</summary>
public sealed record PlantOptions
{
    /// <summary>By default, midnight before a Monday. The built-in influent, cleaning and washes follow the UTC calendar.</summary>
    public DateTimeOffset Start { get; init; } = new(2026, 1, 5, 0, 0, 0, TimeSpan.Zero);

    /// <summary>For the probes' noise and the built-in influent.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Its day 0 falls on <see cref="Start"/>. Null selects the built-in influent.</summary>
    public IInfluent? Influent { get; init; }

    /// <summary>Edge's sample period. Each watchdog trips after three of them.</summary>
    public TimeSpan SamplePeriod { get; init; } = TimeSpan.FromMinutes(1);

    public IReadOnlyList<Fault> Faults { get; init; } = [];
}
