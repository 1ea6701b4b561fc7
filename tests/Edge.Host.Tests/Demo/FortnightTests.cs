using Edge.Historian.Journal;
using Edge.Simulator.Influents;
using Edge.Simulator.Plant;

namespace Edge.Host.Tests.Demo;

/// <summary>The demo's loops for fourteen days.</summary>
public sealed class FortnightTests : IDisposable
{
    private static readonly TimeSpan Fortnight = TimeSpan.FromDays(14);

    private readonly ScratchFolder _folder = new();

    private JournalReader Journal => new(_folder.Path);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Fourteen_healthy_days_raise_at_most_two_alarms()
    {
        await DirectLink.RunDemoAsync(_folder.Path, new PlantOptions(), Fortnight);

        var alarms = Journal.Events(limit: 100_000).Where(happening => happening.Kind == "Alarm").ToList();
        Assert.Equal("Controlling", Journal.Records("aeration").Last().Texts[0]);
        Assert.True(alarms.Count <= 2, string.Join('\n', alarms));
    }

    [Fact]
    public async Task The_storm_influent_runs_all_fourteen_days_and_the_demo_records_the_same_over_its_protocol()
    {
        var storm = Outside.Data("bsm1/storm.csv");
        await DirectLink.RunDemoAsync(_folder.Path, new PlantOptions { Influent = RecordedInfluent.Load(storm) }, Fortnight);
        var demo = await Cli.Result(
            "demo", "--speed", "max", "--no-dashboard", "--data", _folder.File("demo"), "--days", "0.125", "--influent", storm);

        Assert.DoesNotContain(Journal.Events(limit: 100_000), happening => happening.Code == "FallenBack");
        foreach (var loop in demo.GetProperty("loops").EnumerateArray().Select(loop => loop.GetProperty("name").GetString()))
        {
            var served = new JournalReader(_folder.File("demo")).Records(loop).Select(record => record.Numbers).ToList();
            Assert.Equal(((14 * 1440) + 1, 181), (Journal.Records(loop).Count(), served.Count));
            Assert.Equal(served, Journal.Records(loop).Take(served.Count).Select(record => record.Numbers));
        }
    }
}
