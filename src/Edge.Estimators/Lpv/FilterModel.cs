namespace Edge.Estimators.Lpv;

public enum Reach
{
    Reached,

    /// <summary>The most air that the model can vouch for leaves more ammonium than wanted.</summary>
    NeedsMoreAir,

    /// <summary>The least air that it can vouch for already leaves less.</summary>
    NeedsLessAir,

    /// <summary>At this load the model nowhere says that air lowers the ammonium, so it gives no air.</summary>
    WrongSign,
}

/// <summary>An LPV model of a nitrifying filter's outlet ammonium in mg N/L, with time in days. Nothing here allocates.</summary>
/// <param name="Step">The time between the samples that it was identified on, and must be run on.</param>
public sealed record FilterModel(LpvModel Lpv, FilterRange Range, TimeSpan Step)
{
    /// <summary>The share of its range on which a model that controls must have the right sign.</summary>
    public const double RightSignNeeded = 0.99;

    private const int GridPoints = 41, Bisections = 30;

    public bool IsStable => Lpv.SlowestPole > 0;

    /// <summary>The steady ammonium that the air's whole range removes at the middle load.</summary>
    public double AirEffect
    {
        get
        {
            var (air, water, ammonium) = Range;
            return Steady(new(air.Min, water.Middle, ammonium.Middle)) - Steady(new(air.Max, water.Middle, ammonium.Middle));
        }
    }

    /// <summary>y = b₀·u/a.</summary>
    public double Steady(in FilterInputs inputs)
    {
        var (u, rho) = Range.Point(inputs, inputs.AirFlow);
        return Lpv.B0(rho) * u / Lpv.A(rho);
    }

    /// <summary>The steady output's change with the air, which acts through both u and ρ₁.</summary>
    public double AirGain(in FilterInputs inputs)
    {
        var (u, rho) = Range.Point(inputs, inputs.AirFlow);
        var (a, b0) = (Lpv.A(rho), Lpv.B0(rho));
        var rhoPerAir = Range.AirFlow.Width > 0 ? 2 / Range.AirFlow.Width : 0;

        // (b₀·u/a)′ = b₀·u′/a + u·(b₀′·a − b₀·a′)/a²
        return b0 / (a * Range.AirFlow.Middle) + u * rhoPerAir * (Lpv.Theta[Rho.Terms + 1] * a - b0 * Lpv.Theta[1]) / (a * a);
    }

    /// <summary>The share of a grid over the range on which the model is stable and more air gives less ammonium.</summary>
    public double RightSignShare()
    {
        static double Along(Interval interval, int index) => interval.At(index % GridPoints / (GridPoints - 1.0));
        const int Points = GridPoints * GridPoints * GridPoints;
        var right = 0;
        for (var i = 0; i < Points; i++)
        {
            var inputs = new FilterInputs(Along(Range.AirFlow, i), Along(Range.WaterFlow, i / GridPoints), Along(Range.AmmoniumIn, i / GridPoints / GridPoints));
            right += Lpv.A(Range.Point(inputs, inputs.AirFlow).Rho) > 0 && AirGain(inputs) < 0 ? 1 : 0;
        }

        return (double)right / Points;
    }

    /// <summary>The air whose steady output is the target, sought only where air lowers the ammonium. The model must be stable.</summary>
    /// <param name="load">Its air is ignored.</param>
    /// <param name="limits">Within the range of the model's air.</param>
    public (double Air, Reach Reach) Invert(double target, FilterInputs load, Interval limits)
    {
        // The gain's numerator has the derivative 2·b₀′·u′·a, so in a stable model it changes sign once at most.
        var (low, high) = limits;
        var (fallsAtLow, fallsAtHigh) = (AirGain(load with { AirFlow = low }) < 0, AirGain(load with { AirFlow = high }) < 0);
        if (!fallsAtLow && !fallsAtHigh)
        {
            return (double.NaN, Reach.WrongSign);
        }

        (low, high) = (fallsAtLow ? low : Turn(load, falling: high, rising: low), fallsAtHigh ? high : Turn(load, falling: low, rising: high));
        if (Steady(load with { AirFlow = high }) > target)
        {
            return (high, Reach.NeedsMoreAir);
        }

        if (Steady(load with { AirFlow = low }) < target)
        {
            return (low, Reach.NeedsLessAir);
        }

        for (var i = 0; i < Bisections; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = Steady(load with { AirFlow = middle }) > target ? (middle, high) : (low, middle);
        }

        return (high, Reach.Reached);
    }

    /// <summary>The last air, going from one end to the other, at which the gain is still negative.</summary>
    private double Turn(FilterInputs load, double falling, double rising)
    {
        for (var i = 0; i < Bisections; i++)
        {
            var middle = (falling + rising) / 2;
            (falling, rising) = AirGain(load with { AirFlow = middle }) < 0 ? (middle, rising) : (falling, middle);
        }

        return falling;
    }
}
