using Edge.Estimators.Lane;
using Edge.Service.Configuration;
using Edge.Studies.Assessing;
using Edge.Studies.Bsm1;
using Edge.Studies.Operation;

namespace Edge.Studies.Tests.Assessing;

/// <summary>Two days at 100 kW and an ammonium of 2, against outcomes that are made by hand.</summary>
public class ConclusionTests
{
    [Theory]
    [InlineData(3, 20, 3, "Edge would likely save 20 % of the air (15 to 25 %), worth about 35,000 EUR a year at 0.2 EUR a kWh, and the mean ammonium would rise from 2.0 to 3.0 mg N/L.")]
    [InlineData(2, 1, 2, "This lane is already frugal: Edge would likely save 1 % of the air (from 4 % more to 6 % less), and the mean ammonium would stay at 2.0 mg N/L.")]
    [InlineData(1, -20, 1, "This lane misses its target of 1 mg N/L today: Edge would likely take 20 % more air (12 to 28 % more), costing about 35,000 EUR a year at 0.2 EUR a kWh, and the mean ammonium would fall from 2.0 to 1.0 mg N/L.")]
    public void The_first_sentence_gives_the_saving_its_worth_and_the_ammonium(double target, double saving, double ammonium, string sentence) =>
        Assert.Equal(sentence, Conclude(target, saving, ammonium).Sentence);

    [Fact]
    public void It_never_hides_a_limit_that_is_passed_or_a_target_that_is_missed()
    {
        Assert.EndsWith("passing the daily limit on 2 days in place of 0.", Conclude(3, 20, 3, new(Daily: 2.5, Peak: 8)).Sentence);
        Assert.EndsWith("to 1.6 mg N/L, which is above the target.", Conclude(1, -20, 1.6).Sentence);
    }

    [Theory]
    [InlineData(20, 4)]
    [InlineData(5, 9)]
    [InlineData(2, null)]
    [InlineData(-20, null)]
    public void A_small_saving_needs_a_long_trial(double saving, int? weeks) => Assert.Equal(weeks, Conclude(3, saving, 3).WeeksOfTrial);

    [Fact]
    public void Under_a_tariff_air_that_moves_to_cheap_hours_saves_money()
    {
        // On the plant's clock, the afternoon costs three times as much as the morning. All the air moves to the morning.
        var record = Record(new() { Tariff = [.. Enumerable.Range(0, 24).Select(hour => hour < 12 ? 1.0 : 3)] }, "Etc/GMT-2");
        double[] mornings = [.. record.Quarters.Select(quarter => quarter.Time.AddHours(2).AddMinutes(-1).Hour < 12 ? 2.0 : 0)];
        var projection = new Projection(2, Steady(record, 0, 2), new Outcome(record, record.Quarters, mornings));

        Assert.Equal(0, projection.Saving, 1e-9);
        Assert.Equal(365 * 2400 * 0.2 / 2, new Worth(record, 0.2, null).YearlyMoney(projection), 1e-6);
    }

    [Fact]
    public void The_price_of_a_kWh_is_doubted_where_only_air_is_measured()
    {
        var record = Record(new());
        record = record with { Quarters = [.. record.Quarters.Select(quarter => quarter with { Power = double.NaN, Air = 4000 })] };

        Assert.Contains("very high", new Worth(record, 0.2, null).Warning);
        Assert.Null(new Worth(record, 0.005, null).Warning);
    }

    private static Conclusion Conclude(double target, double saving, double ammonium, OutletLimits limits = null)
    {
        var record = Record(new());
        Projection At(double percent) => new(target, Steady(record, 0, 2), Steady(record, percent, ammonium));
        var estimate = new Estimate(At(saving), [At(saving - 3), At(saving + 3)], At(saving).After, []);
        return new Conclusion(estimate, new Worth(record, 0.2, "EUR"), limits ?? new(null, null));
    }

    private static Outcome Steady(LaneRecord record, double saving, double ammonium) => new(
        record, [.. record.Quarters.Select(quarter => quarter with { Ammonium = ammonium })], [.. record.Quarters.Select(_ => 1 - (saving / 100))]);

    private static LaneRecord Record(LaneSetup setup, string zone = null)
    {
        var loop = EdgeConfiguration.Parse(setup.Json(new StudyPlant(1))).Loops.Single();
        loop.Options.TimeZone = zone;
        RecordedQuarter Quarter(int row) =>
            new(DateTime.UnixEpoch.AddMinutes(15 * row), new LaneFlows(18_000, 0, 18_000), [2, 2, 2], Counts: true) { Ammonium = 2, Power = 100 };
        return new LaneRecord(DrawnLane.Of(loop.Create()), [.. Enumerable.Range(1, 2 * LaneRow.PerDay).Select(Quarter)]);
    }
}
