using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Service.Configuration;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;
using Edge.Simulator.Instruments;
using Edge.Simulator.Numerics;
using Edge.Studies.Bsm1;

namespace Edge.Studies.Tests.Upsets.Plants;

/// <summary>A random activated sludge lane, under the plan or the cascade. On its own the PLC holds a DO of 2 mg/L.</summary>
internal sealed class Lane : UpsetPlant
{
    private const double OwnOxygen = 2;

    // Nm³/h for a kWh/d.
    private const double AirPerEnergy = 1.7;

    private static readonly TimeSpan Period = TimeSpan.FromMinutes(5);

    private readonly StudyPlant _plant;
    private readonly bool _plans;
    private readonly bool _airMeter;
    private readonly Bsm1Plant _start;
    private readonly IInfluent _influent;

    public Lane(ulong seed, int days, bool plans)
    {
        var dice = new Dice(seed, nameof(Lane));
        _plant = SizedFor(StudyPlant.Random(seed), days);
        _plans = plans;
        _airMeter = dice.OneIn(2);
        _start = _plant.Start();
        _influent = _plant.Influent();
        List<Instrument> instruments =
        [
            new(Role.AmmoniumOut, dice.Pick(10, 20, 20, 50), _plant.Target, Noise: dice.Between(0.03, 0.25)),
            new(Role.WaterFlow, 100_000 / 24.0, _plant.Load * 770),
        ];
        instruments.AddRange(_plant.InletProbe ? [new(Role.AmmoniumIn, 80, 30, Noise: 0.6)] : []);
        instruments.AddRange(_airMeter ? [new(Role.AirFlow, 20_000, 6000), new(Role.Oxygen, 10, 1.5, Noise: 0.05)] : []);
        Instruments = instruments;
    }

    public override double Target => _plant.Target;

    public override IReadOnlyList<Instrument> Instruments { get; }

    public override double Highest => _plant.MaxOxygen;

    public override LoopOptions Options()
    {
        var json = new LaneSetup { Plans = _plans, SamplePeriod = Period }.Json(_plant);
        var options = EdgeConfiguration.Parse(json).Loops.Single().Options;
        if (_airMeter)
        {
            options.Inputs[Role.AirFlow] = new InputOptions { Unit = "Nm3/h" };
            options.Inputs[Role.Oxygen] = new InputOptions();
        }

        return WithRanges(options, _plant.Seed);
    }

    public override IPlantUnderWay Start(ControlLoop loop) => new UnderWay(this, loop);

    public override bool PlcReads(Role role) => role == Role.Oxygen;

    public override string ToString() => $"{_plant}{(_airMeter ? ", air meter" : "")}, probe to {Instruments[0].Range}";

    // A study plant suits its first two months. One that runs for longer must suit the winter too.
    private static StudyPlant SizedFor(StudyPlant plant, int days)
    {
        var season = plant.Variant.Season;
        var growth = days <= plant.Days ? 1 : Math.Pow(1.085, Math.Min(season.At(28), season.At(56)) - season.Coldest);
        return plant with
        {
            Days = days,
            Variant = plant.Variant with { Volumes = [.. plant.Variant.Volumes.Select(volume => Math.Round(growth * volume))] },
            StatedVolumes = plant.StatedVolumes?.Select(volume => Math.Round(growth * volume)).ToList(),
        };
    }

    private sealed class UnderWay : IPlantUnderWay
    {
        private readonly Lane _lane;
        private readonly Bsm1Plant _tanks;
        private readonly SplitMix64 _noise;
        private readonly Sensor _lastOxygen;
        private readonly LocalLoop[] _zones;
        private readonly LocalLoop? _recycle;
        private readonly LagChain _ammonium;
        private Ailment _ailment = Ailment.None;

        public UnderWay(Lane lane, ControlLoop loop)
        {
            _lane = lane;
            _tanks = lane._start.Clone();
            _noise = SplitMix64.For(lane._plant.Seed, "instruments");
            _lastOxygen = new Sensor(SensorClass.Ideal with { Max = 10 }, OwnOxygen, null);
            _zones = [.. loop.Outputs.Select(output => Zone(output.Zone == "" ? Bsm1Plant.Tanks : output.Zone[^1] - '0'))];
            _recycle = lane._plant.FixedRecycle is null ? DefaultControl.Nitrate(_tanks, null) : null;
            _ammonium = new LagChain(1, TimeSpan.FromMinutes(6), Last.SNH);
        }

        public bool Washing => false;

        private Simulator.ActivatedSludge.Liquor Last => _tanks.Tank(Bsm1Plant.Tanks);

        public double Read(Role role) => role switch
        {
            Role.AmmoniumOut => Probe(_ailment.Process.Drained ? 0 : _ammonium.Output, _lane.Instruments[0].Noise!.Value),
            Role.Oxygen => Probe(_ailment.Process.Drained ? 0 : Last.SO, 0.05),
            Role.AmmoniumIn => Probe(_tanks.Feed.Liquor.SNH, 0.6),
            Role.WaterFlow => Meter(_tanks.Feed.Flow / 24),
            Role.AirFlow => Meter(AirPerEnergy * PlantSample.AerationOf(_tanks)),
            Role.RecycleFlow => Meter(_ailment.Process.Drained ? 0 : _tanks.Handles.InternalRecycle / 24),
            _ => throw new ArgumentOutOfRangeException(nameof(role)),
        };

        public double Own(int output) => OwnOxygen;

        public Truth Advance(ReadOnlySpan<double> applied, in Ailment ailment)
        {
            _ailment = ailment;
            if (ailment.Process.Drained)
            {
                _tanks.StandEmpty(Period);
                return default;
            }

            _tanks.Activity = ailment.Process.Activity;
            _lastOxygen.Misreading = ailment.Liar == Role.Oxygen ? ailment.Lie : Misreading.None;
            var influent = ailment.Process.Flows ? _lane._influent : new NoInflow(_lane._influent);
            var step = _tanks.Pace;
            for (var time = TimeSpan.Zero; time < Period; time += step)
            {
                for (var i = 0; i < _zones.Length; i++)
                {
                    _zones[i].Setpoint = applied[i];
                    _zones[i].Step(step);
                }

                _recycle?.Step(step);
                _tanks.Advance(step, influent);
            }

            _ammonium.Advance(Period, Last.SNH);
            return new Truth(Last.SNH, (_tanks.Tank(3).SO + _tanks.Tank(4).SO + Last.SO) / 3, PlantSample.AerationOf(_tanks));
        }

        private LocalLoop Zone(int tank) => new(
            DefaultControl.OxygenController(_tanks.Handles.Kla(tank)),
            tank == Bsm1Plant.Tanks ? _lastOxygen : new Sensor(SensorClass.Ideal, OwnOxygen, null),
            LagChain.None(0),
            () => _tanks.Tank(tank).SO,
            kla => _tanks.Handles.SetKla(tank, _ailment.Delivers ? kla : 0));

        private double Probe(double truth, double noise) => Math.Max(0, truth + (noise * _noise.NextNormal()));

        private double Meter(double truth) => truth * (1 + (0.01 * _noise.NextNormal()));
    }
}
