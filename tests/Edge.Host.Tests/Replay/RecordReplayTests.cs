using Edge.Service.Configuration;

namespace Edge.Host.Tests.Replay;

public sealed class RecordReplayTests : IDisposable
{
    private const string Configuration = """
        { "Edge": { "Loops": { "lane": {
          "Type": "Aeration", "SamplePeriod": "00:05:00", "Target": 2,
          "Inputs": { "AmmoniumOut": { "Unit": "mg/L" }, "Oxygen": { "Unit": "mg/L", "Column": "do" } },
          "Output": { "Unit": "mg/L", "Min": 0.5, "Max": 3, "MaxChangePerMinute": 0.02 }
        } } } }
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(5.0, 3.0)]
    [InlineData(0.3, 0.5)]
    public async Task Edge_asks_for_more_air_above_its_target_and_less_below_within_its_limits(double ammonium, double end)
    {
        var table = await Replay(Record(minutes: 5, rows: 576, ammonium), "--report", _folder.File("page.html"));

        var setpoints = table["Setpoint"];
        Assert.Equal(576, table.Rows);
        Assert.All(setpoints, setpoint => Assert.InRange(setpoint, 0.5, 3));
        Assert.All(setpoints.Zip(setpoints[1..]), pair => Assert.InRange(Math.Abs(pair.Second - pair.First), 0, 0.1 + 1e-9));
        Assert.Equal(end, setpoints[^1], 0.3);
        var page = File.ReadAllText(_folder.File("page.html"));
        Assert.Contains($"would have asked for {setpoints.Average():G4} mg/L on average, where the plant had 1.5 mg/L", page);
        Assert.Contains("no effect on the effluent and no saving", page);
    }

    [Fact]
    public async Task The_headlines_of_the_manuals_replay_are_those_of_its_CSV_on_the_page_and_in_the_JSON()
    {
        string[] maps = ["AmmoniumOut=nh4", "AmmoniumIn=nh4_in", "WaterFlow=flow", "Oxygen=do", "AirFlow=air", "Applied=do_setpoint"];
        var firstDays = _folder.Write("in.csv", string.Join('\n', File.ReadLines(Repository.File("examples/history.csv")).Take(1500)));
        var answer = await Cli.Result(
        [
            "replay", firstDays, "--time-zone", "Europe/Paris", "--config", Repository.File("appsettings.json"), "--loop", "aeration",
            .. maps.SelectMany(map => new[] { "--map", map }), "--out", _folder.File("out.csv"), "--report", _folder.File("page.html"),
        ]);

        var table = new NumberTable(_folder.File("out.csv"));
        var range = EdgeConfiguration.Parse(File.ReadAllText(Repository.File("appsettings.json"))).Loop("aeration").Options.Output;
        var atLimit = 100.0 * table["Setpoint"].Count(setpoint => setpoint / range.Min < 1 + 1e-9 || setpoint / range.Max > 1 - 1e-9) / table.Rows;
        var pairs = table["Setpoint"].Zip(table["Applied"]).Where(pair => double.IsFinite(pair.First + pair.Second)).ToList();

        // A plan rests on its limit by choice, so the Limit column does not count it.
        Assert.True(atLimit > 100.0 * table.Text("Limit").Count(limit => limit is "Min" or "Max") / table.Rows);
        Assert.Equal(atLimit, answer.GetProperty("atLimitPercent").GetDouble(), 1e-9);
        Assert.Equal(pairs.Average(pair => pair.First), answer.GetProperty("setpointMean").GetDouble(), 1e-9);
        Assert.Equal(pairs.Average(pair => pair.Second), answer.GetProperty("plantMean").GetDouble(), 1e-9);
        Assert.Equal(100.0 * table["Status"].Count(status => status != 1) / table.Rows, answer.GetProperty("ablePercent").GetDouble(), 1e-9);
        Assert.Contains($"At the end of its range</dt><dd><b>{atLimit:0.#} %", File.ReadAllText(_folder.File("page.html")));
    }

    [Fact]
    public async Task A_record_finer_than_the_sample_period_is_averaged_to_it() => Assert.Equal(61, (await Replay(Record(minutes: 1, rows: 301, 3))).Rows);

    [Fact]
    public async Task A_flag_that_was_stored_on_change_holds_and_a_wrong_column_key_is_named()
    {
        var rows = Enumerable.Range(0, 12).Select(row => $"2026-01-05T00:{5 * row:00}:00Z,{2 + (0.01 * row)},{row switch { 3 => "1", 7 => "0", _ => "" }}");
        var record = _folder.Write("flags.csv", string.Join('\n', rows.Prepend("time,AmmoniumOut,Hold")));

        var call = await Cli.Run("replay", record, "--config", _folder.Write("edge.json", Configuration), "--out", _folder.File("out.csv"));

        Assert.Equal([0, 0, 0, 2, 2, 2, 2, 0, 0, 0, 0, 0], new NumberTable(_folder.File("out.csv"))["Status"]);
        Assert.Contains("no column 'do', which the configuration names for Oxygen", call.Error);
    }

    [Fact]
    public async Task A_replays_own_file_replays_to_the_same_setpoints()
    {
        var first = await Replay(Record(minutes: 5, rows: 200, 2.5));
        File.Move(_folder.File("out.csv"), _folder.File("first.csv"));

        await Cli.Result("replay", _folder.File("first.csv"), "--config", _folder.File("edge.json"), "--out", _folder.File("out.csv"));

        Assert.Equal(first["Setpoint"], new NumberTable(_folder.File("out.csv"))["Setpoint"]);
    }

    [Theory]
    [InlineData("Oxygen=do", "--map AmmoniumOut=COL")]
    [InlineData("AmmoniumOut", "ROLE=COL")]
    [InlineData("Ammonia=nh4", "The roles are: AmmoniumOut")]
    [InlineData("AmmoniumOut=nh3", "Its columns are: nh4, do")]
    public async Task A_wrong_map_says_what_would_be_right(string map, string remedy)
    {
        var call = await Cli.Run("replay", Record(minutes: 5, rows: 10, 3), "--config", _folder.Write("edge.json", Configuration), "--map", map);
        Assert.Equal(2, call.ExitCode);
        Assert.Contains(remedy, call.Error);
    }

    private string Record(int minutes, int rows, double ammonium) => _folder.Write("in.csv", "time,nh4,do\n" + string.Concat(
        Enumerable.Range(0, rows).Select(i => $"{DateTime.UnixEpoch.AddYears(55).AddMinutes(minutes * i):s}Z,{ammonium + (0.02 * (i % 3))},{1.49 + (0.02 * (i % 2))}\n")));

    private async Task<NumberTable> Replay(string file, params string[] more)
    {
        await Cli.Result(["replay", file, "--config", _folder.Write("edge.json", Configuration), "--map", "ammoniumout=NH4", "--out", _folder.File("out.csv"), .. more]);
        return new NumberTable(_folder.File("out.csv"));
    }
}
