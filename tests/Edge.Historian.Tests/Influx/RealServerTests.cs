using System.Diagnostics;
using System.Text.Json;
using CsCheck;
using Edge.Historian.Influx;
using Edge.Historian.Journal;
using Edge.Historian.Tests.Journal;
using Microsoft.Extensions.Logging.Abstractions;
using static Edge.Historian.Tests.Journal.ScratchJournal;

namespace Edge.Historian.Tests.Influx;

public sealed class RealServerTests : IDisposable
{
    private readonly InfluxServer _server = new(requireLogin: true);
    private readonly ScratchJournal _scratch = new();

    private InfluxOptions Options =>
        new() { Url = _server.Url, Version = 1, Bucket = InfluxServer.Database, UserName = InfluxServer.UserName, Password = InfluxServer.Password };

    public void Dispose()
    {
        _server.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task Awkward_names_texts_and_numbers_arrive_as_they_were()
    {
        var text = Gen.String[Gen.Char["a ,=\"\\\n\r\t#'µ1i"], 1, 8];
        var cases = Gen.Select(text, text, text, Gen.Double.Where(double.IsFinite)).Array[300].Generate(new PCG(1, 2), null, out _);
        await _server.StartAsync();
        await using var journal = _scratch.Open();
        using var forwarder = Forwarder(journal, Options);
        foreach (var (i, (loop, column, value, number)) in cases.Index())
        {
            journal.Append(new LoopLayout(loop, "Biomass", Tank.Period, [new("n" + column, ""), new("time", "")], ["t" + column]), Start.AddSeconds(i), [number, i], [value], []);
            journal.Append(new JournalEvent(Start.AddSeconds(i), loop, "Alarm", "High", column, value));
        }

        Assert.True(await forwarder.DrainAsync(default));

        Assert.Null(forwarder.Health.LastRejection);
        var (points, events) = (await _server.Query("SELECT * FROM edge_cycle"), await _server.Query("SELECT * FROM edge_event"));
        Assert.Equal((300, 300), (points.Count, events.Count));
        foreach (var (i, (loop, column, value, number)) in cases.Index())
        {
            var point = points[i].ToDictionary(cell => Uri.UnescapeDataString(cell.Key), cell => cell.Value);
            var oneLine = value.Replace('\n', ' ').Replace('\r', ' ');
            Assert.Equal(
                (loop, number, oneLine, i),
                (Uri.UnescapeDataString(point["loop"].GetString()), point["n" + column].GetDouble(), point["t" + column].GetString(), point["field_time"].GetInt32()));
            Assert.Equal((column, oneLine), (Uri.UnescapeDataString(events[i]["code"].GetString()), events[i]["message"].GetString()));
        }
    }

    [Fact]
    public async Task Records_of_a_repeated_time_stay_apart_and_sending_them_twice_changes_nothing()
    {
        await _server.StartAsync();
        foreach (var run in new[] { 0, 1, 2 })
        {
            await using var journal = _scratch.Open();
            using var forwarder = Forwarder(journal, Options);
            journal.Append(Tank, Start, [run, double.NaN], ["Shadow"], []);
            Assert.True(await forwarder.DrainAsync(default));
            await journal.DisposeAsync();
            _scratch.Execute("DELETE FROM cursors");
        }

        var points = await _server.Query("SELECT * FROM edge_cycle");
        Assert.Equal(
            [(0, 0), (1, 1), (2, 2)],
            points.Select(point => (point["time"].GetInt64() - Start.ToUnixTimeSeconds() * 1_000_000_000, point["Setpoint"].GetInt32())));
    }

    [Fact]
    public async Task A_type_conflict_costs_only_its_own_points()
    {
        await _server.StartAsync();
        await _server.Write($"edge_cycle Clash=true {Start.ToUnixTimeSeconds()}000000000");
        await using var journal = _scratch.Open();
        using var forwarder = Forwarder(journal, Options);
        await Fill(journal, Layout("other") with { Texts = ["Clash"] }, 0, 3);
        await Fill(journal, Tank, 0, 50);

        Assert.True(await forwarder.DrainAsync(default));

        Assert.Equal((50, 3), (forwarder.Health.Sent, forwarder.Health.Rejected));
        Assert.Contains("type conflict", forwarder.Health.LastRejection);
        Assert.Equal(Counting(0, 50), (await _server.Query("SELECT Setpoint FROM edge_cycle")).Select(point => point["Setpoint"].GetDouble()));
    }

    [Fact]
    public async Task The_check_finds_each_mistake_and_stores_nothing()
    {
        Assert.Contains("does not answer", await Check(_ => { }));
        await _server.StartAsync();

        Assert.Null(await Check(_ => { }));
        Assert.Contains("Password", await Check(options => options.Password = "wrong"));
        Assert.Contains("'missing' exists", await Check(options => options.Bucket = "missing"));
        Assert.Contains("Version (now 2)", await Check(options => options.Version = 2));
        Assert.Empty(await _server.Query("SHOW SERIES"));

        Task<string> Check(Action<InfluxOptions> change)
        {
            var options = Options;
            change(options);
            return InfluxForwarder.CheckAsync(options, default);
        }
    }

    [Fact]
    public async Task The_version_2_request_is_stored_by_a_server_that_speaks_it()
    {
        var url = $"http://127.0.0.1:{InfluxServer.UnusedPort()}";
        using var victoria = Process.Start(
            Outside.VictoriaMetrics,
            [$"-httpListenAddr={new Uri(url).Authority}", $"-storageDataPath={_scratch.Directory}/victoria", "-retentionPeriod=100y", "-loggerLevel=ERROR"]);
        try
        {
            await Wait.Until(() => InfluxServer.Answers($"{url}/health"));
            await using var journal = _scratch.Open();
            using var forwarder = Forwarder(journal, new() { Url = url, Organization = "plant", Bucket = "edge", Token = "token" });
            await Fill(journal, Tank, 0, 20);

            Assert.True(await forwarder.DrainAsync(default));

            using var http = new HttpClient();
            var export = "";
            await Wait.Until(async () => await InfluxServer.Answers($"{url}/internal/force_flush")
                && (export = await http.GetStringAsync($"{url}/api/v1/export?match[]=edge_cycle_Setpoint")).Length > 0);
            Assert.Equal(Counting(0, 20), JsonDocument.Parse(export).RootElement.GetProperty("values").EnumerateArray().Select(value => value.GetDouble()));
        }
        finally
        {
            victoria.Kill();
            await victoria.WaitForExitAsync();
        }
    }

    private static InfluxForwarder Forwarder(JournalWriter journal, InfluxOptions options) => new(journal, options, NullLogger.Instance, TimeProvider.System);
}
