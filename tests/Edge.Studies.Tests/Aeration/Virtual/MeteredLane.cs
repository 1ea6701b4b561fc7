using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Estimators.State;
using Edge.Service.Configuration;
using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;
using Edge.Simulator.Instruments;
using Edge.Simulator.Numerics;
using Edge.Studies.Bsm1;
using Edge.Studies.Tests.Upsets;

namespace Edge.Studies.Tests.Aeration.Virtual;

/// <summary>What a stretch of days came to, by the simulator's truth.</summary>
/// <param name="Ammonium">The flow-weighted mean, mg N/L.</param>
/// <param name="Air">kWh/d.</param>
internal readonly record struct Outcome(double Ammonium, double Air);

/// <summary>
/// A random ASM1 lane under Edge, with air meters as plants have them: each needs more air for every further bit of oxygen, is noisy,
/// and reads higher as its diffusers foul. Half the lanes have a meter in each zone, and the others one for all three.
/// </summary>
internal sealed class MeteredLane : IInfluent
{
    /// <summary>Among the alarms, it stands for the virtual probe's own word. Any of the guard's witnesses may raise the real alarm.</summary>
    public const string Accusation = "accused by the air";

    private const int SamplesADay = 288;

    private static readonly TimeSpan Period = TimeSpan.FromDays(1) / SamplesADay;

    // In the order of the loop's outputs.
    private static readonly int[] Tanks = [5, 3, 4];

    private readonly StudyPlant _plant;
    private readonly IInfluent _sewer;
    private readonly Bsm1Plant _tanks;
    private readonly (double Power, double Fouling)[] _meters;
    private readonly double[] _applied = [2, 2, 2];

    // The rival: each zone's setpoint at each time of day, with a weight of 0.2 on the newest.
    private readonly double[,] _usual = new double[Tanks.Length, SamplesADay];
    private int _sample;
    private int _began;

    public MeteredLane(ulong seed, bool plans, int days)
    {
        var dice = new Dice(seed, nameof(MeteredLane));
        _plant = StudyPlant.Random(seed) with { Days = days };
        (_sewer, _tanks) = (_plant.Influent(), _plant.Start());
        _meters = [.. Tanks.Select(_ => (dice.Between(1.1, 1.4), dice.Between(0, 0.003)))];
        var options = EdgeConfiguration.Parse(new LaneSetup { Plans = plans, SamplePeriod = Period }.Json(_plant)).Loops.Single().Options;
        options.Mode = LoopMode.Active;
        options.Inputs[Role.AmmoniumOut].FallbackFor = TimeSpan.FromDays(8);
        options.Inputs[Role.AirFlow] = new InputOptions { Unit = "Nm3/h" };
        options.Inputs[Role.Oxygen] = new InputOptions();
        foreach (var zone in options.Zones.Values.Where(_ => seed % 2 == 0))
        {
            (zone.AirFlow, zone.Oxygen) = (options.Inputs[Role.AirFlow], options.Inputs[Role.Oxygen]);
        }

        Loop = new ControlLoop("lane", options);
    }

    private MeteredLane(MeteredLane other)
    {
        (_plant, _sewer, _meters, _sample) = (other._plant, other._sewer, other._meters, other._sample);
        (_tanks, _applied, _usual) = (other._tanks.Clone(), [.. other._applied], (double[,])other._usual.Clone());
        Loop = new ControlLoop(other.Loop.Name, other.Loop.Options);
        StateArchive.Restore(Loop, StateArchive.Save(other.Loop));
    }

    public ControlLoop Loop { get; }

    /// <summary>Multiplies all that the sewage carries.</summary>
    public double Strength { get; set; } = 1;

    /// <summary>Multiplies the nitrifiers' growth rate.</summary>
    public double Activity { get; set; } = 1;

    /// <summary>Changes what an instrument reads. NaN is a bad status.</summary>
    public Func<LoopInput, double, double> Lie { get; set; } = (_, value) => value;

    /// <summary>The PLC plays the usual day's setpoints, whatever Edge asks.</summary>
    public bool PlaysUsualDay { get; set; }

    /// <summary>Each alarm that has been raised, with the hours from the start of the run until it first was.</summary>
    public Dictionary<string, double> Alarms { get; } = [];

