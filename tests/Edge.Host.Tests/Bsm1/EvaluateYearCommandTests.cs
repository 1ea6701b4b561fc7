namespace Edge.Host.Tests.Bsm1;

public sealed class EvaluateYearCommandTests(ITestOutputHelper log) : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>Then come today's least saving, and bounds on the months that miss by over a tenth and on the highest month over the target.</summary>
    [Theory(Explicit = true)]
    [InlineData(801, 3, 23.3, 1, 1.1)]
    [InlineData(802, 3, 23.3, 1, 1.1)]
    [InlineData(803, 3, 23.3, 1, 1.1)]
    [InlineData(801, 1.5, 17.5, 3, 1.15)]
    [InlineData(802, 1.5, 17.5, 3, 1.15)]
    [InlineData(803, 1.5, 17.5, 3, 1.15)]
    public async Task The_plan_saves_about_a_fifth_of_the_air_of_DO_2_and_holds_its_target_in_most_months(
        int seed, double target, double saving, int missed, double highest)
    {
        var call = await Cli.Run("evaluate", "year", "--seed", $"{seed}", "--target", $"{target}", "--json");
        double Of(string field) => call.Json.GetProperty(field).GetDouble();
        var months = call.Json.GetProperty("months").EnumerateArray().Where(month => month.GetProperty("lowestAmmonium").GetDouble() <= target);
        var worst = months.Max(month => month.GetProperty("ammonium").GetDouble()) / target;
        log.WriteLine($"{call.Error}The highest month that could meet the target is at {worst:0.00} of it. The aim is every month within a tenth.");

        Assert.InRange(Of("aerationSavingPercent"), saving - 0.7, 30);
        Assert.InRange(Of("monthsReachable") - Of("monthsMet"), 0, missed);
        Assert.InRange(worst, 0.9, highest);
    }

    [Fact]
    public async Task Tanks_too_small_for_the_winter_are_reported_month_by_month()
    {
        var report = _folder.File("year.html");
        var year = await Cli.Result("evaluate", "year", "--size", "1.1", "--report", report, "--config", Config("""
            "SamplePeriod": "00:15:00", "Target": 3, "Inputs": { "AmmoniumOut": {} }, "Output": { "Min": 0.5, "Max": 2 }
            """));

        var months = year.GetProperty("months").EnumerateArray().ToDictionary(month => month.GetProperty("name").GetString());
        double Of(string month, string field) => months[month].GetProperty(field).GetDouble();
        Assert.Equal(12, months.Count);
        Assert.Equal((11, 20), (Math.Round(Of("February", "temperature")), Math.Round(Of("August", "temperature"))));
        Assert.InRange(Of("February", "lowestAmmonium"), 4, 40);
        Assert.InRange(Of("February", "aerationSavingPercent"), 0, 3);
        Assert.InRange(Of("August", "aerationSavingPercent"), 10, 40);
        Assert.InRange(year.GetProperty("monthsReachable").GetInt32(), 3, 9);
        Assert.Contains("out of reach", File.ReadAllText(report));
        Assert.Matches(@"simulated lane under BSM1.{1,5}s load[^.]* \d+\.\d % less aeration energy than a fixed DO of 2", File.ReadAllText(report));
    }

    [Fact]
    public async Task A_wrong_call_names_its_cause()
    {
        var city = Config("""
            "Inputs": { "AmmoniumOut": {}, "WaterFlow": { "Unit": "m3/h" } }, "Output": { "Min": 0.5, "Max": 3 },
            "Tuning": { "Tanks": [ { "Volume": 9000 }, { "Volume": 9000 }, { "Volume": 9000 }, { "Volume": 9000 }, { "Volume": 9000, "Zone": "Output" } ] }
            """);
        (string[] Flags, string Message)[] calls =
        [
            (["--coldest", "52", "--warmest", "68"], "5 to 25 °C"),
            (["--coldest", "NaN"], "--coldest is 'NaN'. Write a number"),
            (["--size", "0"], "--size is 0"),
            (["--target", "2", "--config", city], "does not go with --config"),
            (["--loop", "lane"], "--loop needs --config"),
            (["--config", city], "Scale the volumes"),
        ];
        foreach (var (flags, message) in calls)
        {
            var call = await Cli.Run(["evaluate", "year", .. flags]);
            Assert.Equal(2, call.ExitCode);
            Assert.Contains(message, call.Error);
        }
    }

    private string Config(string keys) => _folder.Write("own.json", $$"""{ "Edge": { "Loops": { "lane": { "Type": "Aeration", {{keys}} } } } }""");
}
