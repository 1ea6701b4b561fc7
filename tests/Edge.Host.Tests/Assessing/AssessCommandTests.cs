using System.Text.Json;

namespace Edge.Host.Tests.Assessing;

/// <summary>All but the real records are examples/lane.csv, on which Edge really saves 19 %.</summary>
public sealed class AssessCommandTests(ITestOutputHelper log) : IDisposable
{
    private static readonly string Sample = Repository.File("examples/lane.csv");
    private static readonly string Lane = Repository.File("examples/lane.json");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_first_command_of_the_manual_gives_a_page_and_the_same_as_JSON()
    {
        var command = File.ReadAllText(Repository.File("docs/your-history.md")).Split("```sh\n")[1].Split('\n')[0];
        string Place(string word) => word.EndsWith(".html", StringComparison.Ordinal) ? _folder.File(word) : word.Contains('/') ? Repository.File(word) : word;

        var answer = await Cli.Result([.. command.Split(' ').Skip(1).Select(Place)]);

        double Of(string field) => answer.GetProperty(field).GetDouble();
        Assert.InRange(18.9, Of("savingLow"), Of("savingHigh"));
        Assert.Equal(18.9, Of("savingPercent"), 4.0);
        Assert.InRange(Of("fixedOxygenSavingPercent"), 0.8 * Of("savingPercent"), Of("savingPercent"));
        Assert.Equal((1.2, 2.5), (Math.Round(Of("outletMeanBefore"), 1), Math.Round(Of("outletMean"), 1)));
        Assert.Equal(0.2 * 365 * 3160 * Of("savingPercent") / 100, Of("yearlyMoney"), 200.0);
        Assert.Equal(JsonValueKind.Null, answer.GetProperty("reason").ValueKind);
        Assert.Equal(0, answer.GetProperty("limits").GetProperty("daysOverAny").GetInt32());

        var targets = answer.GetProperty("targets").EnumerateArray().ToList();
        var savings = targets.ConvertAll(target => target.GetProperty("savingPercent").GetDouble());
        Assert.Equal(savings.Order(), savings);
        Assert.InRange(targets[^1].GetProperty("limits").GetProperty("daysOverDaily").GetInt32(), 1, 28);

        var page = System.Net.WebUtility.HtmlDecode(File.ReadAllText(_folder.File("saving.html")));
        Assert.Contains(answer.GetProperty("summary").GetString(), page);
        Assert.Matches("a model's estimate from 2[78] days of one season", page);
        Assert.Contains("A trial at the plant is the proof", page);
    }

    [Fact]
    public async Task A_week_is_too_short() => Assert.Contains("It has 7 days", await ReasonAsync(Export(days: 7), Lane));

    [Fact]
    public async Task Weeks_in_which_the_probe_is_stuck_do_not_count()
    {
        var export = Export(days: 15, (row, cells) => cells[3] = row < 7 * 96 ? cells[3] : "1.00");
        Assert.Contains("look for gaps and stuck probes", await ReasonAsync(export, Lane));
    }

    [Fact]
    public async Task Nor_do_days_out_of_service()
    {
        var export = Export(days: 15, (row, cells) => cells[5] = row < 5 * 96 ? "1" : "0");
        var answer = await Cli.Result("assess", export, "--config", Lane, "--map", "InService=blower_power");
        Assert.Equal(5, answer.GetProperty("days").GetDouble(), 0.1);
    }

    [Fact]
    public async Task An_ammonium_that_has_nothing_to_do_with_the_lane_gets_no_figure()
    {
        var export = Export(days: 14, (row, cells) => cells[3] = $"{3 + Math.Sin(row / 70.0) + (0.01 * (row % 3)):0.00}");
        Assert.Contains("The model does not follow this record", await ReasonAsync(export, Lane));
    }

    [Fact]
    public async Task Air_that_goes_on_and_off_is_for_another_loop_type()
    {
        var export = Export(days: 14, (row, cells) => cells[4] = row % 8 < 4 ? cells[4] : $"0.0{row % 3}");
        Assert.Contains("Intermittent", await ReasonAsync(export, Lane));
    }

    [Fact]
    public async Task With_volumes_of_another_plant_a_replay_warns_and_an_assessment_gives_no_figure()
    {
        var export = Export(days: 14, (_, cells) => cells[1] = $"{4 * int.Parse(cells[1], null)}");

        Assert.StartsWith("The volumes do not fit the record", await ReasonAsync(export, Lane));
        var replay = await Cli.Result("replay", export, "--config", Lane);
        Assert.Equal(14 * 96, replay.GetProperty("rows").GetInt32());
        Assert.StartsWith("The volumes do not fit the record", replay.GetProperty("warnings")[0].GetString());
    }

