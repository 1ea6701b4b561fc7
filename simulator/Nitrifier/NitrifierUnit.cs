using Edge.Simulator.Influents;
using Edge.Simulator.Instruments;
using Edge.Simulator.Plant;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Nitrifier;

/// <summary>A nitrifying filter behind a carbon-removal stage and a balancing tank. On its own the PLC gives constant air, sized for the daily peak.</summary>
internal sealed class NitrifierUnit : ProcessUnit
{
    // Nm³/h, m³/h and g N/m³.
    private const double LocalAir = 3400;
    private const double MeanFlow = 1000;
    private const double MeanAmmonium = 25;

    private static readonly TimeSpan Balancing = TimeSpan.FromHours(3);

    private readonly NitrifyingFilter _filter = new();
    private readonly LagChain _flow = new(1, Balancing, MeanFlow);
    private readonly LagChain _ammonium = new(1, Balancing, MeanAmmonium);
    private readonly LagChain _blower = new(1, TimeSpan.FromSeconds(20), LocalAir);
    private readonly LoopProgram _program;
    private readonly Setpoint _air;
    private bool _washed;

    public NitrifierUnit(Site site)
        : base("Nitrifier", site)
    {
        _program = AddProgram(cleaning: new DailyWindow(Hour: 12, Minutes: 20), wash: new DailyWindow(Hour: 4, Minutes: 29));
        var analyser = new SensorClass(60, 0.05, 1, TimeSpan.FromMinutes(3));
        AddProbe("WaterFlow", "m3/h", "Flow through the filter.", Meter(2000), () => Flow);
        AddProbe("AmmoniumIn", "mg/L", "Ammonium at the inlet, as N.", analyser with { Noise = 0.3 }, () => _ammonium.Output);
        AddProbe("AmmoniumOut", "mg/L", "Ammonium at the outlet, as N.", analyser with { RelativeNoise = 0.02 }, () => _filter.AmmoniumOut, cleaned: true);
        _air = _program.AddSetpoint("", "Nm3/h", "The process air", new SetpointLimits(800, 6000, RampPerMinute: 100), () => LocalAir);
        AddProbe("AirFlow", "Nm3/h", "The process air that the blower delivers.", Meter(8000), () => _blower.Output);
        Unmeasured["Film"] = () => _filter.Film;
    }

    private double Flow => _program.Washing || !Trouble.Flows ? 0 : _flow.Output;

    public override void Advance(TimeSpan span)
    {
        // Filters are put in and out of service as the sewer rises and falls, so that each sees only a part of the swing.
        var (sewage, mean) = (Site.Sewage, ConstantInfluent.Bsm1.At(0));
        _flow.Advance(span, MeanFlow * (1 + 0.2 * Math.Tanh(3 * (sewage.Flow / mean.Flow - 1))));
        _ammonium.Advance(span, MeanAmmonium * (1 + 0.2 * Math.Tanh(3 * (sewage.Liquor.SNH / mean.Liquor.SNH - 1))));
        if (_program.Washing && !_washed && !Trouble.Drained)
        {
            _filter.Wash();
        }

        _washed = _program.Washing;
        _blower.Advance(span, Trouble.Drained ? 0 : _air.Delivered);
        if (!_washed && !Trouble.Drained)
        {
            _filter.Activity = Trouble.Activity;
            _filter.Advance(span, Flow, _blower.Output, _ammonium.Output);
        }
    }
}
