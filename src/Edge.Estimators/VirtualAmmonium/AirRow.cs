namespace Edge.Estimators.VirtualAmmonium;

/// <summary>The means of one quarter hour. NaN is unknown. The units of the flows cancel.</summary>
/// <param name="Air">Each zone's meter, in the order of the flow; or one meter for them all.</param>
/// <param name="Oxygen">Each zone's DO, mg/L, in the order of the flow.</param>
/// <param name="Ammonium">The real probe, mg N/L.</param>
internal readonly record struct AirRow(double WaterFlow, double[] Air, double[] Oxygen, double Ammonium)
{
    public const int PerDay = 96;
    public const double Hours = 0.25;

    /// <summary>λ: what is learned fades in a week.</summary>
    public static double Forgetting { get; } = Math.Exp(-1.0 / (7 * PerDay));

    /// <summary>The share of the way to its input that a first-order lag goes in one row.</summary>
    public static double LagShare(double hours) => 1 - Math.Exp(-Hours / hours);
}
