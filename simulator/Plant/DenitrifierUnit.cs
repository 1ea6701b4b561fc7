using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Denitrification;
using Edge.Simulator.Instruments;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Plant;

/// <summary>
/// A methanol-fed filter that takes the settler's effluent from a balancing tank. On its own the PLC doses in
/// proportion to the nitrate load, generously, as a plant without feedback has to.
/// </summary>
internal sealed class DenitrifierUnit : ProcessUnit
{
    // m², m³/h (more passes the filter by), and gCOD in a gram of methanol.
    private const double BedArea = 200;
    private const double LargestFlow = 1200;
    private const double CodPerMethanol = 1.5;

    private readonly DenitrifyingFilter _filter = new();
    private readonly Func<Wastewater> _upstream;
    private readonly LagChain _balancedFlow;
    private readonly LoopProgram _program;
    private readonly Setpoint _dose;
    private bool _washed;

    public DenitrifierUnit(Site site, Func<Wastewater> upstream)
        : base("Denitrifier", site)
    {
        _upstream = upstream;
        _balancedFlow = new LagChain(1, TimeSpan.FromHours(4), upstream().Flow / 24);
        _program = AddProgram(cleaning: new DailyWindow(Hour: 9, Minutes: 20), wash: new DailyWindow(Hour: 3, Minutes: 29));

        var analyser = new SensorClass(50, 0.1, 1, TimeSpan.FromMinutes(3));
        var flow = AddProbe("WaterFlow", "m3/h", "Flow through the filter.", Meter(2000), () => Flow);
        var nitrate = AddProbe("NitrateIn", "mg/L", "Nitrate at the inlet, as N.", analyser with { Noise = 0.15 }, () => upstream().Liquor.SNO);
        AddProbe("NitrateOut", "mg/L", "Nitrate at the outlet, as N.", analyser, () => _filter.Outlet.Nitrate, cleaned: true);
        AddProbe("NitriteOut", "mg/L", "Nitrite at the outlet, as N.", analyser with { Max = 10, Noise = 0.02, RelativeNoise = 0.02 }, () => _filter.Outlet.Nitrite, cleaned: true);

        // 9 gCOD for each gN above 2 mg/L.
        _dose = _program.AddSetpoint("", "kg/h", "The methanol dose", new SetpointLimits(0, 150, RampPerMinute: 1), () => 9 * (nitrate.Value - 2) * flow.Value / CodPerMethanol / 1000);
        _program.StopBelow(50, () => flow.Value);
        AddProbe("Dose", "kg/h", "The methanol that the pump delivers.", Meter(200), () => _dose.Delivered);
        Unmeasured["CarbonOut"] = () => _filter.Outlet.Carbon;
    }

    /// <summary>m³/h.</summary>
    private double Flow => _program.Washing || !Trouble.Flows ? 0 : Math.Min(_balancedFlow.Output, LargestFlow);

    public override void Advance(TimeSpan span)
    {
        var feed = _upstream();
        _balancedFlow.Advance(span, feed.Flow / 24);
        if (_program.Washing && !_washed && !Trouble.Drained)
        {
            _filter.Wash();
        }

        _washed = _program.Washing;
        if (Flow > 1)
        {
            // The bed's appetite for carbon drifts by 8 % over five days, which no feedforward can know.
            _filter.DemandMultiplier = 1 + 0.08 * Math.Sin(2 * Math.PI * Site.InfluentTime.TotalDays / 5);
            _filter.Activity = Trouble.Activity;
            var carbon = _dose.Delivered * 1000 * CodPerMethanol / Flow;
            _filter.Advance(span, new FilterFeed(Flow / BedArea, Math.Max(0, feed.Liquor.SNO), carbon));
        }
    }
}