    [Fact]
    public async Task A_wrong_call_names_its_cause()
    {
        string Without(string column) => _folder.Write($"{column}.csv", File.ReadAllText(Export(days: 1)).Replace(column + " [", "other ["));
        var cascade = _folder.Write("cascade.json", """{ "Edge": { "Loops": { "a": { "Type": "Aeration", "Inputs": { "AmmoniumOut": {} } } } } }""");
        (string[] Call, string Message)[] calls =
        [
            ([Without("do"), "--config", Lane], "no column for the DO"),
            ([Without("flow"), "--config", Lane], "--map WaterFlow=COL"),
            ([Sample, "--config", cascade], "has no Tuning:Tanks"),
            ([Sample, "--config", Repository.File("appsettings.json"), "--loop", "postdn"], "Only an Aeration loop"),
            ([Sample, "--config", Lane, "--map", "AmmoniumOut=nh4_out+nh4_in"], "Only flows, doses and power add up"),
            ([Sample, "--config", Lane, "--map", "Power=blower_power+typo"], "has no column 'blower_power+typo'"),
            ([Sample, "--config", Lane, "--price", "0"], "--price is 0"),
        ];
        foreach (var (call, message) in calls)
        {
            var refused = await Cli.Run(["assess", .. call]);
            Assert.Equal(2, refused.ExitCode);
            Assert.Contains(message, refused.Error);
        }
    }

    [Fact(Explicit = true)]
    public async Task Tilburg_at_its_own_mean_is_promised_no_more_than_a_few_per_cent()
    {
        var answer = await RealAsync("tilburg_spring", "tilburg", 2.1, "Applied=do_z5", "Applied_z3=do_z3", "Applied_z4=do_z4");

        Assert.Equal(2.1, answer.GetProperty("outletMeanBefore").GetDouble(), 0.1);
        Assert.InRange(answer.GetProperty("savingPercent").GetDouble(), -5, 3);
        Assert.InRange(answer.GetProperty("savingHigh").GetDouble(), 0, 6);
        Assert.Equal("AlreadyFrugal", answer.GetProperty("answer").GetString());
    }

    /// <summary>Nobody knows the truth here, so this only keeps the figures of docs/methods/assessment.md from drifting.</summary>
    [Theory(Explicit = true)]
    [InlineData("do_control", 4.7, 5.4)]
    [InlineData("abac_spring", 3.2, 2.0)]
    [InlineData("abac_autumn", 1.7, null)]
    public async Task Boulders_three_records_at_their_own_means(string record, double target, double? saving)
    {
        var answer = await RealAsync($"boulder_{record}", "boulder", target, "Applied=do_z7", "Applied_z6=do_z6", "Applied_z8=do_z8");

        var found = answer.GetProperty("savingPercent").Deserialize<double?>();
        Assert.Equal(saving ?? double.NaN, found ?? double.NaN, 1.5);
    }

    private async Task<JsonElement> RealAsync(string record, string loop, double target, params string[] maps)
    {
        var lanes = File.ReadAllText(Repository.File("tests/reference/real-lanes.json"));
        var configuration = _folder.Write("lanes.json", lanes.Replace("\"Type\"", $"\"Target\": {target}, \"Type\""));
        var call = await Cli.Run(
        [
            "assess", Outside.Data($"plants/{record}.csv"), "--config", configuration, "--loop", loop, "--json",
            .. maps.SelectMany(map => new[] { "--map", map }),
        ]);
        log.WriteLine(call.Output);
        return call.Json;
    }

    private async Task<string> ReasonAsync(string export, string configuration)
    {
        var answer = await Cli.Result("assess", export, "--config", configuration, "--report", _folder.File("page.html"));
        string[] figures = ["savingPercent", "savingLow", "savingHigh", "outletMean", "fixedOxygenSavingPercent"];
        Assert.All(figures, figure => Assert.Equal(JsonValueKind.Null, answer.GetProperty(figure).ValueKind));
        Assert.Contains("This record gives no figure.", File.ReadAllText(_folder.File("page.html")));
        return answer.GetProperty("reason").GetString();
    }

    /// <summary>The sample's first days. Its cells are the time, flow, inlet, outlet, DO and power.</summary>
    private string Export(int days, Action<int, string[]> change = null)
    {
        var lines = File.ReadAllLines(Sample);
        string Changed(string line, int row)
        {
            var cells = line.Split(',');
            change?.Invoke(row, cells);
            return string.Join(',', cells);
        }

        return _folder.Write("export.csv", string.Join('\n', lines.Skip(1).Take(96 * days).Select(Changed).Prepend(lines[0])));
    }
}
