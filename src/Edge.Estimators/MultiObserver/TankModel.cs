using System.Runtime.CompilerServices;

namespace Edge.Estimators.MultiObserver;

/// <summary>ASM1 reduced to carbon removal in one aerated tank with a perfect settler. Time is in days.</summary>
public sealed record TankModel
{
    /// <summary>V, m³.</summary>
    public double Volume { get; init; } = 2000;

    /// <summary>K, 1/m³: kLa = K·q_air.</summary>
    public double OxygenTransfer { get; init; } = 0.001;

    /// <summary>g/m³.</summary>
    public double OxygenSaturation { get; init; } = 10;

    /// <summary>μH, 1/d.</summary>
    public double GrowthRate { get; init; } = 3.733;

    /// <summary>bH, 1/d.</summary>
    public double DecayRate { get; init; } = 0.3;

    /// <summary>KS, g/m³.</summary>
    public double SubstrateHalfSaturation { get; init; } = 20;

    /// <summary>KOH, g/m³.</summary>
    public double OxygenHalfSaturation { get; init; } = 0.2;

    /// <summary>YH.</summary>
    public double Yield { get; init; } = 0.6;

    /// <summary>fP.</summary>
    public double InertFraction { get; init; } = 0.1;

    /// <summary>fR, as a share of the feed.</summary>
    public double ReturnRatio { get; init; } = 1.1;

    /// <summary>fW, as a share of the feed.</summary>
    public double WasteRatio { get; init; } = 0.04;

    // −ρ = 1 − fR·(1 − fW)/(fR + fW)
    private double SolidsLoss => 1 - ReturnRatio * (1 - WasteRatio) / (ReturnRatio + WasteRatio);

    /// <summary>bH − ρ·D in 1/d: how fast biomass is lost, and so how fast the oxygen-only observer forgets its start.</summary>
    public double Turnover(double waterFlow) => DecayRate + SolidsLoss * waterFlow / Volume;

    /// <summary>The biomass that this feed would sustain if all its substrate were eaten.</summary>
    public double SustainedBiomass(in TankSample feed) =>
        feed.WaterFlow / Volume * (Yield * feed.SubstrateIn + feed.BiomassIn) / (Turnover(feed.WaterFlow) - Yield * (1 - InertFraction) * DecayRate);

    /// <summary>Roughly the substrate at which this biomass eats the feed as fast as it comes: D·S_in = μH·X·S/(KS + S)/YH.</summary>
    public double SustainedSubstrate(in TankSample feed, double biomass)
    {
        var saturation = Math.Min(1, Yield * feed.WaterFlow / Volume * feed.SubstrateIn / (GrowthRate * biomass));
        return Math.Min(feed.SubstrateIn, SubstrateHalfSaturation * saturation / (1 - saturation));
    }

    /// <summary>z₁ = q/V, z₂ = O/(KOH + O)·X/(KS + S), z₃ = q_air.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Scheduling Schedule(TankState x, in TankSample u)
    {
        var (s, o, biomass) = x.NotNegative();
        return new(u.WaterFlow / Volume, o * biomass / ((OxygenHalfSaturation + o) * (SubstrateHalfSaturation + s)), u.AirFlow);
    }

    /// <summary>The model's own dx/dt.</summary>
    public TankState Rate(TankState x, in TankSample u) => Rate(x, u, Schedule(x, u), x.Substrate);

    /// <summary>dx/dt = A(z)·x + B(z)·u + E(z)·S, where S is the "unknown input".</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal TankState Rate(TankState x, in TankSample u, Scheduling z, double substrate)
    {
        var uptake = GrowthRate * z.Activity / Yield;
        return new(
            z.Dilution * (u.SubstrateIn - x.Substrate) - uptake * x.Substrate + (1 - InertFraction) * DecayRate * x.Biomass,
            OxygenTransfer * (u.AirFlow * OxygenSaturation - z.AirFlow * x.Oxygen) - z.Dilution * x.Oxygen - (1 - Yield) * uptake * substrate - u.OtherUptake,
            z.Dilution * (u.BiomassIn - SolidsLoss * x.Biomass) - DecayRate * x.Biomass + Yield * uptake * substrate);
    }

    /// <summary>A(z).</summary>
    internal double[,] StateMatrix(Scheduling z) => new[,]
    {
        { -z.Dilution - GrowthRate * z.Activity / Yield, 0, (1 - InertFraction) * DecayRate },
        { 0, -OxygenTransfer * z.AirFlow - z.Dilution, 0 },
        { 0, 0, -SolidsLoss * z.Dilution - DecayRate },
    };
}
