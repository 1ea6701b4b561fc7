using System.Text.Json.Nodes;
using Edge.Control.Signals;
using Edge.Studies.Bsm1;

namespace Edge.Studies.Tests.Probes;

/// <summary>A lane whose ammonium probe gains 0.05 mg/L a day for six weeks. The air is that of weeks five and six.</summary>
public class LaneDriftTests
{
    private const int Healthy = 7;

    private const ulong FirstSeed = 501;

    [Fact]
    public void Samples_keep_the_air_near_that_of_a_true_probe() => Check(FirstSeed, plans: false);

    [Theory(Explicit = true)]
    [InlineData(false, 10)]
    [InlineData(true, 3)]
    public void So_they_do_on_many_seeds(bool plans, int seeds) => Assert.All(Enumerable.Range(0, seeds), i => Check(FirstSeed + (ulong)i, plans));

    private static void Check(ulong seed, bool plans)
    {
        var probe = new DriftingProbe(Role.AmmoniumOut, seed) { FromDay = Healthy, Offset = 0.05 };
        var healthy = new DriftingProbe(Role.AmmoniumOut, seed) { Sampled = false };
        var truth = Air(seed, plans, healthy);
        var (corrected, believed) = (Air(seed, plans, probe) / truth, Air(seed, plans, new DriftingProbe(Role.AmmoniumOut, seed) { FromDay = Healthy, Offset = 0.05, Sampled = false }) / truth);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"Seed {seed}, plan {plans}: air {corrected - 1:P1} more with samples (aim: within 4 %), {believed - 1:P1} without; alarm on day {probe.AlarmDay:0.0}; a true probe raised {string.Join(", ", healthy.Alarms.Select(alarm => alarm.Code).Distinct().DefaultIfEmpty("nothing"))}.");
        Assert.InRange(corrected, 0.96, 1.04);
        Assert.True(believed > 1.04, "The drift must matter.");
        Assert.InRange(probe.AlarmDay, 0, 42);
    }

    private static double Air(ulong seed, bool plans, DriftingProbe probe)
    {
        var plant = new StudyPlant(seed) { Days = Healthy + 42, Quick = true };
        var setup = new LaneSetup { Plans = plans, Edit = loop => loop["Inputs"]!["AmmoniumOut"]!["Lab"] = new JsonObject { ["MaxCorrection"] = 3, ["Lag"] = "00:05:00" } };
        var run = LaneRun.Of(plant, setup.For(plant), lane => lane.Edge!.BeforeCycle ??= loop => probe.Before(loop, lane.Plant.Tank(5).SNH));
        return run.Between(Healthy + 28, Healthy + 42).Air;
    }
}
