using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;
using Edge.Simulator.Instruments;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Plant;

/// <summary>BSM1 with an oxygen loop on each aerated tank. On its own the PLC holds 2 mg/L in all three.</summary>
internal sealed class AerationUnit : ProcessUnit
{
    // Nm³/h for a KLa of 1/d in one tank, at which about 15 % of the air's oxygen would pass into clean water.
    private const double AirPerKla = 10;
    private const double LocalOxygen = 2;

    private readonly Bsm1Plant _plant = Bsm1Start.Controlled();
    private readonly LocalLoop _nitrate;
    private readonly Zone[] _zones;

    public AerationUnit(Site site)
        : base("Aeration", site)
    {
        _plant.Time = site.InfluentTime;
        _nitrate = DefaultControl.Nitrate(_plant, site.Noise("Aeration.Tank2.Nitrate"));
        var program = AddProgram(cleaning: new DailyWindow(Hour: 6, Minutes: 20));
        AddProbe("WaterFlow", "m3/h", "Influent flow.", Meter(5000, 0.01), () => _plant.Feed.Flow / 24);
        AddProbe("AmmoniumIn", "mg/L", "Ammonium in the influent, as N.", SensorClass.B0(100) with { Noise = 0.5 }, () => _plant.Feed.Liquor.SNH);
        AddProbe("AmmoniumOut", "mg/L", "Ammonium in tank 5, as N.", SensorClass.B0(50) with { Noise = 0.05, RelativeNoise = 0.02 }, () => _plant.Tank(5).SNH, cleaned: true);
        AddProbe("AirFlow", "Nm3/h", "Air to all three tanks.", Meter(12_000), () => Air(3) + Air(4) + Air(5));
        AddProbe("RecycleFlow", "m3/h", "The internal recycle, from tank 5 to tank 1.", Meter(5000, 0.01), () => _plant.Handles.InternalRecycle / 24);
        _zones = [AddZone(program, 3), AddZone(program, 4), AddZone(program, 5)];
    }

    public Wastewater Effluent => _plant.Effluent;

    public override void Control(TimeSpan span)
    {
        if (Trouble.Drained)
        {
            return;
        }

        _nitrate.Step(span);
        foreach (var zone in _zones)
        {
            // Without its probe, or without air to act with, a loop keeps its last output.
            if (zone.Oxygen.Tag.Good && !zone.Setpoint.ActuatorFailed)
            {
                zone.Demand = zone.Controller.Advance(span, zone.Setpoint.Delivered - zone.Oxygen.Value);
            }
        }
    }

    public override void Advance(TimeSpan span)
    {
        if (Trouble.Drained)
        {
            _plant.StandEmpty(span);
            return;
        }

        foreach (var zone in _zones)
        {
            _plant.Handles.SetKla(zone.Tank, zone.Blower.Advance(span, zone.Setpoint.ActuatorFailed ? 0 : zone.Demand));
        }

        _plant.Activity = Trouble.Activity;
        _plant.Advance(span, Trouble.Flows ? Site.Influent : new NoInflow(Site.Influent));
    }

    private double Air(int tank) => AirPerKla * _plant.Handles.Kla(tank);

    private Zone AddZone(LoopProgram program, int tank)
    {
        var oxygen = AddProbe($"Tank{tank}.Oxygen", "mg/L", $"Dissolved oxygen in tank {tank}.", SensorClass.A(10) with { Noise = 0.05 }, () => _plant.Tank(tank).SO);
        AddProbe($"Tank{tank}.AirFlow", "Nm3/h", $"Air to tank {tank}.", Meter(4000), () => Air(tank));
        var setpoint = program.AddSetpoint($"Tank{tank}.", "mg/L", "The oxygen setpoint", new SetpointLimits(0.2, 5, RampPerMinute: 0.05), () => LocalOxygen);
        var kla = _plant.Handles.Kla(tank);
        return new Zone(tank, oxygen, setpoint, DefaultControl.OxygenController(kla), LagChain.Aeration(kla)) { Demand = kla };
    }

    private sealed record Zone(int Tank, Probe Oxygen, Setpoint Setpoint, PiController Controller, LagChain Blower)
    {
        /// <summary>The KLa that the controller asks of the blower, 1/d.</summary>
        public double Demand { get; set; }
    }
}
