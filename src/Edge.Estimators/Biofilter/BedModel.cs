namespace Edge.Estimators.Biofilter;

/// <summary>The constants of a denitrifying bed. The defaults are those of the ethanol-fed filter of Torres et al., but for the depth.</summary>
public sealed record BedModel
{
    /// <summary>Xmax, g COD/m³.</summary>
    public const double FullBiomass = 800;

    internal const double NitrateYield = 0.56;
    internal const double NitriteYield = 0.54;
    internal const double AnoxicFactor = 0.8;

    /// <summary>L, m.</summary>
    public double Depth { get; init; } = 2.1;

    public double Porosity { get; init; } = 0.52;

    /// <summary>D, m²/h.</summary>
    public double Dispersion { get; init; } = 0.4756;

    /// <summary>μ₁, 1/h.</summary>
    public double NitrateGrowthRate { get; init; } = 0.36;

    /// <summary>μ₂, 1/h.</summary>
    public double NitriteGrowthRate { get; init; } = 0.32;

    /// <summary>K₁, g N/m³.</summary>
    public double NitrateHalfSaturation { get; init; } = 1.5;

    /// <summary>K₂, g N/m³.</summary>
    public double NitriteHalfSaturation { get; init; } = 1.0;

    /// <summary>K_C, g COD/m³.</summary>
    public double CarbonHalfSaturation { get; init; } = 40;

    /// <summary>The share of the biomass that a wash leaves.</summary>
    public double WashRetention { get; init; } = 0.8;

    /// <summary>g COD per g N to take nitrate all the way to nitrogen gas.</summary>
    public static double FullRemovalCost => 1.14 / (1 - NitrateYield) + NitriteRemovalCost;

    /// <summary>g COD per g N for the second step alone.</summary>
    public static double NitriteRemovalCost => 1.71 / (1 - NitriteYield);

    /// <summary>ε·L/v, hours, at a velocity in m/h.</summary>
    public double ResidenceTime(double velocity) => Porosity * Depth / velocity;
}
