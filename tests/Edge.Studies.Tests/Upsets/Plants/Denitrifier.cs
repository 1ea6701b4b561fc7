using Edge.Control.Loops;
using Edge.Control.Methanol;
using Edge.Control.Signals;
using Edge.Studies.Denitrification;

namespace Edge.Studies.Tests.Upsets.Plants;

/// <summary>A denitrifying filter with a random choice of analysers. On its own the PLC doses for the mean inlet, paced by the flow meter.</summary>
internal sealed class Denitrifier : UpsetPlant
{
    private readonly IDenitrifierScenario _scenario;
    private readonly bool _bedModel;

    public Denitrifier(IDenitrifierScenario scenario)
    {
        var dice = new Dice(scenario.Seed, nameof(Denitrifier));
        var (nox, nitrite) = (new Instrument(Role.NOxOut, 30, 2, Noise: 0.06), new Instrument(Role.NitriteOut, 5, 0.8, Noise: 0.03));
        var outlet = dice.Pick<Instrument[]>([nox], [nitrite], [nitrite, new(Role.NitrateOut, 30, 1, Noise: 0.06)]);
        _scenario = scenario;
        Target = outlet[0].Usual;
        Instruments =
        [
            .. outlet,
            new(Role.WaterFlow, 3 * MeanFlow, MeanFlow),
            new(Role.NitrateIn, 50, scenario.MeanNitrate, Noise: 0.15),
            .. dice.OneIn(2) ? [new(Role.Dose, 2 * Highest, Highest / 4)] : Array.Empty<Instrument>(),
        ];
        _bedModel = dice.OneIn(4);
    }

    public override double Target { get; }

    public override IReadOnlyList<Instrument> Instruments { get; }

    public override double Highest => _scenario.Pump.Max!.Value;

    public override bool Denitrifies => true;

    private double MeanFlow => _scenario.MeanVelocity * _scenario.BedArea;

    public override LoopOptions Options()
    {
        var tuning = DenitrifierStrategies.Tuning(_bedModel ? DenitrifierStrategy.Edge : DenitrifierStrategy.Default, _scenario);
        var options = DenitrifierStrategies.Loop(tuning, Target, _scenario);
        options.Inputs = Instruments.ToDictionary(
            one => one.Role, one => new InputOptions { Unit = one.Role switch { Role.WaterFlow => "m3/h", Role.Dose => "kg/h", _ => null } });
        return WithRanges(options, _scenario.Seed);
    }

    public override IPlantUnderWay Start(ControlLoop loop) => new UnderWay(_scenario, ((MethanolTuning)loop.Options.Tuning!).Carbon);

    public override bool PlcReads(Role role) => role == Role.WaterFlow;

    public override string ToString() =>
        $"seed {_scenario.Seed}, {string.Join(" ", Instruments.Select(one => one.Role))}{(_bedModel ? ", bed model" : "")}";

    private sealed class UnderWay(IDenitrifierScenario scenario, Carbon source) : IPlantUnderWay
    {
        private readonly IDenitrifierPlant _filter = scenario.Start();
        private Ailment _ailment = Ailment.None;

        // kg/h.
        private double _pumped = source.ToPumpRate(source.Demand * scenario.MeanNitrate, scenario.MeanVelocity * scenario.BedArea);

        public bool Washing => DenitrifierScenario.IsWashing(_filter.Sample);

        public double Read(Role role) => role switch
        {
            Role.WaterFlow => _filter.Readings.Flow,
            Role.NitrateIn => _filter.Readings.NitrateIn,
            Role.Dose => _filter.PumpShare * _pumped,
            _ when _ailment.Process.Drained => 0,
            Role.NitrateOut => _filter.Readings.NitrateOut,
            Role.NitriteOut => _filter.Readings.NitriteOut,
            Role.NOxOut => _filter.Readings.NOxOut,
            _ => throw new ArgumentOutOfRangeException(nameof(role)),
        };

        public double Own(int output)
        {
            var flow = _filter.Readings.Flow;
            var dose = (source.Demand * (scenario.MeanNitrate - 1)) + Carbon.ForOxygen;
            return source.ToPumpRate(dose, _ailment.Liar == Role.WaterFlow ? Math.Clamp(_ailment.Lie.Of(flow), 0, 3 * flow) : flow);
        }

        public Truth Advance(ReadOnlySpan<double> applied, in Ailment ailment)
        {
            var flow = _filter.Readings.Flow;
            var stood = !_ailment.Process.Flows;
            _ailment = ailment;
            _pumped = ailment.Delivers ? applied[0] : 0;
            var dose = flow > 0 ? source.FromPumpRate(_pumped, flow) : 0;
            _filter.Trouble = ailment.Process;
            _filter.Advance(dose);

            // Carbon that is pumped into standing water leaves with the first flow, all at once.
            var left = !stood ? _filter.Outlet.Carbon : _pumped > 0 ? double.PositiveInfinity : 0;
            return new Truth(_filter.Outlet.Nitrate + _filter.Outlet.Nitrite, dose, _pumped, left);
        }
    }
}
