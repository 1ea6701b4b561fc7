using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Instruments;
using Edge.Simulator.Plant;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Ditch;

/// <summary>An oxidation ditch with a sewer of its own. On its own the PLC aerates by a timer, at a DO of 2 mg/L.</summary>
internal sealed class DitchUnit : ProcessUnit
{
    private const int SettlingDays = 30;
    private const double Celsius = 15;

    private static readonly TimeSpan FeedInterval = TimeSpan.FromMinutes(5);

    private readonly Turns _turns = new();
    private readonly DitchProcess _process;
    private readonly DitchInfluent _influent;
    private readonly Setpoint _setpoint;
    private readonly Probe _oxygen;
    private Wastewater _feed;
    private TimeSpan _feedLeft;

    public DitchUnit(Site site, ulong seed)
        : base("Ditch", site)
    {
        var design = new DitchDesign { Seed = seed };
        (_process, _influent) = (new DitchProcess(design), new DitchInfluent(design));
        _process.Warm(Celsius);
        var step = DitchProcess.LongestStep;
        for (var before = TimeSpan.FromDays(SettlingDays); before > TimeSpan.Zero; before -= step)
        {
            _turns.Scan(inRemote: false, 0, step);
            Advance(step, site.Now - before, _turns.Applied);
        }

        var program = AddProgram(cleaning: new DailyWindow(Hour: 9, Minutes: 20));
        var probe = new SensorClass(50, design.ProbeNoise, 1, design.ProbeLag);
        AddProbe("WaterFlow", "m3/h", "Influent flow.", Meter(1000, 0.01), () => Feed.Flow / 24);
        AddProbe("AmmoniumOut", "mg/L", "Ammonium at the outlet weir, as N.", probe, () => _process.Outlet.SNH, cleaned: true);
        AddProbe("NitrateOut", "mg/L", "Nitrate at the outlet weir, as N.", probe, () => _process.Outlet.SNO);
        var oxygenProbe = SensorClass.A(10) with { Noise = 0.03 };
        _oxygen = AddProbe("Oxygen", "mg/L", "Dissolved oxygen behind the second field of diffusers.", oxygenProbe, () => _process.Oxygen);
        AddProbe("Power", "kW", "What the blower and the mixers draw.", Meter(200), () => Trouble.Drained ? 0 : _process.Power);
        var limits = new SetpointLimits(0, 4, RampPerMinute: 0);
        _setpoint = program.AddSetpoint("", "mg/L", "The oxygen setpoint, 0 for a rest,", limits, () => _turns.Applied);
        _setpoint.Turns = _turns;
        Unmeasured["Nitrogen"] = () => _process.Outlet.SNH + _process.Outlet.SNO + _process.Outlet.SND;
    }

    private Wastewater Feed => Trouble.Flows ? _feed : _feed with { Flow = 0 };

    public override void Advance(TimeSpan span)
    {
        if (_process.Vigour != Trouble.Activity)
        {
            _process.Vigour = Trouble.Activity;
            _process.Warm(Celsius);
        }

        _process.OxygenMisreading = _oxygen.Misreading;
        if (!Trouble.Drained)
        {
            Advance(span, Site.Now, _setpoint.Delivered);
        }
    }

    private void Advance(TimeSpan span, DateTimeOffset now, double setpoint)
    {
        if (_feedLeft <= TimeSpan.Zero)
        {
            (_feed, _feedLeft) = (_influent.At((now - Site.FirstMonday).TotalDays), FeedInterval);
        }

        _feedLeft -= span;
        _process.Advance(span, Feed, setpoint);
    }
}
