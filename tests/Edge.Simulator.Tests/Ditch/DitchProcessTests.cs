using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Ditch;

namespace Edge.Simulator.Tests.Ditch;

public class DitchProcessTests
{
    [Theory]
    [InlineData(0, 0.25)]
    [InlineData(1, 1)]
    [InlineData(2, 0.25)]
    public void The_step_of_a_minute_is_within_a_few_percent_of_one_of_five_seconds(int layout, double leastSpeed)
    {
        var design = new DitchDesign { Layout = (DitchLayout)layout, LeastSpeed = leastSpeed };
        var (coarse, middle, fine) = (Play(design, 60), Play(design, 20), Play(design, 5));
        TestContext.Current.TestOutputHelper!.WriteLine($"{coarse} {middle} {fine}");

        Assert.InRange(coarse.Ammonium / fine.Ammonium, 0.95, 1.05);
        Assert.InRange(coarse.Nitrate - fine.Nitrate, -0.3, 0.3);
        Assert.InRange(coarse.Power / fine.Power, 0.98, 1.02);
        Assert.True(Error(middle) < Error(coarse));

        double Error((double Ammonium, double Nitrate, double Power) means) =>
            Math.Abs((means.Ammonium / fine.Ammonium) - 1) + Math.Abs((means.Nitrate / fine.Nitrate) - 1) + Math.Abs((means.Power / fine.Power) - 1);
    }

    [Fact]
    public void Under_steady_air_one_tank_settles_where_the_Runge_Kutta_tank_does()
    {
        var design = new DitchDesign { Layout = DitchLayout.OneTank, LeastSpeed = 1, BlowerSize = 1.3 };
        var feed = new DitchInfluent(design).At(0.3) with { Flow = DitchDesign.Flow };
        var process = new DitchProcess(design);
        for (var minute = 0; minute < 200 * 1440; minute++)
        {
            process.Advance(DitchProcess.LongestStep, feed, 2);
        }

        // kWh/d = 8·V·KLa/1800
        var tank = new Asm1Tank(design.Volume, process.Outlet)
        {
            Parameters = design.Sludge,
            Kla = 24 * process.Power * 1800 / (8 * design.Volume),
            SolidsLoss = design.RetentionHours / 24 / design.SludgeAgeDays,
        };
        tank.Advance(TimeSpan.FromDays(5), feed);

        Assert.InRange(process.Outlet.SO, 0.3, 6);
        Assert.Equal(tank.Contents.SO, process.Outlet.SO, 0.01);
        Assert.Equal(tank.Contents.SNH, process.Outlet.SNH, 0.01);
        Assert.Equal(tank.Contents.SNO, process.Outlet.SNO, 0.05);
    }

    [Fact]
    public void The_influent_has_the_drawn_flow_nitrogen_and_carbon_in_dry_weather()
    {
        var design = DitchDesign.Draw(7) with { DaysBetweenRains = 1e9 };
        var influent = new DitchInfluent(design);
        var feeds = Enumerable.Range(0, 24 * 364).Select(hour => influent.At(hour / 24.0)).ToList();
        double Mean(Func<Liquor, double> part) => feeds.Sum(feed => feed.Flow * part(feed.Liquor)) / feeds.Sum(feed => feed.Flow);
        var tkn = Mean(z => z.SNH + z.SND + z.XND + (0.08 * z.XBH) + (0.06 * z.XI));

        Assert.InRange(feeds.Average(feed => feed.Flow) / DitchDesign.Flow, 0.96, 1.04);
        Assert.InRange(tkn / design.Tkn, 0.95, 1.05);
        Assert.InRange(Mean(z => z.Cod) / tkn / design.CodPerTkn, 0.95, 1.05);
    }

    /// <returns>The means of four days on a timer.</returns>
    private static (double Ammonium, double Nitrate, double Power) Play(DitchDesign design, int seconds)
    {
        var (process, influent) = (new DitchProcess(design), new DitchInfluent(design));
        var (ammonium, nitrate, power) = (0.0, 0.0, 0.0);
        var steps = 4 * 86400 / seconds;
        for (var minute = 0; minute < 4 * 1440; minute++)
        {
            var feed = influent.At(minute / 1440.0);
            for (var second = 0; second < 60; second += seconds)
            {
                process.Advance(TimeSpan.FromSeconds(seconds), feed, minute % 120 < 70 ? 1 : 0);
                (ammonium, nitrate, power) = (ammonium + process.Outlet.SNH, nitrate + process.Outlet.SNO, power + process.Power);
            }
        }

        return (ammonium / steps, nitrate / steps, power / steps);
    }
}
