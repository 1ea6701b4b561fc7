namespace Edge.Simulator.Denitrification;

/// <summary>
/// A denitrifying bed, in hours, metres and g/m³. Step 1 reduces nitrate to nitrite, and step 2 nitrite to nitrogen gas.
/// The defaults are those of Torres, Vilas, Vande Wouwer and Queinnec, but for the length, which they do not give.
/// </summary>
public sealed record FilterParameters
{
    public int Cells { get; init; } = 42;

    public double Length { get; init; } = 2.1;

    public double Porosity { get; init; } = 0.52;

    /// <summary>m²/h.</summary>
    public double Dispersion { get; init; } = 0.4756;

    /// <summary>Maximum growth rate on nitrate, μ₁.</summary>
    public double NitrateGrowth { get; init; } = 0.36;

    /// <summary>Maximum growth rate on nitrite, μ₂.</summary>
    public double NitriteGrowth { get; init; } = 0.32;

    /// <summary>η, which multiplies both growth rates.</summary>
    public double AnoxicFactor { get; init; } = 0.8;

    public double NitrateYield { get; init; } = 0.56;

    public double NitriteYield { get; init; } = 0.54;

    /// <summary>Of growth on the feed's oxygen. A gram of oxygen takes 1/(1 − yield) grams of COD.</summary>
    public double OxygenYield { get; init; } = 0.56;

    public double NitrateHalfSaturation { get; init; } = 1.5;

    public double NitriteHalfSaturation { get; init; } = 1;

    public double CarbonHalfSaturation { get; init; } = 40;

    /// <summary>The ceiling of the active biomass, and its value in a new bed, gCOD/m³.</summary>
    public double MaxBiomass { get; init; } = 800;

    /// <summary>The share of the biomass that a backwash leaves.</summary>
    public double KeptByWash { get; init; } = 0.8;

    internal void Validate()
    {
        double[] positive = [Cells, Length, Porosity, NitrateHalfSaturation, NitriteHalfSaturation, CarbonHalfSaturation, MaxBiomass, Dispersion];
        double[] notNegative = [NitrateGrowth, NitriteGrowth, AnoxicFactor, KeptByWash, 1 - KeptByWash];
        double[] yields = [NitrateYield, NitriteYield, OxygenYield];
        if (!positive.All(value => value is > 0 and < double.PositiveInfinity) || !notNegative.All(value => value >= 0) || !yields.All(value => value is > 0 and < 1))
        {
            throw new ArgumentException($"Sizes and constants must be above zero, and yields between 0 and 1: {this}");
        }
    }
}
