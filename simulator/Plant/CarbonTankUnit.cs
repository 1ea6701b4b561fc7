using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Influents;
using Edge.Simulator.Instruments;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Plant;

/// <summary>
/// An aerated tank that removes carbon from a strong, settled wastewater, with a sludge age too short for nitrifiers.
/// Edge only watches it. The PLC paces the air by the load.
/// </summary>
internal sealed class CarbonTankUnit : ProcessUnit
{
    // KLa in 1/d for each Nm³/d of air.
    private const double KlaPerAir = 0.001;

    // Return and waste sludge, as shares of the feed.
    private const double Returned = 1.1;
    private const double Wasted = 0.04;

    private readonly Asm1Tank _tank = new(2000, new Liquor(SI: 30, SS: 5.5, XI: 270, XS: 15, XBH: 1330, XP: 60, SO: 3, SNH: 24, SND: 1, XND: 1, SALK: 6))
    {
        Parameters = new Asm1Parameters { MuH = 3.733, KS = 20, YH = 0.6, FP = 0.1, OxygenSaturation = 10 },
        SolidsLoss = 1 - Returned * (1 - Wasted) / (Returned + Wasted),
    };

    private readonly LagChain _blower = new(1, TimeSpan.FromMinutes(20), 100_000);
    private readonly Probe _flow;
    private readonly Probe _substrateIn;
    private Wastewater _feed;

    public CarbonTankUnit(Site site)
        : base("CarbonTank", site)
    {
        _feed = Feed(site.Sewage);
        _flow = AddProbe("WaterFlow", "m3/h", "Flow into the tank.", Meter(2000), () => _feed.Flow / 24);
        _substrateIn = AddProbe("SubstrateIn", "mg/L", "Readily biodegradable COD in the feed.", SensorClass.A(400) with { Noise = 1.5 }, () => _feed.Liquor.SS);
        AddProbe("AirFlow", "Nm3/h", "Air to the tank.", Meter(10_000), () => _blower.Output / 24);
        AddProbe("Oxygen", "mg/L", "Dissolved oxygen in the tank.", SensorClass.A(10) with { Noise = 0.05 }, () => _tank.Contents.SO);
        AddProbe("Substrate", "mg/L", "Readily biodegradable COD in the tank, from an analyser with a result every 15 minutes.",
            new SensorClass(100, 0.3, 0, TimeSpan.Zero) { Hold = TimeSpan.FromMinutes(15) }, () => _tank.Contents.SS);
        Tags.Add("BiomassEstimate", TagType.Float, "mg/L", "Edge's estimate of the heterotrophic biomass, as COD.", writable: true);
        Tags.Add("SubstrateEstimate", TagType.Float, "mg/L", "Edge's estimate of the readily biodegradable COD in the tank.", writable: true);
        Tags.AddHeartbeatAndStatus();
        Unmeasured["Biomass"] = () => _tank.Contents.XBH;
    }

    // 100,000 Nm³/d at the mean load of 750 m³/h and 150 mg/L.
    public override void Control(TimeSpan span) =>
        _blower.Advance(span, Math.Clamp(35_000 + 65_000 * _flow.Value * _substrateIn.Value / (750 * 150), 50_000, 150_000));

    public override void Advance(TimeSpan span)
    {
        _feed = Feed(Site.Sewage);
        _tank.Kla = KlaPerAir * _blower.Output;
        _tank.Advance(span, _feed);
    }

    // The feed follows the sewer, softened so that flow stays within 12,600 to 23,400 m³/d in any weather.
    private static Wastewater Feed(in Wastewater sewage)
    {
        var mean = ConstantInfluent.Bsm1.At(0);
        var flow = 18_000 * (1 + 0.3 * Math.Tanh(2 * (sewage.Flow / mean.Flow - 1)));
        var substrate = 150 * (1 + 0.3 * Math.Tanh(2 * (sewage.Liquor.SS / mean.Liquor.SS - 1)));
        return new Wastewater(flow, new Liquor(SI: 30, SS: substrate, XI: 20, XS: 5, XBH: 30, SNH: 25, SND: 5, XND: 0.5, SALK: 7));
    }
}
