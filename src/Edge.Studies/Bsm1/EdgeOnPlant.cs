using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Instruments;
using Edge.Simulator.Numerics;

namespace Edge.Studies.Bsm1;

/// <summary>The service's own loop step, between the benchmark's sensors and its oxygen loops. It stands in for the PLC as well.</summary>
internal sealed class EdgeOnPlant
{
    /// <summary>Nm³/h for a kWh/d of aeration energy, or 10 for a KLa of 1/d in tank 5. The benchmark has no air flow.</summary>
    private const double AirPerEnergy = 10 / (1333 * 8 / 1800.0);

    private readonly (LoopInput Input, Func<double> Truth, Sensor Sensor)[] _probes;
    private readonly (LocalLoop Oxygen, int Output)[] _tanks;
    private readonly Bsm1Plant _plant;
    private readonly double[] _applied;
    private readonly int _recycle;
    private readonly double _ownRecycle;
    private readonly Dictionary<string, string> _alarms = [];
    private TimeSpan _sinceSample;

    public EdgeOnPlant(Bsm1Plant plant, LoopWiring wiring, IReadOnlyDictionary<int, LocalLoop> oxygen, Func<string, SplitMix64?> noise)
    {
        (Loop, _plant) = (wiring.CreateLoop(), plant);
        _probes = [.. Loop.AllInputs.Select(input =>
        {
            var (kind, truth) = ZoneProbe(input, wiring) ?? Probe(input.Role, plant, wiring.ProbeTank);
            var random = kind.Noise > 0 ? noise(input.Name) : null;
            return (input, truth, new Sensor(random is null ? SensorClass.Ideal : kind, truth(), random));
        })];
        var zones = Loop.Outputs.Select(output => output.Zone).ToList();
        _tanks = [.. oxygen.Select(tank => (tank.Value, zones.IndexOf(wiring.ZoneOf(tank.Key))))];
        _applied = new double[zones.Count];
        foreach (var tank in oxygen.Keys)
        {
            var index = zones.IndexOf(wiring.ZoneOf(tank));
            _applied[index] = Math.Clamp(plant.Tank(tank).SO, Loop.Outputs[index].Min, Loop.Outputs[index].Max);
        }

        _recycle = wiring.SetsRecycle ? zones.IndexOf(RecycleOptions.Zone) : -1;
        if (_recycle >= 0)
        {
            var recycle = Loop.Outputs[_recycle];
            _applied[_recycle] = _ownRecycle = Math.Clamp(plant.Handles.InternalRecycle / 24 / recycle.Factor, recycle.Min, recycle.Max);
        }

        Loop.Readings.Permit = Reading.Of(true);
        Sample();
    }

    public ControlLoop Loop { get; }

    /// <summary>mg/L: what the PLC holds whenever the loop does not control. A zone that may go without air then gets none.</summary>
    public double LocalOxygen { get; set; } = 2;

    /// <summary>Runs when a cycle's readings are in, and may change them: a probe's fault, or the permit.</summary>
    public Action<ControlLoop>? BeforeCycle { get; set; }

    public Action<ControlLoop>? AfterCycle { get; set; }

    /// <summary>The cause of each alarm that has been raised.</summary>
    public IReadOnlyCollection<string> Alarms => _alarms.Values;

    public void Step(TimeSpan span)
    {
        foreach (var probe in _probes)
        {
            probe.Sensor.Advance(span, probe.Truth());
        }

        _sinceSample += span;
        if (_sinceSample >= Loop.Options.SamplePeriod)
        {
            _sinceSample = TimeSpan.Zero;
            Sample();
        }
    }

    private void Sample()
    {
        foreach (var probe in _probes)
        {
            Loop.ReadingOf(probe.Input) = new Reading(probe.Input.ToTag(probe.Sensor.Reading));
        }

        for (var i = 0; i < _applied.Length; i++)
        {
            Loop.Readings.Applied[i] = new Reading(_applied[i]);
        }

        BeforeCycle?.Invoke(Loop);
        Loop.Run(Loop.Options.SamplePeriod);
        AfterCycle?.Invoke(Loop);
        for (var i = 0; i < _applied.Length; i++)
        {
            var output = Loop.Outputs[i];
            _applied[i] = Loop.WritesSetpoint ? output.Setpoint
                : i == _recycle ? _ownRecycle
                : i > 0 && output.Min == 0 ? 0
                : Math.Clamp(LocalOxygen, output.Min, output.Max);
        }

        if (_recycle >= 0)
        {
            _plant.Handles.InternalRecycle = 24 * _applied[_recycle] * Loop.Outputs[_recycle].Factor;
        }

        foreach (var (oxygen, output) in _tanks)
        {
            oxygen.Setpoint = _applied[output];
        }

        for (var i = 0; i < Loop.Alarms.Changes.Count; i++)
        {
            _alarms.TryAdd(Loop.Alarms.Changes[i].Kind.Code, Loop.Alarms.Changes[i].Kind.Cause);
        }
    }

    /// <summary>Null for an input that is not one zone's alone.</summary>
    private (SensorClass Kind, Func<double> Truth)? ZoneProbe(LoopInput input, LoopWiring wiring)
    {
        int[] tanks = [.. wiring.Tanks.Where(tank => wiring.ZoneOf(tank) == input.Zone)];
        double Air(int tank) => AirPerEnergy * PlantSample.AerationOf(_plant, tank);
        return input.Role == Role.Oxygen && input.Zone.Length > 0 ? (SensorClass.A(10), () => _plant.Tank(tanks[^1]).SO)
            : input.Role == Role.AirFlow && Loop.ZoneInputs.Any(other => other.Role == Role.AirFlow) ? (SensorClass.A(4000 * tanks.Length), () => tanks.Sum(Air))
            : null;
    }

    // The classes and ranges that the benchmark recommends, in each role's own unit.
    private (SensorClass Kind, Func<double> Truth) Probe(Role role, Bsm1Plant plant, int probeTank) => role switch
    {
        Role.AmmoniumOut => (SensorClass.B0(20), () => plant.Tank(probeTank).SNH),
        Role.AmmoniumIn => (SensorClass.B0(50), () => plant.Feed.Liquor.SNH),
        Role.WaterFlow => (SensorClass.A(100_000 / 24.0), () => plant.Feed.Flow / 24),
        Role.Oxygen => (SensorClass.A(10), () => plant.Tank(5).SO),
        Role.AirFlow => (SensorClass.A(12_000), () => AirPerEnergy * PlantSample.AerationOf(plant)),
        Role.Target => (SensorClass.Ideal, () => Loop.Options.Target ?? Loop.Type.DefaultTarget),
        Role.RecycleFlow => (SensorClass.A(100_000 / 24.0), () => plant.Handles.InternalRecycle / 24),
        Role.ReturnFlow => (SensorClass.A(40_000 / 24.0), () => plant.Handles.ReturnSludge / 24),
        Role.Temperature => (SensorClass.A(40) with { Noise = 0.05 }, () => plant.Temperature),
        Role.Power => (SensorClass.A(1000) with { Noise = 1 }, () => PlantSample.AerationOf(plant) / 24),
        _ => throw new ArgumentOutOfRangeException(nameof(role), role, "An aeration loop has no such input."),
    };
}
