namespace Edge.Estimators.Lpv;

/// <summary>What drives a nitrifying filter, in the units of its model's ranges.</summary>
public readonly record struct FilterInputs(double AirFlow, double WaterFlow, double AmmoniumIn);

/// <summary>The values that one input took during identification.</summary>
public readonly record struct Interval(double Min, double Max)
{
    public double Middle => (Min + Max) / 2;

    public double Width => Max - Min;

    /// <summary>−1 at Min and 1 at Max, and no further. An input that never moved gives 0.</summary>
    public double Normalise(double value) => Width > 0 ? Math.Clamp(2 * (value - Middle) / Width, -1, 1) : 0;

    public double At(double share) => Min + share * Width;

    /// <summary>How far a value lies outside, as a share of the middle.</summary>
    public double Excess(double value) => Math.Abs(value - Math.Clamp(value, Min, Max)) / Middle;
}

/// <summary>The box within which a filter's model was identified. The model is never evaluated outside it.</summary>
public sealed record FilterRange(Interval AirFlow, Interval WaterFlow, Interval AmmoniumIn)
{
    /// <summary>u is the air of one sample earlier. It is scaled but not centred, since the model has no constant term.</summary>
    public LpvPoint Point(in FilterInputs now, double earlierAir) => new(
        Math.Clamp(earlierAir, AirFlow.Min, AirFlow.Max) / AirFlow.Middle,
        new Rho(AirFlow.Normalise(now.AirFlow), WaterFlow.Normalise(now.WaterFlow), AmmoniumIn.Normalise(now.AmmoniumIn)));

    /// <summary>The largest share by which an input lies outside.</summary>
    public double Excess(in FilterInputs inputs) =>
        Math.Max(AirFlow.Excess(inputs.AirFlow), Math.Max(WaterFlow.Excess(inputs.WaterFlow), AmmoniumIn.Excess(inputs.AmmoniumIn)));
}
