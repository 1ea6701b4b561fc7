namespace Edge.Estimators.MultiObserver;

/// <summary>The inputs and the readings of one instant. Flows are in m³/d, concentrations in g/m³.</summary>
/// <param name="Substrate">The tank's reading. Only the published design uses it.</param>
/// <param name="Oxygen">The tank's reading.</param>
public readonly record struct TankSample(double WaterFlow, double SubstrateIn, double AirFlow, double BiomassIn, double Substrate = 0, double Oxygen = 0)
{
    /// <summary>Oxygen that is taken up by what the model lacks, such as nitrifiers, g/m³ a day.</summary>
    internal double OtherUptake { get; init; }

    /// <summary>The point at a share of the straight line to a later sample.</summary>
    internal TankSample Towards(in TankSample next, double share) => new(
        WaterFlow + share * (next.WaterFlow - WaterFlow),
        SubstrateIn + share * (next.SubstrateIn - SubstrateIn),
        AirFlow + share * (next.AirFlow - AirFlow),
        BiomassIn + share * (next.BiomassIn - BiomassIn),
        Substrate + share * (next.Substrate - Substrate),
        Oxygen + share * (next.Oxygen - Oxygen))
    { OtherUptake = OtherUptake + share * (next.OtherUptake - OtherUptake) };
}
