namespace Edge.Host.Tests.Bsm1;

public sealed class EvaluateYearCommandTests(ITestOutputHelper log) : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory(Explicit = true)]
    [InlineData("801")]
    [InlineData("802")]
    [InlineData("803")]
    public async Task The_plan_saves_a_fifth_of_the_air_of_DO_2_with_no_month_a_tenth_over_its_target(string seed)
    {
        var call = await Cli.Run("evaluate", "year", "--seed", seed, "--json");
        log.WriteLine(call.Error);
        Assert.All(call.Json.GetProperty("months").EnumerateArray(), month => Assert.InRange(month.GetProperty("ammonium").GetDouble(), 0.5, 3.3));

        // May, with the DO near its lowest, can fall more than a tenth under it.
        Assert.InRange(call.Json.GetProperty("monthsReachable").GetInt32() - call.Json.GetProperty("monthsMet").GetInt32(), 0, 1);
        Assert.InRange(call.Json.GetProperty("aerationSavingPercent").GetDouble(), 20, 30);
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
            (["--coldest", "NaN"], "5 to 25 °C"),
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
