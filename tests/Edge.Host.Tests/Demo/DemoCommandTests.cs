using System.Globalization;
using System.Text.RegularExpressions;
using Edge.Historian.Journal;
using Edge.Host.Demo;
using Edge.Simulator.Faults;
using Edge.Simulator.Plant;
using MathNet.Numerics.Statistics;

namespace Edge.Host.Tests.Demo;

public sealed class DemoCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Two_days_give_the_same_journal_on_every_run_and_the_setpoints_follow_the_load()
    {
        var result = await Demo("--days", "2");
        var loops = result.GetProperty("loops").EnumerateArray().Select(loop => loop.GetProperty("name").GetString()!).ToList();
        await Demo("--days", "2");

        Assert.Equal((loops.Count * 2881, 0), (result.GetProperty("cycles").GetInt32(), result.GetProperty("missedCycles").GetInt32()));
        foreach (var loop in loops)
        {
            Assert.Equal(File.ReadAllText(await Export(loop, "data/earlier/1")), File.ReadAllText(await Export(loop, "data")));
        }

        // The plan gives the last tank its air when the load gets there, about an hour after the inlet.
        foreach (var (loop, inlet, minutesLater) in new[] { ("aeration", "AmmoniumIn", 60), ("postdn", "NitrateIn", 0) })
        {
            var table = new NumberTable(await Export(loop, "data"));
            var rows = table["WaterFlow"].Zip(table[inlet], table["Setpoint"][minutesLater..]).Where(row => row.First > 50 && double.IsFinite(row.Second * row.Third)).ToList();
            Assert.InRange(Correlation.Pearson(rows.Select(row => row.First * row.Second), rows.Select(row => row.Third)), 0.7, 1);
        }
    }

    [Fact]
    public async Task Seven_days_with_faults_replay_with_no_difference()
    {
        var result = await Demo("--days", "7", "--scenario", Repository.File("examples/faults.json"));

        var replay = await Cli.Result("replay", "--journal", "--data", _folder.File("data"));
        var stretch = await Cli.Result("replay", "--journal", "--data", _folder.File("data"), "--loop", "postdn", "--from", "2026-01-08T07:30Z", "--to", "2026-01-09");

        Assert.InRange(result.GetProperty("alarms").GetInt32(), 8, 100);
        Assert.Equal(result.GetProperty("cycles").GetInt32(), replay.GetProperty("cycles").GetInt32());
        Assert.Equal(990, stretch.GetProperty("cycles").GetInt32());
    }

    [Fact]
    public async Task The_default_days_show_the_plan_at_work_and_end_on_a_comparison_with_the_PLC_s_own_control()
    {
        var output = (await Cli.Run("demo", "--speed", "max", "--no-dashboard", "--data", _folder.File("data"))).Output;
        double Number(string pattern) => double.Parse(Regex.Match(output, pattern).Groups[1].Value, CultureInfo.InvariantCulture);

        Assert.InRange(Number(@"took charge after (\d+) hours"), 16, 36);
        Assert.InRange(Number(@"Aeration lane: (\d+) % less air"), 5, 40);
        Assert.Contains("What to try next", output);

        // The summary counts the simulator's truth, and the journal has what the probe read.
        var table = new NumberTable(await Export("aeration", "data"));
        var rows = table["WaterFlow"].Zip(table["AmmoniumOut"]).Where(row => double.IsFinite(row.First * row.Second)).ToList();
        Assert.Equal(rows.Sum(row => row.First * row.Second) / rows.Sum(row => row.First), Number(@"outlet ammonium ([\d.]+) mg"), 0.15);
    }

    [Fact]
    public void Without_Edge_the_plant_and_its_twin_do_not_differ()
    {
        var options = new PlantOptions { Faults = [Fault.Parse("pump:Denitrifier,at=1h,for=1h")] };
        var (plant, twin) = (new SimulatedPlant(options), new PlantTwin(options));
        var buttons = new DemoFaults(plant.Faults) { Twin = twin.Faults };
        buttons.Inject(FaultBoard.Examples.Index().Single(example => example.Item.Title == "Fail the methanol pump").Index);
        for (var minute = 0; minute < 180; minute++)
        {
            plant.Advance(TimeSpan.FromMinutes(1));
            twin.Follow(plant);
        }

        Assert.All(twin.Units, unit => Assert.Equal((unit.Without.Spent, unit.Without.Outlet(0), false), (unit.WithEdge.Spent, unit.WithEdge.Outlet(0), unit.WithEdge.WasRemote)));
    }

    [Fact]
    public async Task A_service_s_own_history_is_never_mixed_with_a_demo_s()
    {
        Directory.CreateDirectory(_folder.File("data/state"));

        var call = await Cli.Run("demo", "--data", _folder.File("data"));

        Assert.Equal(2, call.ExitCode);
        Assert.Contains("holds the history of a service", call.Error);
    }

    [Fact]
    public async Task A_trial_ends_on_a_report_for_each_loop_with_a_setpoint()
    {
        var call = await Cli.Run("demo", "--trial", "--days", "2", "--no-dashboard", "--data", _folder.File("data"));

        Assert.Contains("aeration, simulated: The trial gives no figure. Too few blocks: 2 of", call.Output);
        Assert.Equal(["report-aeration.html", "report-ditch.html", "report-nitrifier.html", "report-postdn.html"], Directory.GetFiles(_folder.File("data"), "*.html").Select(Path.GetFileName).Order());
        Assert.Equal(2, (await Cli.Run("demo", "--trial", "--days", "1")).ExitCode);
    }

    private Task<System.Text.Json.JsonElement> Demo(params string[] flags) => Cli.Result(["demo", "--speed", "max", "--no-dashboard", "--data", _folder.File("data"), .. flags]);

    private async Task<string> Export(string loop, string data)
    {
        var file = _folder.File($"{Guid.NewGuid()}.csv");
        await Cli.Result("export", "--data", _folder.File(data), "--loop", loop, "--out", file);
        return file;
    }
}
