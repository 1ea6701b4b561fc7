using System.Text.Json;

namespace Edge.Host.Tests.Replay;

/// <summary>The virtual probe as <c>edge replay</c> scores it: through the signal checks, with each zone's own meter and probe.</summary>
public sealed class BridgingTests(ITestOutputHelper log) : IDisposable
{
    private static readonly string Lanes = Repository.File("tests/reference/real-lanes.json");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("boulder_do_control", "boulder", 0.90)]
    [InlineData("boulder_abac_spring", "boulder", 0.80)]
    [InlineData("tilburg_spring", "tilburg", 0.80)]
    [InlineData("denver_south_ab4", "denver", 1.0)]
    public async Task Over_outages_of_a_day_it_beats_the_usual_day_and_its_interval_holds(string record, string loop, double most)
    {
        var result = await Cli.Result("replay", Outside.Data($"plants/{record}.csv"), "--config", Lanes, "--loop", loop);

        log.WriteLine($"{record}: {result.GetProperty("outages")}");
        var day = result.GetProperty("outages").EnumerateArray().Single(score => score.GetProperty("hours").GetDouble() == 24);
        Assert.InRange(day.GetProperty("rmse").GetDouble() / day.GetProperty("usualDayRmse").GetDouble(), 0.3, most);
        Assert.InRange(day.GetProperty("coverage").GetDouble(), 0.80, 0.98);
    }

    [Fact]
    public async Task A_short_record_gets_no_score_and_a_zone_s_missing_column_is_named()
    {
        var rows = Enumerable.Range(0, 300).Select(i => $"{DateTime.UnixEpoch.AddYears(55).AddMinutes(15 * i):s}Z,{15 + (i % 3)},{2 + (i % 2)},{900 + i},{i}\n");
        var record = _folder.Write("in.csv", "time,q_water,nh4,air_z8,blower\n" + string.Concat(rows));

        var call = await Cli.Run("replay", record, "--config", Lanes, "--loop", "denver", "--map", "AirFlow_z5=blower", "--json");

        Assert.Contains("The virtual probe cannot be judged: it needs 7 days", call.Error);
        Assert.Contains("no column for AirFlow_z6, so the loop runs without it", call.Error);
        Assert.Empty(call.Json.GetProperty("outages").EnumerateArray());
        Assert.Contains("AirFlow_z5", call.Json.GetProperty("columns").Deserialize<string[]>());
    }
}
