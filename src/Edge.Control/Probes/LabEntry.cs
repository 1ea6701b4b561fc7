using Edge.Control.Signals;

namespace Edge.Control.Probes;

/// <summary>What someone tells Edge of a probe. The numbers are stored in the journal.</summary>
internal enum LabAction
{
    /// <summary>A sample's result. It replaces any for the same time, also a withdrawn one.</summary>
    Result,

    /// <summary>A row of a sheet. A result that was withdrawn or corrected stays so when the sheet is read again.</summary>
    Listed,

    /// <summary>What the two tags hold now, which may be nothing new.</summary>
    Typed,

    /// <summary>Takes back all that was said of that time: a result, a recalibration, or both.</summary>
    Withdraw,
    Recalibrated,
}

/// <summary>Whether a result is only a limit, as &lt;0.05 is. The numbers are stored.</summary>
internal enum Qualifier
{
    None,
    Below,
    Above,
}

/// <param name="Role">The probe.</param>
/// <param name="Action">What is said of it.</param>
/// <param name="Time">When the bottle was filled or the probe calibrated.</param>
/// <param name="Value">In the input's unit.</param>
/// <param name="Qualifier">Whether that is a limit.</param>
internal readonly record struct LabEntry(Role Role, LabAction Action, DateTimeOffset Time, double Value = double.NaN, Qualifier Qualifier = Qualifier.None)
{
    /// <summary>What the journal knows of the probe at that time, for a loop whose own memory does not reach it.</summary>
    public Shown Shown { get; init; } = Shown.Nothing;
}

/// <summary>A probe's raw reading of one bottle's water.</summary>
/// <param name="Value">NaN when there is none.</param>
/// <param name="Held">There is none because of a hold or a wash.</param>
internal readonly record struct Shown(double Value, bool Held = false)
{
    public static Shown Nothing => new(double.NaN);

    public static Shown InHold => new(double.NaN, Held: true);

    public Shown Or(Shown other) => Held || !double.IsNaN(Value) ? this : other;
}
