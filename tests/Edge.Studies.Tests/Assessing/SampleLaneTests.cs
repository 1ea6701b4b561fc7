using Edge.Studies.Bsm1;

namespace Edge.Studies.Tests.Assessing;

/// <summary>examples/lane.csv, from which docs/your-history.md starts.</summary>
public class SampleLaneTests(ITestOutputHelper log)
{
    /// <summary>BSM1's tanks in mild weather under a fixed DO, as 15-minute means. What Edge really saves there is printed.</summary>
    [Fact(Explicit = true)]
    public void The_simulator_writes_the_sample_anew()
    {
        var lane = new SimulatedLane(new StudyPlant(8001) { FixedRecycle = 36_000, Load = 0.9, Target = 2.5 }, OxygenRule.Fixed(2));
        var (export, air) = lane.Export();
        var rows = export.Resample(TimeSpan.FromMinutes(15));
        (string Head, string Role, double Factor, string Format)[] columns =
        [
            ("flow [m3/h]", "WaterFlow", 1 / 24.0, "0"), ("nh4_in [mg/L]", "AmmoniumIn", 1, "0.0"), ("nh4_out [mg/L]", "AmmoniumOut", 1, "0.00"),
            ("do [mg/L]", "Applied", 1, "0.000"), ("blower_power [kW]", "Power", 1, "0.0"),
        ];
        string Line(DateTime time, int row) =>
            $"{time:s}Z,{string.Join(',', columns.Select(c => (c.Factor * rows.Column(c.Role).Values[row]).ToString(c.Format, null)))}\n";

        File.WriteAllText(
            Repository.File("examples/lane.csv"),
            $"time,{string.Join(',', columns.Select(c => c.Head))}\n{string.Concat(rows.Times.Select(Line))}");
        var score = lane.UnderEdge().Score;
        log.WriteLine($"Edge saves {100 * (1 - (score.Air / air)):0.0} %: {score}");
        Assert.Equal(28 * 96, rows.Rows);
    }
}
