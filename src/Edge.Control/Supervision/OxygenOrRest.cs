using Edge.Control.Signals;

namespace Edge.Control.Supervision;

/// <summary>The DO of a tank that is aerated in turns: 0 for a rest, or else from Min to Max. Steps from and to 0 know no rate.</summary>
internal sealed class OxygenOrRest() : OutputKind(Quantity.Concentration)
{
    // What a Boolean tag reads while it is true.
    private const double True = 1;

    public override bool Rests => true;

    /// <summary>An output without a range is a switch.</summary>
    public override OutputKind For(OutputOptions options) => options is { Min: 0, Max: null } ? Switch : this;

    public override IEnumerable<KeyProblem> Problems(OutputOptions options) => options.Min > 0 ? base.Problems(options) :
    [
        new("Min", "is 0 or missing, but 0 means that the air rests. Set it to the lowest DO while the air runs, such as 0.8. " +
            "For a Boolean tag, remove Max."),
    ];

    /// <summary>
    /// A zero that has come through an analogue card is a rest. Applied may be a Boolean, which says only that the air runs,
    /// so an exact 1 stands for Edge's own setpoint.
    /// </summary>
    public override double Read(in OutputLimits limits, double applied, double setpoint) =>
        Math.Abs(applied) <= Math.Min(limits.Tolerance, limits.Min / 2) ? 0
        : applied != True ? applied
        : setpoint > 0 ? setpoint
        : Math.Clamp(applied, limits.Min, limits.Max);

    public override bool Admits(in OutputLimits limits, double applied) => applied == 0 || base.Admits(limits, applied);

    /// <summary>The window is that of a setpoint above 0. A run that the PLC began or kept goes on from the PLC's setpoint.</summary>
    public override Window Open(in OutputLimits limits, double from, double applied)
    {
        var running = applied > 0 ? applied : double.NaN;
        return base.Open(limits, from > 0 ? from : running, running);
    }

    public override (double Setpoint, Limit Limit) Fit(in OutputLimits limits, Window window, double from, double wanted) =>
        wanted <= 0 ? (0, Limit.None) : base.Fit(limits, window, from, wanted);

    public override bool Lags(in OutputLimits limits, double applied, double setpoint) =>
        (applied == 0 && setpoint > 0) || (applied > 0 && setpoint == 0) || base.Lags(limits, applied, setpoint);
}
