using Edge.Control.Signals;

namespace Edge.Control.Laws;

/// <summary>What is fixed about a loop when its law is made.</summary>
/// <param name="Tuning">An object of the class that <see cref="LoopType.CreateTuning"/> returns, already validated.</param>
/// <param name="SamplePeriod">From 100 ms up. Tunings are in plant time and do not depend on it.</param>
/// <param name="Inputs">The roles that are configured, with NOx already counted as nitrate.</param>
/// <param name="Outputs">The main output, then each zone, then the recycle. A shadow loop with no <c>Output</c> has one, from 0 to infinity.</param>
public sealed record LawSetup(object Tuning, TimeSpan SamplePeriod, IReadOnlySet<Role> Inputs, IReadOnlyList<OutputRange> Outputs)
{
    /// <summary>The loop's name.</summary>
    internal string Name { get; init; } = "";

    /// <summary>The zones' own meters and probes.</summary>
    internal IReadOnlyList<ZoneInput> ZoneInputs { get; init; } = [];

    /// <summary>The text of the file that the loop's <c>Model</c> key names, as <c>edge identify --out</c> saved it.</summary>
    public string? Model { get; init; }

    /// <summary>Each input's tag unit, for a model that was identified from a record that states none.</summary>
    public IReadOnlyDictionary<Role, string> Units { get; init; } = new Dictionary<Role, string>();
}

/// <param name="Zone">The key under <c>Zones</c>; empty for the main output.</param>
/// <param name="Min">In the output's internal unit.</param>
/// <param name="Max">In the output's internal unit.</param>
public sealed record OutputRange(string Zone, double Min, double Max)
{
    /// <summary>A loop states this by the output's kind. In a set-up that is made by hand, the name says it.</summary>
    internal bool IsRecycle { get; init; } = Zone == Supervision.RecycleOptions.Zone;

    /// <summary>Whether any setpoint above 0 only means "on".</summary>
    internal bool IsSwitch { get; init; }
}

/// <summary>A set-up from which no law can be made.</summary>
/// <param name="key">The configuration key at fault, below the loop: <c>Model</c> or <c>Tuning:Volume</c>, say.</param>
/// <param name="problem">Goes on from the key's name, and says what would be right: "is 0, but a tank needs a volume in m³."</param>
public sealed class LawDesignException(string key, string problem) : Exception($"{key} {problem}")
{
    public KeyProblem Problem => new(key, problem);
}
