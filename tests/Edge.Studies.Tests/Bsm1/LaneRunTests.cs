using Edge.Studies.Bsm1;

namespace Edge.Studies.Tests.Bsm1;

public class LaneRunTests(ITestOutputHelper log)
{
    [Fact]
    public void The_quick_solver_scores_as_the_exact_one_does() => AssertAgrees(StudyPlant.Random(2) with { Days = 8 }, Strategy.Of(new OxygenRule(1.5, 0.5, 3, 2.2, Kp: 0.3, Ki: 0.25)));

    [Fact(Explicit = true)]
    public void It_does_so_on_four_plants_under_a_PI_and_under_the_plan()
    {
        foreach (var plant in Enumerable.Range(1, 4).Select(seed => StudyPlant.Random((ulong)seed)))
        {
            AssertAgrees(plant, Strategy.Of(new OxygenRule(1.5, 0.5, 3, plant.Target, Kp: 0.3, Ki: 0.25)));
            AssertAgrees(plant, new LaneSetup { Swing = plant.Seed % 2 == 0 ? 0.5 : null }.For(plant));
        }
    }

    [Fact]
    public void Random_plants_differ_in_all_that_a_law_is_not_told()
    {
        StudyPlant[] plants = [.. Enumerable.Range(1, 30).Select(seed => StudyPlant.Random((ulong)seed))];
        Predicate<StudyPlant>[] traits =
        [
            plant => plant.InletProbe, plant => plant.Variant.NightReturn > 0, plant => plant.StatedVolumes is null, plant => plant.FixedRecycle is null,
            plant => plant.OxygenAffinity > 0.8, plant => plant.Variant.Season.At(42) < 14, plant => plant.Variant.Season.At(56) < plant.Variant.Season.At(28) - 1,
        ];
        Assert.All(traits, trait => Assert.InRange(Array.FindAll(plants, trait).Length, 4, 26));
        Assert.InRange(plants.SelectMany(plant => (plant.StatedVolumes ?? []).Zip(plant.Variant.Volumes, (stated, real) => Math.Abs((stated / real) - 1))).Max(), 0.24, 0.251);
    }

    [Fact]
    public void A_score_weighs_ammonium_by_flow_and_air_by_the_hours_price()
    {
        // Two days: the second has three times the flow and twice the ammonium. Air is used only from 16:00 to 17:00.
        var score = new LaneScore([.. Enumerable.Range(0, 192).Select(i => new Quarter(i / 96.0, i < 96 ? 1 : 3, i < 96 ? 2 : 4, 0, 0, i % 96 / 4 == 16 ? 2400 : 0, 0, true))]);
        Assert.Equal((3.5, 4, 100), (score.Ammonium, score.WorstDay, score.Air));
        Assert.Equal(1600, score.Cost([.. Enumerable.Range(0, 24).Select(hour => (double)hour)]));
    }

    private void AssertAgrees(StudyPlant plant, Strategy strategy)
    {
        var (quick, exact) = (LaneRun.Of(plant, strategy).Score, LaneRun.Of(plant with { Quick = false }, strategy).Score);
        log.WriteLine($"{plant.Seed}, {strategy.Name}: air {(quick.Air / exact.Air) - 1:P2} (aim: 0.5 %), ammonium {(quick.Ammonium / exact.Ammonium) - 1:P2} (2 %), nitrogen {quick.Nitrogen - exact.Nitrogen:0.000}");
        Assert.Equal(exact.Air, quick.Air, 0.005 * exact.Air);
        Assert.Equal(exact.Ammonium, quick.Ammonium, 0.02 * exact.Ammonium);

        // A swing zone's nitrate hangs on a DO of a few tenths, which the quick solver follows least well.
        Assert.Equal(exact.Nitrogen, quick.Nitrogen, strategy.Tanks.Contains(2) ? 0.2 : 0.1);
    }
}
