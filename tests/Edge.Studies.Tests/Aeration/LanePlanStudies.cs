using Edge.Control.Aeration.Planning;
using Edge.Studies.Bsm1;
using Edge.Studies.Tests.Bsm1;

namespace Edge.Studies.Tests.Aeration;

/// <summary>The plan on simulated activated sludge. The explicit tests give the tables of docs/methods/lane-plan.md.</summary>
public class LanePlanStudies(ITestOutputHelper log)
{
    private static readonly double[] Tariff = [.. Enumerable.Range(0, 24).Select(hour => hour is >= 23 or < 6 ? 0.6 : hour is >= 16 and < 21 ? 2.5 : 1)];
    private static readonly string KeptRuns = Path.Combine(Path.GetTempPath(), "edge-rivals");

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
        List<Row> rows = [];
        for (ulong seed = 6001; rows.Count < 30; seed++)
        {
            if (Compare(StudyPlant.Random(seed)) is { } row)
            {
                rows.Add(row);
                Assert.InRange(row.Mean, 0.92, 1.2);
                Assert.InRange(row.OverPi, -2.2, 100);
                Assert.InRange(row.Nitrogen, -5, 0.2);
            }
        }

        var (held, cheap) = (rows.Count(row => row.Mean is >= 0.9 and <= 1.1), rows.Count(row => row.OverPi >= -1));
        log.WriteLine($"Within a tenth of the target: {held} (aim: 30). Never over 1 % more air than a fixed DO or PI: {cheap} (aim: 30).");
        log.WriteLine($"Saved against a fixed DO or PI: {rows.Average(row => row.OverPi):0.00} % (aim: 0.5 %).");
        log.WriteLine($"With proportional rules too: {rows.Average(row => row.OverAny):0.00} %. Against a fixed DO: {rows.Average(row => row.OverFixed):0.00} %.");
        Assert.Multiple(
            () => Assert.InRange(held, 27, 30),
            () => Assert.InRange(cheap, 27, 30),
            () => Assert.InRange(rows.Average(row => row.OverPi), 0.3, 100));
    }

    /// <summary>The last three numbers are today's savings in per cent, and each may fall by half a point.</summary>
    [Theory(Explicit = true)]
    [InlineData(7001, 2, 14.2, 3.0, 1.5)]
    [InlineData(7002, 2, 7.9, 1.2, 2.6)]
    [InlineData(7003, 2, 13.8, 3.7, 1.7)]
    [InlineData(7001, 3, 6.9, 2.1, 3.0)]
    [InlineData(7002, 3, 3.1, 0.9, 4.0)]
    [InlineData(7003, 3, 6.4, 1.8, 3.3)]
    public void More_handles_on_the_benchmarks_tanks(ulong seed, double target, double bySwing, double byRecycle, double byTariff)
    {
        var plant = new StudyPlant(seed) { Target = target };
        var rivals = new Rivals(plant, KeptRuns);
        LaneScore Score(LaneSetup setup) => rivals.Play(setup.For(plant)).Score;
        var plain = Score(new());

        var tariff = Score(new() { Tariff = Tariff });
        var paid = 100 * (1 - (tariff.Cost(Tariff) / plain.Cost(Tariff)));
        log.WriteLine($"{seed} at {target}: a tariff saves {paid:0.0} % (aim: 2.5 %), ammonium ×{tariff.Ammonium / plain.Ammonium:0.000}");
        Assert.InRange(paid, byTariff - 0.5, 100);

        var recycle = Score(new() { SetsRecycle = true });
        var pumped = 100 * (1 - ((recycle.Air + recycle.Pumping) / (plain.Air + plain.Pumping)));
        log.WriteLine($"  the recycle saves {pumped:0.0} % (aim: 1 %), ammonium ×{recycle.Ammonium / plain.Ammonium:0.000}");
        Assert.InRange(pumped, byRecycle - 0.5, 100);

        var swing = Score(new() { Swing = 0.5 });
        var rival = rivals.Best(swing.Ammonium);
        log.WriteLine($"  a swing zone saves {rival.SavedBy(swing):0.0} % (aim: 9 %), total N {swing.Nitrogen - rival.Nitrogen:+0.0;-0.0}");
        Assert.InRange(rival.SavedBy(swing), bySwing - 0.5, 100);

        var limit = 0.85 * plain.WorstDay;
        var (limited, flatOut) = (Score(new() { DailyLimit = limit }), rivals.Play(Strategy.Of(OxygenRule.Fixed(plant.MaxOxygen))).Score);
        log.WriteLine(
            $"  the worst day is {limited.WorstDay:0.00} (aim: the limit of {limit:0.00}, or else the highest DO's {flatOut.WorstDay:0.00}), "
            + $"air ×{limited.Air / plain.Air:0.000}");
        Assert.Multiple(
            () => Assert.InRange(Math.Max(recycle.Ammonium, tariff.Ammonium) / plain.Ammonium, 0, 1.03),
            () => Assert.InRange(limited.WorstDay / Math.Max(limit, flatOut.WorstDay), 0, 1.1),
            () => Assert.InRange(limited.Air / plain.Air, 0, 1.1));
    }

    /// <returns>Null where the DO's limits cannot give the target.</returns>
    private Row Compare(StudyPlant plant)
    {
        var rivals = new Rivals(plant, KeptRuns);
        var run = rivals.Play(new LaneSetup().For(plant));
        var (score, alarms) = (run.Score, string.Join(" ", run.Alarms.Select(cause => $"[{cause[..Math.Min(cause.Length, 60)]}]")));
        if (!rivals.CanReachTarget)
        {
            log.WriteLine($"{plant}: the DO's limits allow {rivals.Lowest:0.00} to {rivals.Highest:0.00}, and the plan gave {score.Ammonium:0.00}");
            return null;
        }

        // A proportional rule holds no target: only hindsight can give it the bias that meets this mean.
        var each = rivals.Each(score.Ammonium);
        var pi = each.Where(rival => rival.Rule.Kp == 0 || rival.Rule.Ki > 0).MinBy(rival => rival.Air);
        var any = each.MinBy(rival => rival.Air);
        var nitrogen = score.Nitrogen - Math.Min(pi.Nitrogen, any.Nitrogen);
        var row = new Row(score.Ammonium / plant.Target, pi.SavedBy(score), any.SavedBy(score), each[0].SavedBy(score), nitrogen);
        log.WriteLine($"{row.Mean:0.000} {row.OverPi:0.00} {row.OverAny:0.00} {row.OverFixed:0.00} {row.Nitrogen:0.00}: {plant} {alarms}");
        return row;
    }

    /// <summary>The mean ammonium over the target, the per cent of air saved against three kinds of rival, and the added nitrogen.</summary>
    private sealed record Row(double Mean, double OverPi, double OverAny, double OverFixed, double Nitrogen);
}
