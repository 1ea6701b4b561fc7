using Edge.Control.Aeration.Planning;
using Edge.Studies.Bsm1;
using Edge.Studies.Tests.Bsm1;

namespace Edge.Studies.Tests.Aeration;

/// <summary>The plan on simulated activated sludge. The explicit tests give the tables of docs/methods/lane-plan.md.</summary>
public class LanePlanStudies(ITestOutputHelper log)
{
    private static readonly double[] Tariff = [.. Enumerable.Range(0, 24).Select(hour => hour is >= 23 or < 6 ? 0.6 : hour is >= 16 and < 21 ? 2.5 : 1)];

    [Fact]
    public void A_swing_zone_a_tariff_and_a_peak_limit_each_do_their_part()
    {
        var plant = new StudyPlant(2) { Days = 12 };
        LaneScore Score(LaneSetup setup) => LaneRun.Of(plant, setup.For(plant)).Score;
        var plain = Score(new());
        Assert.InRange(Score(new() { Swing = 0.5 }).Air / plain.Air, 0.8, 0.97);
        Assert.InRange(Score(new() { Tariff = Tariff }).Cost(Tariff) / plain.Cost(Tariff), 0.9, 0.99);
        Assert.InRange(Score(new() { PeakLimit = 0.85 * plain.Peak }).Peak / plain.Peak, 0.5, 0.9);
    }

    [Fact]
    public void A_toxic_load_raises_the_capacity_alarm_within_a_day()
    {
        var (plant, quarter) = (StudyPlant.Random(4) with { Days = 13 }, 0);
        var run = LaneRun.Of(plant, new LaneSetup().For(plant), controlled =>
        {
            if (++quarter == 12 * LaneRun.QuartersADay)
            {
                Assert.DoesNotContain(PlanAlarms.CapacityLost.Cause, controlled.Edge.Alarms);
                controlled.Plant.Parameters = controlled.Plant.Parameters with { MuA = 0.6 * controlled.Plant.Parameters.MuA };
            }
        });
        Assert.Contains(PlanAlarms.CapacityLost.Cause, run.Alarms);
    }

    [Fact(Explicit = true)]
    public void Thirty_plants_that_played_no_part_in_development()
    {
        var rows = new List<(double Mean, double OverPi, double OverAny, double Nitrogen)>();
        for (ulong seed = 6001; rows.Count < 30; seed++)
        {
            var plant = StudyPlant.Random(seed);
            var rivals = new Rivals(plant, Path.Combine(Path.GetTempPath(), "edge-rivals"));
            var run = rivals.Play(new LaneSetup().For(plant));
            var (score, alarms) = (run.Score, string.Join(" ", run.Alarms.Select(cause => $"[{cause[..30]}]")));
            if (!rivals.CanReachTarget)
            {
                log.WriteLine($"{plant}: the DO's limits allow {rivals.Lowest:0.00} to {rivals.Highest:0.00}, and the plan gave {score.Ammonium:0.00} {alarms}");
                continue;
            }

            // A proportional rule holds no target: only hindsight can give it the bias that meets this mean.
            var each = rivals.Each(score.Ammonium);
            var (pi, any) = (each.Where(rival => rival.Rule.Kp == 0 || rival.Rule.Ki > 0).MinBy(rival => rival.Air), each.MinBy(rival => rival.Air));
            rows.Add((score.Ammonium / plant.Target, pi.SavedBy(score), any.SavedBy(score), score.Nitrogen - Math.Min(pi.Nitrogen, any.Nitrogen)));
            log.WriteLine($"{rows[^1].Mean:0.000} {rows[^1].OverPi:0.00} {rows[^1].OverAny:0.00} {rows[^1].Nitrogen:0.00} fixed {each[0].SavedBy(score):0.00}, {rivals.Lowest / plant.Target:0.00} at the highest DO: {plant} {alarms}");
        }

        log.WriteLine($"Saved against fixed DO or PI {rows.Average(row => row.OverPi):0.00} %, and with proportional rules too {rows.Average(row => row.OverAny):0.00} %");
        Assert.Multiple(
            () => Assert.All(rows, row => Assert.InRange(row.Mean, 0.9, 1.1)),
            () => Assert.All(rows, row => Assert.InRange(row.OverPi, -1, 100)),
            () => Assert.All(rows, row => Assert.InRange(row.Nitrogen, -5, 0.3)),
            () => Assert.InRange(rows.Average(row => row.OverPi), 0.5, 100));
    }

    [Theory(Explicit = true)]
    [InlineData(7001, 2)]
    [InlineData(7002, 2)]
    [InlineData(7003, 2)]
    [InlineData(7001, 3)]
    [InlineData(7002, 3)]
    [InlineData(7003, 3)]
    public void More_handles_on_the_benchmarks_tanks(ulong seed, double target)
    {
        var plant = new StudyPlant(seed) { Target = target };
        var rivals = new Rivals(plant);
        LaneScore Score(LaneSetup setup) => rivals.Play(setup.For(plant)).Score;
        var plain = Score(new());
        var limit = 0.85 * plain.WorstDay;
        var (swing, recycle, tariff, limited) = (Score(new() { Swing = 0.5 }), Score(new() { SetsRecycle = true }), Score(new() { Tariff = Tariff }), Score(new() { DailyLimit = limit }));
        var (rival, flatOut) = (rivals.Best(swing.Ammonium), rivals.Play(Strategy.Of(OxygenRule.Fixed(plant.MaxOxygen))).Score);
        var (pumped, paid) = (100 * (1 - ((recycle.Air + recycle.Pumping) / (plain.Air + plain.Pumping))), 100 * (1 - (tariff.Cost(Tariff) / plain.Cost(Tariff))));
        log.WriteLine($"swing {rival.SavedBy(swing):0.0} %, total N {swing.Nitrogen - rival.Nitrogen:+0.0;-0.0}; recycle {pumped:0.0} %, ammonium ×{recycle.Ammonium / plain.Ammonium:0.000}, total N {recycle.Nitrogen - plain.Nitrogen:+0.0;-0.0}");
        log.WriteLine($"tariff {paid:0.0} %, ammonium ×{tariff.Ammonium / plain.Ammonium:0.000}; limit {limit:0.00}, worst day {limited.WorstDay:0.00} ({flatOut.WorstDay:0.00} at the highest DO), air ×{limited.Air / plain.Air:0.000}");
        Assert.Multiple(
            () => Assert.InRange(rival.SavedBy(swing), 9, 100),
            () => Assert.InRange(pumped, 1, 100),
            () => Assert.InRange(paid, 2.5, 100),
            () => Assert.InRange(Math.Max(recycle.Ammonium, tariff.Ammonium) / plain.Ammonium, 0, 1.03),
            () => Assert.InRange(limited.WorstDay, 0, Math.Max(limit, flatOut.WorstDay)),
            () => Assert.InRange(limited.Air / plain.Air, 0, 1.1));
    }
}