    /// <summary>NaN for an alarm that was not raised.</summary>
    public double HoursUntil(string code) => Alarms.GetValueOrDefault(code, double.NaN);

    /// <summary>The same lane and loop, to go another way from here.</summary>
    public MeteredLane Branch() => new(this);

    public Wastewater At(double day) => _sewer.At(day) is var water ? water with { Liquor = Strength * water.Liquor } : default;

    public Outcome Run(int days)
    {
        var noise = SplitMix64.For(_plant.Seed, $"instruments {_sample}");
        var zones = Array.ConvertAll(Tanks, tank => DefaultControl.Oxygen(_tanks, tank, null));
        LocalLoop[] local = _plant.FixedRecycle is null ? [DefaultControl.Nitrate(_tanks, null), .. zones] : zones;
        var (flow, load, air) = (0.0, 0.0, 0.0);
        (_tanks.Activity, _began) = (Activity, _sample);
        for (var end = _sample + (days * SamplesADay); _sample < end; _sample++)
        {
            Cycle(noise);
            for (var i = 0; i < zones.Length; i++)
            {
                zones[i].Setpoint = _applied[i];
            }

            for (var time = TimeSpan.Zero; time < Period; time += _tanks.Pace)
            {
                Array.ForEach(local, loop => loop.Step(_tanks.Pace));
                _tanks.Advance(_tanks.Pace, this);
            }

            flow += _tanks.Feed.Flow;
            load += _tanks.Feed.Flow * _tanks.Tank(5).SNH;
            air += PlantSample.AerationOf(_tanks);
        }

        return new Outcome(load / flow, air / (days * SamplesADay));
    }

    public override string ToString() => $"{_plant}, {(Loop.ZoneInputs.Count > 0 ? "three meters" : "one meter")}";

    private void Cycle(SplitMix64 noise)
    {
        foreach (var input in Loop.AllInputs)
        {
            var value = Lie(input, Read(input, noise.NextNormal()));
            Loop.ReadingOf(input) = double.IsNaN(value) ? Reading.Bad : new Reading(input.ToTag(value));
        }

        Loop.Readings.Permit = Reading.Of(true);
        for (var i = 0; i < Tanks.Length; i++)
        {
            Loop.Readings.Applied[i] = new Reading(_applied[i]);
        }

        Loop.Run(Period);
        foreach (var change in Loop.Alarms.Changes.Where(change => change.Raised))
        {
            Alarms.TryAdd(change.Kind.Code, (_sample - _began) * Period.TotalHours);
        }

        if (Loop.SoftSensor!.Witnesses.Single().Accuses(Loop.Guard!.Diary, false) == true)
        {
            Alarms.TryAdd(Accusation, (_sample - _began) * Period.TotalHours);
        }

        for (var i = 0; i < Tanks.Length; i++)
        {
            ref var usual = ref _usual[i, _sample % SamplesADay];
            _applied[i] = PlaysUsualDay ? usual : Loop.WritesSetpoint ? Loop.Outputs[i].Setpoint : 2;
            usual += (_sample < SamplesADay ? 1 : 0.2) * (_applied[i] - usual);
        }
    }

    private double Read(LoopInput input, double noise)
    {
        var zone = input.Zone.Length == 0 ? 0 : Array.IndexOf(Tanks, input.Zone[^1] - '0');
        return input.Role switch
        {
            Role.AmmoniumOut => (_tanks.Tank(5).SNH * (1 + (0.02 * noise))) + (0.05 * noise),
            Role.AmmoniumIn => _tanks.Feed.Liquor.SNH + (0.6 * noise),
            Role.Oxygen => _tanks.Tank(Tanks[zone]).SO + (0.05 * noise),
            Role.WaterFlow => _tanks.Feed.Flow / 24 * (1 + (0.01 * noise)),
            Role.RecycleFlow => _tanks.Handles.InternalRecycle / 24 * (1 + (0.01 * noise)),
            _ => (Loop.ZoneInputs.Count > 0 ? Air(zone) : Air(0) + Air(1) + Air(2)) * (1 + (0.03 * noise)),
        };
    }

    private double Air(int zone) =>
        1500 * Math.Pow(PlantSample.AerationOf(_tanks, Tanks[zone]) / 1000, _meters[zone].Power) * (1 + (_meters[zone].Fouling * _sample / SamplesADay));
}
