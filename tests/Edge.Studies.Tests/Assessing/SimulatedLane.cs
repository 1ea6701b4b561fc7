using Edge.Historian.Exports;
using Edge.Service.Configuration;
using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;
using Edge.Simulator.Instruments;
using Edge.Simulator.Numerics;
using Edge.Studies.Assessing;
using Edge.Studies.Bsm1;
using Edge.Studies.Replay;

namespace Edge.Studies.Tests.Assessing;

/// <summary>
/// A random ASM1 lane under its own control, with the export that its historian would give. Its sewage, heterotrophs and nitrifiers
/// differ from the benchmark's, so that no constant of the assessment is right for it.
/// </summary>
internal sealed class SimulatedLane
{
    private const int MinutesARow = 5;

    private readonly Bsm1Plant _start;
    private readonly IInfluent _influent;

    /// <param name="seed">Odd ones have an ammonium PI, and even ones a fixed DO. Every other pair has an inlet probe.</param>
    public SimulatedLane(ulong seed)
    {
        var random = SplitMix64.For(seed, nameof(SimulatedLane));
        double Between(double low, double high) => double.Lerp(low, high, random.NextUniform());

        var plant = StudyPlant.Random(seed);
        var sewage = new Sewage(new GeneratedInfluent(seed, rain: false) { Peaks = plant.Peaks }, Between(0.85, 1.15));
        Plant = plant with { DryWeather = sewage, InletProbe = seed % 4 < 2 };
        (_start, _influent) = (Plant.Start(), Plant.Influent());
        _start.Parameters = _start.Parameters with
        {
            KNH = Between(0.6, 1.2),
            KOH = Between(0.1, 0.3),
            EtaG = Between(0.6, 0.9),
            EtaH = Between(0.5, 0.9),
        };
        Rule = seed % 2 == 0
            ? OxygenRule.Fixed(Between(1, 2.5))
            : new OxygenRule(1.5, Between(0.5, 1), 3, Plant.Target * Between(0.4, 1.1), Between(0.2, 0.8), Between(0.5, 3));
    }

    /// <summary>A lane that is chosen, not drawn.</summary>
    public SimulatedLane(StudyPlant plant, OxygenRule rule) => (Plant, Rule, _start, _influent) = (plant, rule, plant.Start(), plant.Influent());

    public StudyPlant Plant { get; private set; }

    public OxygenRule Rule { get; }

    public LaneSetup Setup { get; init; } = new();

    public ConfiguredLoop Loop => EdgeConfiguration.Parse(Setup.Json(Plant)).Loops.Single();

    /// <summary>The second half of the plant's days under its own control, with what it truly used in them, kWh/d.</summary>
    public (PlantRecord Record, double Air) Export()
    {
        var lane = _start.Clone();
        var controlled = new ControlledPlant(lane, Strategy.Of(Rule), Plant.Seed, Plant.FixedRecycle is not null);
        var half = TimeSpan.FromDays(Plant.Days / 2);
        controlled.Run(half, _influent, default);

        (string Name, SensorClass Kind, Func<double> Truth)[] all =
        [
            ("AmmoniumOut", SensorClass.B0(20), () => lane.Tank(Plant.ProbeTank).SNH),
            ("AmmoniumIn", SensorClass.B0(50), () => lane.Feed.Liquor.SNH),
            ("WaterFlow", SensorClass.A(100_000) with { Noise = 500 }, () => lane.Feed.Flow),
            ("RecycleFlow", SensorClass.A(100_000) with { Noise = 500 }, () => lane.Handles.InternalRecycle),
            ("Applied", SensorClass.A(10), () => lane.Tank(5).SO),
            ("Power", SensorClass.Ideal, () => PlantSample.AerationOf(lane) / 24),
        ];
        var probes = all.Where(probe => Plant.InletProbe || probe.Name != "AmmoniumIn").ToArray();
        var sensors = Array.ConvertAll(probes, probe => new Sensor(probe.Kind, probe.Truth(), SplitMix64.For(Plant.Seed, $"export {probe.Name}")));
        var rows = (int)half.TotalMinutes / MinutesARow;
        var columns = Array.ConvertAll(probes, probe => new RecordColumn(probe.Name, null, new double[rows]));
        var before = controlled.AerationEnergy;
        for (var minute = 0; minute < rows * MinutesARow; minute++)
        {
            controlled.Run(TimeSpan.FromMinutes(1), _influent, default);
            for (var i = 0; i < probes.Length; i++)
            {
                columns[i].Values[minute / MinutesARow] += sensors[i].Advance(TimeSpan.FromMinutes(1), probes[i].Truth()) / MinutesARow;
            }
        }

        DateTime[] times = [.. Enumerable.Range(1, rows).Select(row => DateTime.UnixEpoch.AddYears(55).AddMinutes(MinutesARow * row))];
        return (new PlantRecord($"lane {Plant.Seed}", times, columns), (controlled.AerationEnergy - before) / half.TotalDays);
    }

    /// <summary>The same lane and influent with Edge in control from the first day. Its score is that of the export's days.</summary>
    public LaneRun UnderEdge() => LaneRun.Of(Plant, _start, _influent, Setup.For(Plant));

    /// <summary>Lowers the target to 70 % of what the lane's own control leaves. Null where that is under 1 mg N/L.</summary>
    public SimulatedLane Missing()
    {
        var own = LaneRun.Of(Plant, _start, _influent, Strategy.Of(Rule)).Score.Ammonium;
        Plant = Plant with { Target = Math.Round(0.7 * own, 1) };
        return Plant.Target < 1 ? null : this;
    }

    /// <summary>Assesses an export whose columns are named as their roles.</summary>
    public Assessment Assess(PlantRecord export)
    {
        var roles = RecordReplay.Roles(Loop.Options).ToList();
        var columns = export.Columns.Where(column => roles.Contains(column.Name)).ToDictionary(column => column.Name);
        return new Assessment(Loop, export, columns, _ => { }, withTable: false, CancellationToken.None);
    }

    public override string ToString() => $"{(Rule.Kp > 0 ? "PI" : Rule)}, {Plant}";

    /// <param name="usual">The benchmark's sewage.</param>
    /// <param name="carbon">Multiplies its degradable matter.</param>
    private sealed class Sewage(IInfluent usual, double carbon) : IInfluent
    {
        public Wastewater At(double day)
        {
            var water = usual.At(day);
            return water with { Liquor = water.Liquor with { SS = carbon * water.Liquor.SS, XS = carbon * water.Liquor.XS } };
        }
    }
}
