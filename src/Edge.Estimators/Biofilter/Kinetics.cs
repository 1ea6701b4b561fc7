using System.Runtime.CompilerServices;

namespace Edge.Estimators.Biofilter;

/// <summary>Two-step denitrification: nitrate to nitrite (r₁), and nitrite to nitrogen gas (r₂). Rates are per hour.</summary>
internal readonly struct Kinetics(BedModel model, BedFit fit)
{
    // η·k·μ
    public double Rate1 { get; } = BedModel.AnoxicFactor * fit.Activity * fit.Balance * model.NitrateGrowthRate;

    public double Rate2 { get; } = BedModel.AnoxicFactor * fit.Activity * model.NitriteGrowthRate;

    public double K1 { get; } = model.NitrateHalfSaturation;

    public double K2 { get; } = model.NitriteHalfSaturation;

    public double KC { get; } = model.CarbonHalfSaturation;

    // a₁ = (1−Y₁)/(1.14·Y₁·ε), a₂ = (1−Y₂)/(1.71·Y₂·ε)
    public double A1 { get; } = (1 - BedModel.NitrateYield) / (1.14 * BedModel.NitrateYield * model.Porosity);

    public double A2 { get; } = (1 - BedModel.NitriteYield) / (1.71 * BedModel.NitriteYield * model.Porosity);

    // b = m/(Y·ε)
    public double B1 { get; } = fit.Demand / (BedModel.NitrateYield * model.Porosity);

    public double B2 { get; } = fit.Demand / (BedModel.NitriteYield * model.Porosity);

    /// <summary>The largest share of a solute that the reactions can take in an hour. It bounds the time step.</summary>
    public double Stiffness => BedModel.FullBiomass * Math.Max(Math.Max(A1 * Rate1 / K1, A2 * Rate2 / K2), (B1 * Rate1 + B2 * Rate2) / KC);

    /// <param name="growth">r₁ + r₂, g COD/m³/h.</param>
    /// <returns>The reaction term of each solute, g/m³/h.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Solutes React(Solutes water, double biomass, out double growth)
    {
        // rᵢ = η·k·μᵢ·X · Sᵢ/(Sᵢ+Kᵢ) · C/(C+K_C)
        var fed = biomass * water.Carbon / (water.Carbon + KC);
        var r1 = Rate1 * fed * water.Nitrate / (water.Nitrate + K1);
        var r2 = Rate2 * fed * water.Nitrite / (water.Nitrite + K2);
        growth = r1 + r2;
        return new Solutes(-A1 * r1, A1 * r1 - A2 * r2, -(B1 * r1 + B2 * r2));
    }
}
