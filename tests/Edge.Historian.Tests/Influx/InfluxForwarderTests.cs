using System.Collections.Concurrent;
using Edge.Historian.Influx;
using Edge.Historian.Journal;
using Edge.Historian.Tests.Journal;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using static Edge.Historian.Tests.Journal.ScratchJournal;

namespace Edge.Historian.Tests.Influx;

public sealed class InfluxForwarderTests : IDisposable
{
    private readonly ScratchJournal _scratch = new();
    private readonly StubInflux _server = new();
    private readonly RecordingLog _log = new();

    public void Dispose()
    {
        _server.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task The_cursor_survives_a_restart_and_belongs_to_one_destination()
    {
        Assert.Equal(5000, await Run(_server.Options, 0, 5000));
        Assert.Equal(3, await Run(_server.Options, 5000, 3));
        Assert.Equal(5003, _server.Stored.Distinct().Count());
        Assert.Equal(("/api/v2/write?org=the%20plant&bucket=edge&precision=ns", $"Token {StubInflux.Token}"), (_server.LastRequest.Target.Replace("+", "%20"), _server.LastRequest.Authorization));

        Assert.Equal(5003, await Run(new() { Url = _server.Url, Version = 3, Bucket = "other" }, 0, 0));

        async Task<long> Run(InfluxOptions options, int first, int count)
        {
            await using var journal = _scratch.Open();
            using var forwarder = new InfluxForwarder(journal, options, _log, TimeProvider.System);
            await Fill(journal, Tank, first, count);
            Assert.True(await forwarder.DrainAsync(default));
            return forwarder.Health.Sent;
        }
    }

    [Theory]
    [InlineData(200, "<html>Log in</html>", "Influx:Url")]
    [InlineData(302, "", "Influx:Url")]
    [InlineData(400, "organization name not found", "Organization")]
    [InlineData(401, $"no such token:\n{StubInflux.Token}", "Influx:Token")]
    [InlineData(403, "forbidden", "Influx:Token")]
    [InlineData(404, "bucket not found", "'edge' exists")]
    [InlineData(413, "<html>Too large</html>", "size limit")]
    [InlineData(429, "", "busy")]
    [InlineData(500, "", "failing")]
    [InlineData(502, "[1, 2]", "failing")]
    [InlineData(503, """{"error": {"nested": true}, "message": null}""", "busy")]
    public async Task A_refusal_that_is_not_the_points_fault_keeps_them_and_is_logged_once(int status, string body, string remedy)
    {
        await using var journal = _scratch.Open();
        using var forwarder = new InfluxForwarder(journal, _server.Options, _log, TimeProvider.System);
        await Fill(journal, Tank, 0, 200);
        _server.Answer = _ => (status, body);

        Assert.False(await forwarder.DrainAsync(default));
        Assert.False(await forwarder.DrainAsync(default));
        Assert.Equal(200, forwarder.Health.Backlog);
        Assert.Contains(remedy, forwarder.Health.Problem);
        Assert.Contains(forwarder.Health.Problem, Assert.Single(_log.Lines));
        Assert.DoesNotContain(StubInflux.Token, Assert.Single(_log.Lines));
        Assert.InRange(_server.Requests, 2, 80);
        Assert.Contains(remedy, await InfluxForwarder.CheckAsync(_server.Options, default));

        _server.Answer = _ => (204, "");
        Assert.True(await forwarder.DrainAsync(default));
        Assert.Equal(new InfluxHealth(null, 0, 200, 0, null), forwarder.Health);
        Assert.Equal(200, _server.Stored.Count);
    }

    [Theory]
    [InlineData(400, "unable to parse 'edge_cycle'")]
    [InlineData(400, "words that no known version uses")]
    [InlineData(413, "")]
    [InlineData(422, "unprocessable entity")]
    public async Task Bad_points_are_singled_out_and_all_others_stored(int status, string body)
    {
        await using var journal = _scratch.Open();
        using var forwarder = new InfluxForwarder(journal, _server.Options, _log, TimeProvider.System);
        await Fill(journal, Tank, 0, 100);
        _server.Answer = lines => lines.Any(line => line.Contains("Setpoint=0,") || line.Contains("Setpoint=57,")) ? (status, body) : (204, "");

        Assert.True(await forwarder.DrainAsync(default));

        Assert.Equal((98, 98, 2), (_server.Stored.Distinct().Count(), forwarder.Health.Sent, forwarder.Health.Rejected));
        Assert.Contains($"answered {status}", forwarder.Health.LastRejection);
    }

    [Fact]
    public async Task A_partial_write_that_counts_its_losses_is_not_sent_again()
    {
        await using var journal = _scratch.Open();
        using var forwarder = new InfluxForwarder(journal, _server.Options, _log, TimeProvider.System);
        await Fill(journal, Tank, 0, 100);
        _server.Answer = _ => (422, """{"message":"failure writing points to database: partial write: points beyond retention policy dropped=30"}""");

        Assert.True(await forwarder.DrainAsync(default));

        Assert.Equal((1, 70, 30), (_server.Requests, forwarder.Health.Sent, forwarder.Health.Rejected));
    }

    [Fact]
    public async Task Requests_shrink_to_the_size_that_the_server_takes()
    {
        await using var journal = _scratch.Open();
        using var forwarder = new InfluxForwarder(journal, _server.Options, _log, TimeProvider.System);
        await Fill(journal, Tank, 0, 1000);
        _server.Answer = lines => lines.Length > 100 ? (413, "") : (204, "");

        Assert.True(await forwarder.DrainAsync(default));

        Assert.Equal(1000, _server.Stored.Distinct().Count());
        Assert.InRange(_server.Requests, 16, 26);
    }

    [Theory]
    [InlineData(429, "120", new[] { 120, 120 })]
    [InlineData(503, "Sat, 01 Jan 2000 00:05:00 GMT", new[] { 300 })]
    [InlineData(503, "999999", new[] { 900 })]
    [InlineData(503, "soon", new[] { 1, 2, 4, 8, 16, 30, 30 })]
    public async Task Retries_wait_as_the_server_asks_or_else_back_off(int status, string retryAfter, int[] seconds)
    {
        var time = new RecordingTime();
        await using var journal = _scratch.Open();
        using var forwarder = new InfluxForwarder(journal, _server.Options, NullLogger.Instance, time);
        using var stop = new CancellationTokenSource();
        await Fill(journal, Tank, 0, 3);
        (_server.Answer, _server.RetryAfter) = (_ => _server.Requests < seconds.Length ? (status, "") : (204, ""), retryAfter);

        var running = forwarder.RunAsync(stop.Token);
        foreach (var expected in seconds)
        {
            await Wait.Until(() => !time.Delays.IsEmpty);
            Assert.True(time.Delays.TryDequeue(out var delay));
            Assert.Equal(expected, delay.TotalSeconds);
            time.Advance(delay);
        }

        await Wait.Until(() => forwarder.Health is { Backlog: 0, Problem: null });
        await stop.CancelAsync();
        await running;
        Assert.Equal(3, _server.Stored.Count);
    }

    [Fact]
    public async Task A_damaged_block_and_an_impossible_time_do_not_block_what_follows()
    {
        await using var journal = _scratch.Open();
        using var forwarder = new InfluxForwarder(journal, _server.Options, _log, TimeProvider.System);
        await Fill(journal, Tank, 0, 4100);
        journal.Append(Tank, new DateTimeOffset(2300, 1, 1, 0, 0, 0, TimeSpan.Zero), [1, 2], [""], []);
        journal.Append(new JournalEvent(Start, null, "Service", "Low", "Started", "Edge started."));
        _scratch.Execute("UPDATE cycles SET data = x'' WHERE id = 7");

        Assert.True(await forwarder.DrainAsync(default));

        Assert.Equal((6, 4096), (forwarder.Health.Sent, forwarder.Health.Rejected));
    }

    [Fact]
    public async Task Forwarding_follows_a_journal_that_was_replaced_while_running()
    {
        var broken = 0;
        await using var journal = _scratch.Open(prepare: connection =>
        {
            connection.CreateFunction("damage", () => Interlocked.Exchange(ref broken, 0) == 1 ? throw new Microsoft.Data.Sqlite.SqliteException("malformed", 11) : 0);
            Execute(connection, "CREATE TEMP TRIGGER fault AFTER INSERT ON cycles BEGIN SELECT damage(); END");
        });
        using var forwarder = new InfluxForwarder(journal, _server.Options, _log, TimeProvider.System);
        await Fill(journal, Tank, 0, 10);
        Assert.True(await forwarder.DrainAsync(default));

        Volatile.Write(ref broken, 1);
        await Fill(journal, Tank, 10, 2);
        Assert.True(await forwarder.DrainAsync(default));

        Assert.Equal(12, _server.Stored.Distinct().Count(line => line.StartsWith("edge_cycle", StringComparison.Ordinal)));
        Assert.Single(_server.Stored, line => line.Contains("code=JournalDamaged"));
    }

    private sealed class RecordingTime : FakeTimeProvider
    {
        public ConcurrentQueue<TimeSpan> Delays { get; } = [];

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            Delays.Enqueue(dueTime);
            return timer;
        }
    }

    private sealed class RecordingLog : ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = [];

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            Lines.Enqueue(formatter(state, exception) + exception);
    }
}
