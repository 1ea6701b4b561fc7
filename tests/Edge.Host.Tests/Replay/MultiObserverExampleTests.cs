namespace Edge.Host.Tests.Replay;

public sealed class MultiObserverExampleTests
{
    [Theory]
    [InlineData]
    [InlineData("--map", "WaterFlow=q_in", "--map", "AirFlow=q_air", "--map", "Oxygen=do_meas", "--map", "SubstrateIn=ss_in", "--map", "BiomassIn=xbh_in")]
    public async Task Biomass_is_within_1_percent_over_the_last_six_days_from_a_start_30_percent_low(params string[] map)
    {
        using var folder = new ScratchFolder();
        var run = Repository.Reference("observer-run.csv");
        await Cli.Result(["replay", run, "--config", Repository.File("examples/multi-observer.json"), "--loop", "reactor", "--out", folder.File("out.csv"), .. map]);

        var replayed = new NumberTable(folder.File("out.csv"));
        double[] errors = [.. replayed["Biomass"].Zip(new NumberTable(run)["xbh_true"], (estimate, truth) => Math.Abs(estimate / truth - 1))];
        TestContext.Current.TestOutputHelper.WriteLine($"Worst error {errors[576..].Max():P2}");
        Assert.Equal(0.3, errors[0], 1e-9);
        Assert.All(errors[576..1152], error => Assert.InRange(error, 0, 0.01));
        Assert.Equal(0, replayed["OutsideDesign"].Sum());
    }
}
