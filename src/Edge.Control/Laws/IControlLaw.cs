using Edge.Estimators.State;

namespace Edge.Control.Laws;

/// <summary>
/// The estimators and the controller of one loop. A step is deterministic: it does no I/O, reads no clock and,
/// in steady state, allocates nothing. <see cref="IPersistent.Persist"/> must name all that a later step depends on.
/// </summary>
public interface IControlLaw : IPersistent
{
    /// <summary>The meaning of each entry of <see cref="LawOutput.Estimates"/>. Fixed at construction.</summary>
    IReadOnlyList<EstimateInfo> Estimates { get; }

    /// <summary>
    /// Runs once a sample while every input has a reading or a fallback. It is not called while the loop has failed,
    /// so <see cref="LawInput.Elapsed"/> can be minutes or hours.
    /// </summary>
    void Step(LawInput input, LawOutput output);

    /// <summary>What the law knows beyond single numbers, for display. Called between steps; may allocate, must change no state.</summary>
    IReadOnlyList<Curve> Curves() => [];
}

/// <summary>A number that a law publishes. The name is a column of the journal and a field in InfluxDB.</summary>
public sealed record EstimateInfo(string Name, string Unit, string Meaning)
{
    /// <summary>The input that this number estimates or forecasts, if any, so that the two share a trend.</summary>
    public Signals.Role? Of { get; init; }

    /// <summary>How far after its record's time a forecast applies.</summary>
    public TimeSpan Ahead { get; init; }
}

/// <summary>Lines over one axis: a learned nonlinearity, a profile along a bed, a forecast.</summary>
public sealed record Curve(string Title, string XLabel, double[] X, IReadOnlyList<CurveLine> Lines, string Note = "")
{
    /// <summary>For a curve over the hours ahead: the trend of the past that it continues.</summary>
    internal Continues Continues { get; init; }

    /// <summary>Whether it belongs to a law that is not in charge now.</summary>
    internal bool IsIdle { get; init; }
}

internal enum Continues
{
    Nothing,
    Outlet,

    /// <summary>With a line for each zone, in the order of the loop's outputs.</summary>
    Setpoints,
    Recycle,
}

public sealed record CurveLine(string Name, string Unit, double[] Y);
