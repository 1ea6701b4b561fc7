using Edge.Control.Signals;

namespace Edge.Control.Supervision;

/// <summary>A fixed-speed blower that aerates in turns: 1 for on and 0 for off, as a Boolean tag has them.</summary>
internal sealed class AirSwitch() : OutputKind(Quantity.Concentration)
{
    public override bool Rests => true;

    public override OutputOptions Complete(OutputOptions options) => options with { Max = 1 };

    public override IEnumerable<KeyProblem> Problems(OutputOptions options)
    {
        (string Key, bool IsSet)[] needless =
        [
            (nameof(options.MaxChangePerMinute), options.MaxChangePerMinute is not null),
            (nameof(options.FollowTolerance), options.FollowTolerance is not null),
            (nameof(options.Unit), options.Unit is not null),
            (nameof(options.Scale), options.Scale is not null),
        ];
        const string Problem = "has no meaning for an Output without Min and Max, which only switches the air. " +
            "Remove it for a Boolean tag, or give Min and Max for a DO setpoint.";
        return needless.Where(key => key.IsSet).Select(key => new KeyProblem(key.Key, Problem));
    }

    /// <summary>Applied may be a DO setpoint or a speed: anything above 0 is on.</summary>
    public override double Read(in OutputLimits limits, double applied, double setpoint) =>
        double.IsNaN(applied) ? applied : applied > limits.Tolerance ? 1 : 0;

    public override Window Open(in OutputLimits limits, double from, double applied) => new(0, 1);

    public override (double Setpoint, Limit Limit) Fit(in OutputLimits limits, Window window, double from, double wanted) =>
        (wanted > 0 ? 1 : 0, Limit.None);
}
