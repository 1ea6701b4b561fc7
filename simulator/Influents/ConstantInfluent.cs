using Edge.Simulator.ActivatedSludge;

namespace Edge.Simulator.Influents;

public sealed class ConstantInfluent(Wastewater water) : IInfluent
{
    /// <summary>The benchmark's flow-weighted dry-weather mean, on which the plant is brought to steady state.</summary>
    public static ConstantInfluent Bsm1 { get; } = new(new Wastewater(
        18446, new Liquor(SI: 30, SS: 69.5, XI: 51.2, XS: 202.32, XBH: 28.17, SNH: 31.56, SND: 6.95, XND: 10.59, SALK: 7)));

    public Wastewater At(double day) => water;
}
