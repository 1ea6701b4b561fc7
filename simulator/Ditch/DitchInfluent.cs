using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Influents;

namespace Edge.Simulator.Ditch;

/// <summary>The built-in influent, wandering and with rain, brought to a small plant's flow, strength and carbon.</summary>
internal sealed class DitchInfluent : IInfluent
{
    // Half the daily range of the built-in flow, as a share of its mean.
    private const double BuiltInSwing = 0.36;

    private static readonly Wastewater Bsm1 = ConstantInfluent.Bsm1.At(0);

    private readonly WanderingInfluent _sewer;
    private readonly double _carbon;
    private readonly double _nitrogen;

    public DitchInfluent(DitchDesign design)
    {
        var dry = new GeneratedInfluent(design.Seed, rain: false) { Peaks = design.DailySwing / BuiltInSwing };
        _sewer = new WanderingInfluent(dry, design.Seed) { Wander = design.Wander, RainChance = 1 / design.DaysBetweenRains };
        _carbon = design.Tkn * design.CodPerTkn / Bsm1.Liquor.Cod;

        // Part of the Kjeldahl nitrogen is bound in the biomass and the inert solids, and so comes with the carbon.
        var bound = design.Sludge.IXB * Bsm1.Liquor.XBH + design.Sludge.IXP * Bsm1.Liquor.XI;
        _nitrogen = (design.Tkn - _carbon * bound) / (Bsm1.Liquor.SNH + Bsm1.Liquor.SND + Bsm1.Liquor.XND);
    }

    public Wastewater At(double day)
    {
        var (flow, raw) = _sewer.At(day);
        var liquor = (_carbon * _sewer.CarbonFactor(day) * raw) with
        {
            SNH = _nitrogen * raw.SNH,
            SND = _nitrogen * raw.SND,
            XND = _nitrogen * raw.XND,
            SALK = raw.SALK,
        };
        return new Wastewater(flow * DitchDesign.Flow / Bsm1.Flow, liquor);
    }
}
