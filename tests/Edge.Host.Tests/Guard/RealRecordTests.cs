namespace Edge.Host.Tests.Guard;

/// <summary>The guard in shadow on five records of real plants, whose probes are taken to have been sound.</summary>
public sealed class RealRecordTests(ITestOutputHelper log) : IDisposable
{
    private static readonly (string Record, string Loop, string Oxygen)[] Records =
    [
        ("tilburg_spring", "tilburg", "do_z5"),
        ("boulder_do_control", "boulder", "do_z7"),
        ("boulder_abac_spring", "boulder", "do_z7"),
        ("boulder_abac_autumn", "boulder", "do_z7"),
        ("denver_south_ab4", "denver", "do_z8"),
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_ammonium_probe_is_suspected_less_than_once_a_month()
    {
        var (days, suspicions) = (0.0, 0);
        foreach (var (record, loop, oxygen) in Records)
        {
            var file = _folder.File($"{record}.csv");
            await Cli.Result(
                "replay", Outside.Data($"plants/{record}.csv"), "--config", Repository.File("tests/reference/real-lanes.json"),
                "--loop", loop, "--map", $"Applied={oxygen}", "--out", file);

            var rows = File.ReadAllLines(file)[1..];
            var doubted = rows.Select(row => row.Contains("AmmoniumOut is not believed")).ToList();
            var hour = (int)(TimeSpan.FromHours(1) / (TimeOf(rows[1]) - TimeOf(rows[0])));
            var begun = Enumerable.Range(hour, rows.Length - hour).Count(i => doubted[i] && !doubted[(i - hour)..i].Contains(true));
            var length = (TimeOf(rows[^1]) - TimeOf(rows[0])).TotalDays;
            log.WriteLine($"{record}: {begun} in {length:0} days, for {doubted.Count(one => one) / (24.0 * hour):0.0} days in all.");
            (days, suspicions) = (days + length, suspicions + begun);
        }

        Assert.InRange(days, 215, 225);
        Assert.InRange(suspicions, 0, (int)(days / 31));
    }

    private static DateTimeOffset TimeOf(string row) => DateTimeOffset.Parse(row[..row.IndexOf(',')], null);
}
