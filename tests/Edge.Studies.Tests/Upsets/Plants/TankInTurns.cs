using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Simulator.Ditch;
using Edge.Simulator.Instruments;
using Edge.Simulator.Numerics;
using Edge.Studies.Ditch;

namespace Edge.Studies.Tests.Upsets.Plants;

/// <summary>A random ditch or tank that is aerated in turns. On its own the PLC runs a timer that was set for winter, at a DO of 2 mg/L.</summary>
internal sealed class TankInTurns : UpsetPlant
{
    private const double OwnOxygen = 2;

    private readonly DitchDesign _design;
    private readonly DitchCase _days;
    private readonly double _ownShare;

    public TankInTurns(ulong seed, int days)
    {
        var dice = new Dice(seed, nameof(TankInTurns));
        _design = DitchDesign.Draw(seed);
        _days = new DitchCase(_design, days + 1);
        _ownShare = DitchRivals.WinterShare(_days.InWinter(), OwnOxygen, CancellationToken.None);
        List<Instrument> instruments =
        [
            new(Role.AmmoniumOut, dice.Pick(10, 20, 20, 50), Target, _design.ProbeNoise),
            new(Role.WaterFlow, 1000, DitchDesign.Flow / 24),
            new(Role.Oxygen, 10, 1, Noise: 0.03),
        ];
        instruments.AddRange(dice.OneIn(3) ? [] : [new(Role.NitrateOut, 50, 4, _design.ProbeNoise)]);
        Instruments = instruments;
    }

    public override double Target => _design.Target;

    public override IReadOnlyList<Instrument> Instruments { get; }

    public override double Highest => _design.IsFixedSpeed ? 1 : DitchDesign.HighestOxygen;

    public override double RestShare => _design.MinOff / DitchDesign.MaxOn;

    public override bool ShowsItsGain => true;

    public override LoopOptions Options() =>
        WithRanges(EdgeRule.Options(_design, nitrate: Instruments.Any(one => one.Role == Role.NitrateOut)), _design.Seed);

    public override IPlantUnderWay Start(ControlLoop loop) => new UnderWay(this);

    public override bool PlcReads(Role role) => role == Role.Oxygen;

    public override string ToString() =>
        $"seed {_design.Seed}, {_design.Layout}{(_design.IsFixedSpeed ? ", fixed speed" : "")}, target {Target}, " +
        $"timer at {_ownShare:0.00}, probe to {Instruments[0].Range}";

    private sealed class UnderWay(TankInTurns plant) : IPlantUnderWay
    {
        private readonly DitchDesign _design = plant._design;
        private readonly DitchProcess _tank = plant._days.Start.Copy();
        private readonly TimerRule _timer = new(plant._design, plant._ownShare, OwnOxygen);
        private readonly SplitMix64 _noise = SplitMix64.For(plant._design.Seed, "instruments");
        private readonly LagChain _ammonium = new(1, plant._design.ProbeLag, plant._days.Start.Outlet.SNH);
        private Ailment _ailment = Ailment.None;
        private double _own = OwnOxygen;
        private double _ammoniumReading;
        private int _sample;

        public bool Washing => false;

        private Simulator.ActivatedSludge.Wastewater Feed =>
            _ailment.Process.Flows ? plant._days.Feed(_sample) : plant._days.Feed(_sample) with { Flow = 0 };

        public double Read(Role role) => role switch
        {
            Role.AmmoniumOut when _design.HasAnalyser && _sample % 2 == 1 => _ammoniumReading,
            Role.AmmoniumOut => _ammoniumReading = Probe(_ammonium.Output, _design.ProbeNoise),
            Role.NitrateOut => Probe(_tank.Outlet.SNO, _design.ProbeNoise),
            Role.Oxygen => Probe(_tank.Oxygen, 0.03),
            Role.WaterFlow => Feed.Flow / 24 * (1 + (0.01 * _noise.NextNormal())),
            _ => throw new ArgumentOutOfRangeException(nameof(role)),
        };

        public double Own(int output) => _own;

        public Truth Advance(ReadOnlySpan<double> applied, in Ailment ailment)
        {
            _ailment = ailment;
            _tank.Vigour = ailment.Process.Activity;
            _tank.OxygenMisreading = ailment.Liar == Role.Oxygen ? ailment.Lie : Misreading.None;
            _tank.Warm(_design.Temperature((double)_sample / DitchRun.SamplesADay));
            var setpoint = ailment.Delivers ? applied[0] : 0;
            var (power, step) = (0.0, DitchProcess.LongestStep);
            for (var time = TimeSpan.Zero; time < DitchRun.SamplePeriod && !ailment.Process.Drained; time += step)
            {
                _tank.Advance(step, Feed, setpoint);
                _ammonium.Advance(step, _tank.Outlet.SNH);
                power += _tank.Power;
            }

            _own = _timer.Decide(new DitchReadings(++_sample * DitchRun.SamplePeriod, 0, 0, 0, 0, applied[0]));
            return new Truth(_tank.Outlet.SNH, setpoint > 0 ? power : 0, power);
        }

        private double Probe(double truth, double noise) => Math.Max(0, (_ailment.Process.Drained ? 0 : truth) + (noise * _noise.NextNormal()));
    }
}
