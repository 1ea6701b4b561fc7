using System.Text.Json;
using Edge.Control.Signals;
using Edge.Estimators.Hammerstein;
using Edge.Service.Configuration;
using Edge.Studies.Tests.Aeration;

namespace Edge.Host.Tests.Identification.Hammerstein;

public sealed class IdentifyHammersteinCommandTests(ITestOutputHelper log) : IDisposable
{
    private static readonly string Steps = Repository.Reference("hammerstein-identification.csv");
    private static readonly string Unseen = Repository.Reference("hammerstein-validation.csv");
    private static readonly string[] Columns = ["--input", "do_setpoint", "--output", "nh4"];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("oe", 37)]
    [InlineData("pem", 69.7)]
    [InlineData("rpem", 64.9)]
    public async Task The_reference_pair_is_fit_for_control(string method, double least)
    {
        var result = await Identify(Steps, [.. Columns, "--method", method, "--validate", Unseen]);
        Assert.InRange(result.GetProperty("validationFit").GetDouble(), least, 90);
        Assert.Equal("fit for control", result.GetProperty("verdict").GetString());
    }

    [Fact]
    public async Task A_saved_model_warm_starts_a_loop()
    {
        var result = await Identify(Steps, [.. Columns, "--movable-grid", "--delay", "180", "--out", _folder.File("model.json"), "--report", _folder.File("model.html")]);
        var loop = EdgeConfiguration.Load(_folder.Write("edge.json", """
            { "Edge": { "Loops": { "lane": { "Type": "Aeration", "Model": "model.json", "Inputs": { "AmmoniumOut": {} } } } } }
            """)).Loop("lane").Create();
        loop.Readings[Role.AmmoniumOut] = new Reading(3);
        loop.Run(TimeSpan.FromMinutes(1));
        Assert.Equal(result.GetProperty("gain").GetDouble(), loop.Estimate("ControlGain"));
        Assert.Contains("The model is fit for control", File.ReadAllText(_folder.File("model.html")));
    }

    [Fact]
    public async Task Gaps_and_wild_readings_leave_the_model_much_as_it_was()
    {
        var lines = File.ReadLines(Steps).Select((line, i) => i % 200 == 77 ? $"{line[..line.LastIndexOf(',')]},-9999" : line).Where((_, i) => i is not (> 300 and < 400));
        var result = await Identify(_folder.Write("holed.csv", string.Join('\n', lines)), [.. Columns, "--validate", Unseen]);
        Assert.InRange(result.GetProperty("validationFit").GetDouble(), 66, 90);
        Assert.Equal("fit for control", result.GetProperty("verdict").GetString());
    }

    [Fact]
    public async Task A_record_logged_under_feedback_is_fit_for_control_only_with_its_load_and_a_dither()
    {
        string Logged(double dither)
        {
            var run = new ClosedLoop(seed: 1, ClosedLoop.FeedbackOnly(dither));
            List<string> rows = ["time,do_setpoint,nh4,q,nh4_in"];
            double Read(Role role) => run.Loop.Readings[role].Value;
            run.Run(15, () => rows.Add(
                $"{DateTime.UnixEpoch.AddYears(55).AddMinutes(15 * rows.Count):O},{run.Loop.Outputs[0].Setpoint:F3},{Read(Role.AmmoniumOut):F3},{Read(Role.WaterFlow):F0},{Read(Role.AmmoniumIn):F2}"));
            return _folder.Write($"logged-{dither}.csv", string.Join('\n', rows));
        }

        var blind = await Identify(Logged(dither: 0), Columns);
        Assert.NotEqual("fit for control", blind.GetProperty("verdict").GetString());
        Assert.Contains("off ammonium control", blind.GetProperty("stepTest").GetString());
        var informed = await Identify(Logged(dither: 0.5), [.. Columns, "--load", "q,nh4_in"]);
        Assert.Equal("fit for control", informed.GetProperty("verdict").GetString());
        Assert.InRange(informed.GetProperty("gain").GetDouble(), -1.5, -0.5);
    }

    [Theory]
    [InlineData("boulder_do_control", "air_z7")]
    [InlineData("boulder_abac_spring", "do_z7")]
    [InlineData("boulder_abac_autumn", "air_z7")]
    [InlineData("denver_south_ab4", "air_z6")]
    public Task No_real_record_is_fit_for_control(string plant, string input) => AssertRefused(plant, "--input", input);

    [Theory(Explicit = true)]
    [InlineData("boulder_do_control", "q_water,nh4_in")]
    [InlineData("boulder_abac_spring", "q_water,nh4_in")]
    [InlineData("boulder_abac_autumn", "q_water")]
    [InlineData("denver_south_ab4", "q_water")]
    public async Task Nor_is_it_with_any_method_from_air_or_DO_with_or_without_its_load(string plant, string load)
    {
        foreach (var (input, method) in from input in new[] { "air_z6", "air_z7", "do_z6", "do_z7" } from method in new[] { "oe", "pem", "rpem" } select (input, method))
        {
            await AssertRefused(plant, "--input", input, "--method", method);
            await AssertRefused(plant, "--input", input, "--method", method, "--load", load);
        }
    }

    [Fact]
    public async Task A_daily_timer_that_has_no_effect_is_not_fit_for_control_however_well_it_fits()
    {
        var rows = Enumerable.Range(0, 500).Select(t =>
            $"{DateTime.UnixEpoch.AddYears(55).AddMinutes(15 * t):O},{2 + Math.Sin(t * Math.Tau / 96):F3},{4 - (2 * Math.Sin((t - 10) * Math.Tau / 96)):F3}");
        var result = await Identify(_folder.Write("timer.csv", string.Join('\n', rows.Prepend("time,do_setpoint,nh4"))), Columns);
        Assert.InRange(result.GetProperty("validationFit").GetDouble(), 90, 100);
        Assert.Equal("fit for forecasting only", result.GetProperty("verdict").GetString());
        Assert.Contains("repeats itself from day to day", result.GetProperty("reason").GetString());
    }

    [Fact]
    public async Task An_input_that_never_moves_is_a_verdict_and_not_a_crash()
    {
        var lines = File.ReadLines(Steps).Take(400).Select((line, i) => i == 0 ? line : $"{line.Split(',')[0]},2,{line.Split(',')[2]}");
        var result = await Identify(_folder.Write("still.csv", string.Join('\n', lines)), Columns);
        Assert.Equal("unfit", result.GetProperty("verdict").GetString());
        Assert.Contains("do_setpoint never changes", result.GetProperty("reason").GetString());
        Assert.All(["gain", "delayMinutes"], field => Assert.Equal(JsonValueKind.Null, result.GetProperty(field).ValueKind));
    }

    [Fact]
    public async Task A_wrong_call_names_its_cause_and_overwrites_nothing()
    {
        var text = string.Join('\n', File.ReadLines(Steps).Take(50));
        var brief = _folder.Write("brief.csv", text);
        (string[] Flags, string Message)[] calls =
        [
            (Columns, "Too few rows"),
            (["--input", "air", "--output", "nh4"], "has no column 'air'"),
            (["--input", "NH4", "--output", "nh4"], "named twice"),
            ([.. Columns, "--delay", "0"], "--delay is 0"),
            ([.. Columns, "--method", "oe", "--movable-grid"], "needs --method pem"),
            ([.. Columns, "--out", brief], "would overwrite"),
        ];
        foreach (var (flags, message) in calls)
        {
            var call = await Cli.Run(["identify", "hammerstein", brief, .. flags]);
            Assert.Equal(2, call.ExitCode);
            Assert.Contains(message, call.Error);
        }

        Assert.Equal(text, File.ReadAllText(brief));
    }

    private static Task<JsonElement> Identify(string file, string[] flags) => Cli.Result(["identify", "hammerstein", file, .. flags]);

    private async Task AssertRefused(string plant, params string[] flags)
    {
        var result = await Identify(Outside.Data($"plants/{plant}.csv"), [.. flags, "--output", "nh4", "--time-zone", "UTC", "--out", _folder.File("model.json")]);
        log.WriteLine($"{plant} {string.Join(' ', flags)}: gain {result.GetProperty("gain")}, {result.GetProperty("verdict")}. {result.GetProperty("reason")}");
        Assert.NotEqual("fit for control", result.GetProperty("verdict").GetString());
        Assert.False(HammersteinFile.Parse(File.ReadAllText(_folder.File("model.json"))).FitForControl);
    }
}
