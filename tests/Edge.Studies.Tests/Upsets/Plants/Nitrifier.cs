using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Service.Configuration;
using Edge.Simulator.Influents;
using Edge.Simulator.Instruments;
using Edge.Simulator.Nitrifier;
using Edge.Simulator.Numerics;

namespace Edge.Studies.Tests.Upsets.Plants;

/// <summary>The demo's nitrifying filter and its model, under a random load. On its own the PLC gives constant air.</summary>
internal sealed class Nitrifier : UpsetPlant
{
    // Nm³/h, m³/h and mg N/L.
    private const double OwnAir = 3400;
    private const double MeanFlow = 1000;
    private const double MeanAmmonium = 25;

    private static readonly TimeSpan Period = TimeSpan.FromMinutes(5);

    private readonly ulong _seed;
    private readonly IInfluent _sewer;

    public Nitrifier(ulong seed, int days)
    {
        var dice = new Dice(seed, nameof(Nitrifier));
        _seed = seed;
        _sewer = new WanderingInfluent(new GeneratedInfluent(seed, rain: false), seed) { Load = dice.Between(0.9, 1.1) }.Tabulate(days + 1);
        Target = Math.Round(dice.Between(3, 5), 1);
        Instruments =
        [
            new(Role.AmmoniumOut, dice.Pick(10, 20, 60), Target, Noise: dice.Between(0.05, 0.2)),
            new(Role.WaterFlow, 2000, MeanFlow),
            new(Role.AmmoniumIn, 60, MeanAmmonium, Noise: 0.3),
            new(Role.AirFlow, 8000, 2800),
        ];
    }

    public override double Target { get; }

    public override IReadOnlyList<Instrument> Instruments { get; }

    /// <summary>The top of the range that the model knows.</summary>
    public override double Highest => 4100;

    public override LoopOptions Options()
    {
        var options = EdgeConfiguration.Parse(EdgeConfiguration.BuiltIn).Loops.Single(loop => loop.Name == "nitrifier").Options;
        options.SamplePeriod = Period;
        options.Target = Target;
        foreach (var input in options.Inputs.Values)
        {
            input.Max = null;
        }

        return WithRanges(options, _seed);
    }

    public override IPlantUnderWay Start(ControlLoop loop) => new UnderWay(this);

    public override string ToString() => $"seed {_seed}, target {Target}, analyser to {Instruments[0].Range}";

    private sealed class UnderWay(Nitrifier plant) : IPlantUnderWay
    {
        private static readonly TimeSpan Balancing = TimeSpan.FromHours(3);

        private readonly NitrifyingFilter _filter = new();
        private readonly LagChain _flow = new(1, Balancing, MeanFlow);
        private readonly LagChain _ammonium = new(1, Balancing, MeanAmmonium);
        private readonly SplitMix64 _noise = SplitMix64.For(plant._seed, "instruments");
        private Ailment _ailment = Ailment.None;
        private double _air = OwnAir;
        private TimeSpan _time;

        public bool Washing => _time is { Hours: 4, Minutes: < 30 } && !_ailment.Process.Drained;

        private double Flow => Washing || !_ailment.Process.Flows ? 0 : _flow.Output;

        public double Read(Role role) => role switch
        {
            Role.AmmoniumOut => Probe(_ailment.Process.Drained ? 0 : _filter.AmmoniumOut, plant.Instruments[0].Noise!.Value),
            Role.AmmoniumIn => Probe(_ammonium.Output, 0.3),
            Role.WaterFlow => Meter(Flow),
            Role.AirFlow => Meter(_air),
            _ => throw new ArgumentOutOfRangeException(nameof(role)),
        };

        public double Own(int output) => OwnAir;

        public Truth Advance(ReadOnlySpan<double> applied, in Ailment ailment)
        {
            // As in the demo, each filter of a bank sees only a part of the sewer's swing.
            var (sewage, mean) = (plant._sewer.At(_time.TotalDays), ConstantInfluent.Bsm1.At(0));
            _flow.Advance(Period, MeanFlow * (1 + (0.2 * Math.Tanh(3 * ((sewage.Flow / mean.Flow) - 1)))));
            _ammonium.Advance(Period, MeanAmmonium * (1 + (0.2 * Math.Tanh(3 * ((sewage.Liquor.SNH / mean.Liquor.SNH) - 1)))));
            _ailment = ailment;
            _air = ailment.Delivers && !ailment.Process.Drained ? applied[0] : 0;
            _filter.Activity = ailment.Process.Activity;
            if (Washing && _time.Minutes == 0)
            {
                _filter.Wash();
            }

            for (var minute = 0; minute < Period.TotalMinutes && !Washing && !ailment.Process.Drained; minute++)
            {
                _filter.Advance(TimeSpan.FromMinutes(1), Flow, _air, _ammonium.Output);
            }

            _time += Period;
            return new Truth(_filter.AmmoniumOut, _air, _air);
        }

        private double Probe(double truth, double noise) => Math.Max(0, truth + (noise * _noise.NextNormal()));

        private double Meter(double truth) => truth * (1 + (0.005 * _noise.NextNormal()));
    }
}
