namespace Edge.Host.Tests.Forecast;

public sealed class ForecastCommandTests(ITestOutputHelper log)
{
    // The lowest RMSE, in mg N/L, of persistence, yesterday's value and two tuned ARX models (docs/forecast.md).
    private static readonly (string File, string From, string Horizon, double Baseline)[] Rows =
    [
        ("boulder_do_control", "2019-02-06T00:15Z", "1h", 0.41), ("boulder_do_control", "2019-02-06T00:15Z", "4h", 1.35),
        ("boulder_abac_spring", "2019-05-01T09:00Z", "1h", 0.46), ("boulder_abac_spring", "2019-05-01T09:00Z", "4h", 1.04),
        ("boulder_abac_autumn", "2019-10-04T22:00Z", "1h", 0.35), ("boulder_abac_autumn", "2019-10-04T22:00Z", "4h", 0.61),
        ("denver_south_ab4", "2019-03-12T19:45Z", "1h", 0.41), ("denver_south_ab4", "2019-03-12T19:45Z", "4h", 1.28),
    ];

    [Theory]
    [InlineData("")]
    [InlineData("q_water,nh4_in,air_z6,air_z7,do_z6,do_z7")]
    public async Task On_four_real_records_it_matches_the_best_baselines_beats_persistence_and_covers_nine_in_ten(string inputs)
    {
        var logRatio = 0.0;
        foreach (var (name, from, horizon, baseline) in Rows)
        {
            var file = Outside.Data($"plants/{name}.csv");
            var present = string.Join(',', inputs.Split(',').Intersect(File.ReadLines(file).First().Split(',')));
            var result = await Cli.Result("forecast", file, "--output", "nh4", "--inputs", present, "--horizon", horizon, "--score-from", from);
            var (rmse, persistence, coverage) = (result.GetProperty("rmse").GetDouble(), result.GetProperty("persistenceRmse").GetDouble(), result.GetProperty("coveragePercent").GetDouble());
            log.WriteLine($"{name} {horizon}: RMSE {rmse:0.00}, persistence {persistence:0.00}, coverage {coverage:0.0} %");

            Assert.True(rmse < persistence, $"{name} {horizon}");
            Assert.InRange(coverage, 85, 95);
            logRatio += Math.Log(rmse / baseline) / Rows.Length;
        }

        log.WriteLine($"Geometric mean of RMSE over the best baseline: {Math.Exp(logRatio):0.000}");
        Assert.InRange(Math.Exp(logRatio), 0, 1);
    }

    [Fact]
    public async Task Cutting_a_real_record_short_changes_no_earlier_forecast()
    {
        using var folder = new ScratchFolder();
        var lines = File.ReadAllLines(Outside.Data("plants/boulder_abac_spring.csv"));
        async Task<string[]> Forecasts(int rows)
        {
            File.WriteAllLines(folder.File("in.csv"), lines[..rows]);
            await Cli.Result("forecast", folder.File("in.csv"), "--output", "nh4", "--inputs", "q_water,do_z6", "--horizon", "4h", "--out", folder.File("out.csv"));
            return File.ReadAllLines(folder.File("out.csv"));
        }

        var whole = await Forecasts(lines.Length);
        foreach (var rows in new[] { 200, 1000, 1001, 1002, 3171 })
        {
            var cut = await Forecasts(rows);
            Assert.InRange(cut.Length, (rows / 3) - 6, whole.Length - 1);
            Assert.Equal(whole[..cut.Length], cut);
        }
    }

    [Fact]
    public async Task The_score_is_that_of_the_forecasts_written_each_stamped_when_it_was_made()
    {
        using var folder = new ScratchFolder();
        var input = Repository.Reference("lpv-nitrification-identification.csv");

        var result = await Cli.Result("forecast", input, "--output", "NH4_out", "--horizon", "1h30min", "--out", folder.File("out.csv"), "--report", folder.File("page.html"));

        var (written, record) = (new NumberTable(folder.File("out.csv")), new NumberTable(input));
        var (truth, forecast) = (record["nh4_out"][^written.Rows..], written["forecast"]);
        Assert.Equal(record.Text("time")[^written.Rows..], written.Text("time"));
        var first = Array.IndexOf(written.Text("time"), result.GetProperty("scoredFrom").GetString());
        double Rmse(double[] guess) => Math.Sqrt(Enumerable.Range(first, truth.Length - first - 6).Average(i => Math.Pow(guess[i] - truth[i + 6], 2)));
        Assert.Equal(Rmse(forecast), result.GetProperty("rmse").GetDouble(), 1e-9);
        Assert.Equal(Rmse(truth), result.GetProperty("persistenceRmse").GetDouble(), 1e-9);
        Assert.Contains(result.GetProperty("verdict").GetString(), File.ReadAllText(folder.File("page.html")));
    }

    [Theory]
    [InlineData("nh4", "7h", "up to 6 hours")]
    [InlineData("nh4", "soon", "such as 15min")]
    [InlineData("nh3", "1h", "do_setpoint, q_water, nh4")]
    public async Task A_wrong_call_says_what_would_be_right(string output, string horizon, string remedy)
    {
        var call = await Cli.Run("forecast", Repository.Reference("exports/clean.csv"), "--output", output, "--horizon", horizon);
        Assert.Equal(2, call.ExitCode);
        Assert.Contains(remedy, call.Error);
    }

    [Fact]
    public async Task Half_a_day_gets_no_verdict() => Assert.StartsWith(
        "Too few", (await Cli.Result("forecast", Repository.Reference("exports/clean.csv"), "--output", "nh4")).GetProperty("verdict").GetString());
}
