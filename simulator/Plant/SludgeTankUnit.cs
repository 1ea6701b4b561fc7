using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;
using Edge.Simulator.Instruments;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Plant;

/// <summary>An ordinary aerated tank on sewage, with a sludge age of 12 days, so that it nitrifies. Edge only watches it. The PLC holds its DO.</summary>
internal sealed class SludgeTankUnit : ProcessUnit
{
    private const double Oxygen = 2;

    // Nm³/h for a KLa of 1/d.
    private const double AirPerKla = 1 / (24 * 0.0005);

    // Return and waste sludge, as shares of the feed.
    private const double Returned = 1;
    private const double Wasted = 0.023;

    private const double StartKla = 110;

    private readonly Asm1Tank _tank = new(10_000, new Liquor(SI: 30, SS: 1.2, XI: 1140, XS: 32, XBH: 1950, XBA: 125, XP: 580, SO: Oxygen, SNO: 30, SNH: 0.5, SND: 0.8, XND: 2.3, SALK: 2.6))
    {
        SolidsLoss = 1 - (Returned * (1 - Wasted) / (Returned + Wasted)),
    };

    private readonly PiController _controller = DefaultControl.OxygenController(StartKla);
    private readonly LagChain _blower = LagChain.Aeration(StartKla);
    private readonly Probe _oxygen;
    private Wastewater _feed;
    private double _demand = StartKla;

    public SludgeTankUnit(Site site)
        : base("SludgeTank", site)
    {
        _feed = Feed(site.Sewage);
        AddProbe("WaterFlow", "m3/h", "Flow into the tank.", Meter(2000), () => _feed.Flow / 24);
        AddProbe("AirFlow", "Nm3/h", "Air to the tank.", Meter(30_000), () => AirPerKla * _blower.Output);
        _oxygen = AddProbe("Oxygen", "mg/L", "Dissolved oxygen in the tank.", SensorClass.A(10) with { Noise = 0.05 }, () => _tank.Contents.SO);
        AddProbe("AmmoniumIn", "mg/L", "Ammonium in the feed, as N.", SensorClass.A(100) with { Noise = 0.5 }, () => _feed.Liquor.SNH);
        AddProbe("AmmoniumOut", "mg/L", "Ammonium in the tank, as N.", SensorClass.A(50) with { Noise = 0.05, RelativeNoise = 0.02 }, () => _tank.Contents.SNH);
        Tags.Add("BiomassEstimate", TagType.Float, "mg/L", "Edge's estimate of the heterotrophic biomass, as COD.", writable: true);
        Tags.Add("UptakeEstimate", TagType.Float, "mg/(L h)", "Edge's estimate of the oxygen uptake.", writable: true);
        Tags.AddHeartbeatAndStatus();
        Unmeasured["Biomass"] = () => _tank.Contents.XBH;
    }

    // Without its probe the loop keeps its last output.
    public override void Control(TimeSpan span) => _demand = _oxygen.Tag.Good ? _controller.Advance(span, Oxygen - _oxygen.Value) : _demand;

    public override void Advance(TimeSpan span)
    {
        _feed = Feed(Site.Sewage);
        _tank.Kla = _blower.Advance(span, _demand);
        _tank.Advance(span, _feed);
    }

    // A weir ahead of the tank keeps its flow within 9,200 to 27,700 m³/d in any weather.
    private static Wastewater Feed(in Wastewater sewage)
    {
        var mean = ConstantInfluent.Bsm1.At(0).Flow;
        return sewage with { Flow = mean * (1 + (0.5 * Math.Tanh(2 * ((sewage.Flow / mean) - 1)))) };
    }
}
