using System.Text.Json;
using System.Text.RegularExpressions;
using Edge.Historian.Influx;
using Edge.Historian.Tests.Journal;
using Microsoft.Extensions.Logging.Abstractions;
using static Edge.Historian.Tests.Journal.ScratchJournal;

namespace Edge.Historian.Tests.Influx;

public sealed class Version3Tests : IDisposable
{
    private readonly ScratchJournal _scratch = new();
    private readonly MockInflux3 _influx = new();

    public void Dispose()
    {
        _influx.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task Listed_lines_are_passed_over_in_one_request_to_its_own_route()
    {
        await using var journal = _scratch.Open();
        using var forwarder = new InfluxForwarder(journal, _influx.Options, NullLogger.Instance, TimeProvider.System);
        await Fill(journal, Tank, 0, 100);
        _influx.Conflicts = line => line.Contains("Setpoint=0,") || line.Contains("Setpoint=57,");

        Assert.True(await forwarder.DrainAsync(default));

        var (call, _) = Assert.Single(_influx.Server.Calls);
        Assert.Equal(("/api/v3/write_lp?db=the%20plant&precision=nanosecond", "Bearer apiv3_secret"), (call.Target, call.Headers["Authorization"]));
        Assert.Equal((98, 98, 2), (_influx.Stored.Count, forwarder.Health.Sent, forwarder.Health.Rejected));
        Assert.Contains("invalid column type", forwarder.Health.LastRejection);
        Assert.Null(await InfluxForwarder.CheckAsync(_influx.Options, default));
    }

    [Theory]
    [InlineData(Trouble.WriteAheadLog, true, "error from wal")]
    [InlineData(Trouble.WriteAheadLog, false, "error from wal")]
    [InlineData(Trouble.ColumnLimit, true, "500 columns")]
    [InlineData(Trouble.ColumnLimit, false, "500 columns")]
    [InlineData(Trouble.DatabaseLimit, true, "5 databases")]
    [InlineData(Trouble.DatabaseLimit, false, "5 databases")]
    public async Task A_fault_of_the_server_costs_no_point_on_either_route(Trouble trouble, bool nativeRoute, string words)
    {
        await using var journal = _scratch.Open();
        using var forwarder = new InfluxForwarder(journal, _influx.Options, NullLogger.Instance, TimeProvider.System);
        await Fill(journal, Tank, 0, 60);
        (_influx.Trouble, _influx.HasNativeRoute, _influx.AddsColumn) = (() => trouble, nativeRoute, line => line.Contains("Setpoint=4"));

        Assert.False(await forwarder.DrainAsync(default));
        Assert.Contains(words, forwarder.Health.Problem);
        Assert.Contains("see its log", forwarder.Health.Problem);

        _influx.Trouble = () => Trouble.None;
        Assert.True(await forwarder.DrainAsync(default));
        Assert.Equal((60, new InfluxHealth(null, 0, 60, 0, null)), (_influx.Stored.Count, forwarder.Health));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Under_random_faults_of_the_server_only_the_bad_points_are_missing(bool nativeRoute)
    {
        var random = new Random(12);
        await using var journal = _scratch.Open();
        using var forwarder = new InfluxForwarder(journal, _influx.Options, NullLogger.Instance, TimeProvider.System);
        await Fill(journal, Tank, 0, 5220);
        _influx.HasNativeRoute = nativeRoute;
        _influx.Conflicts = line => line.Contains("777,");
        _influx.Trouble = () => random.Next(10) is var draw and < 4 ? (Trouble)draw : Trouble.None;

        await Wait.Until(() => forwarder.DrainAsync(default));

        Assert.Equal((5215, 5215, 5), (_influx.Stored.Count, forwarder.Health.Sent, forwarder.Health.Rejected));
    }

    [Theory]
    [InlineData(2, 400)]
    [InlineData(3, 400)]
    [InlineData(3, 403)]
    public async Task Points_older_than_a_hosted_bucket_keeps_are_passed_over_in_few_requests(int version, int status)
    {
        await using var journal = _scratch.Open();
        var options = _influx.Options;
        (options.Version, options.Organization) = (version, "plant");
        using var forwarder = new InfluxForwarder(journal, options, NullLogger.Instance, TimeProvider.System);
        await Fill(journal, Tank, 0, 1000);
        var stored = new HashSet<string>();
        _influx.Server.Answer = call =>
        {
            var lines = call.Body.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            var young = lines.Where(line => Regex.IsMatch(line, @"Setpoint=9\d\d,")).ToList();
            stored.UnionWith(young);
            var message = $"{(young.Count == 0 ? "no data written" : "partial write has occurred")}: line 1: the timestamp is outside of the retention period";
            return young.Count == lines.Length ? (204, "") : (status, JsonSerializer.Serialize(new { code = "invalid", message }));
        };

        Assert.True(await forwarder.DrainAsync(default), forwarder.Health.Problem);

        Assert.Equal((100, 100, 900), (stored.Count, forwarder.Health.Sent, forwarder.Health.Rejected));
        Assert.InRange(_influx.Server.Calls.Count, 1, 40);
    }

    [Fact]
    public async Task An_outage_in_unknown_words_that_begins_within_a_batch_costs_no_point()
    {
        using var server = new StubInflux();
        await using var journal = _scratch.Open();
        using var forwarder = new InfluxForwarder(journal, server.Options, NullLogger.Instance, TimeProvider.System);
        await Fill(journal, Tank, 0, 100);
        server.Answer = _ => server.Requests == 1 ? (204, "") : (400, "words that no known version uses");

        Assert.False(await forwarder.DrainAsync(default));
        Assert.Equal((50, 50), (forwarder.Health.Sent, forwarder.Health.Backlog));

        server.Answer = _ => (204, "");
        Assert.True(await forwarder.DrainAsync(default));
        Assert.Equal((100, 0), (server.Stored.Count, forwarder.Health.Rejected));
    }
}
