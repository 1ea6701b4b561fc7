using Edge.Control.Supervision;
using Edge.Historian.Journal;
using Edge.Host.Running;
using Edge.Service.Configuration;
using Edge.Service.Recording;
using Edge.Studies.Replay;

namespace Edge.Host.Tests.Running;

/// <summary>The service on its own schedule, over opc.tcp.</summary>
public sealed class EdgeServiceTests : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private MockPlc _plc = new();

    private JournalReader Journal => new(_folder.File("data"));

    public async ValueTask DisposeAsync()
    {
        await _plc.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task Each_heartbeat_follows_an_accepted_setpoint_and_wraps_within_its_type()
    {
        await using (await Start())
        {
            await _plc.Gets("Heartbeat", 10);
        }

        var writes = _plc.Writes.Where(write => write.Tag != "Status").Take(20).ToList();
        Assert.Equal(Enumerable.Repeat<string[]>(["Remote", "Heartbeat"], 10).SelectMany(pair => pair), writes.Select(write => write.Tag));
        Assert.Equal([251, 252, 253, 254, 255, 0, 1, 2, 3, 4], writes.Where(write => write.Tag == "Heartbeat").Select(write => write.Value));
        Assert.InRange(writes[0].Value, 29, 31);
    }

    [Fact]
    public async Task Heartbeat_stops_when_the_setpoint_write_is_refused_and_comes_back_by_itself()
    {
        await using var host = await Start();
        await _plc.Gets("Heartbeat", 2);

        _plc.RefusesSetpoint = true;
        await Wait.Until(() => _plc["Status"].Value == 1);
        var (beats, mark) = (_plc.Count("Heartbeat"), _plc.Writes.Count);
        await _plc.Gets("Remote", 5);
        Assert.Equal(beats, _plc.Count("Heartbeat"));
        Assert.All(_plc.Writes.Skip(mark).Where(write => write.Tag == "Status"), write => Assert.Equal(1, write.Value));

        _plc.RefusesSetpoint = false;
        await _plc.Gets("Heartbeat", 2);
        Assert.NotEqual(1, _plc["Status"].Value);
    }

    [Fact]
    public async Task A_shadow_loop_writes_nothing_at_all()
    {
        await using (var host = await Start(_plc.Configuration($"\"postdn\": {MockPlc.Loop(mode: "Shadow")}")))
        {
            await Wait.Until(() => host.Service.Loops.Single().Cycles > 5);
        }

        var last = Journal.Records("postdn").Last();
        Assert.Empty(_plc.Writes);
        Assert.Equal("Shadow", last.Texts[0]);
        Assert.InRange(last.Numbers[last.Layout.IndexOfNumber("Setpoint")], 1, 120);
    }

    [Fact]
    public async Task An_absent_PLC_is_one_alarm_and_is_tried_until_it_comes()
    {
        await _plc.Server.StopAsync();
        await using var host = await Start(_plc.Configuration($"\"a\": {MockPlc.Loop()}, \"b\": {MockPlc.Loop(mode: "Shadow")}").Replace("00:00:20", "00:00:03"));
        await Wait.Until(() => host.Service.Events.AlarmsRaised > 0 && host.Service.Loops.All(loop => loop.Cycles > 10));

        _plc.Server.Start();
        await _plc.Gets("Heartbeat", 3);

        await host.Service.Journal.FlushAsync();
        Assert.Equal(["link-lost:main"], Journal.Events().Where(happening => happening.Kind == "Alarm" && happening.Code != "cycles-missed:main").Select(alarm => alarm.Code).Distinct());
    }

    [Fact]
    public async Task A_node_that_the_PLC_lacks_is_reported_and_taken_up_when_it_appears()
    {
        await _plc.DisposeAsync();
        _plc = new MockPlc(without: "NitriteOut");
        await using var host = await Start();
        await Wait.Until(() => host.Service.Events.RaisedAt("postdn", "input-nitriteout") is not null);
        Assert.Equal((0, 0, 1), (_plc.Count("Remote"), _plc.Count("Heartbeat"), _plc["Status"].Value));

        _plc.Add("NitriteOut", 0.8);

        await _plc.Gets("Heartbeat", 2);
    }

    [Fact]
    public async Task A_PLC_that_is_in_STOP_from_the_start_gets_no_setpoint_until_its_counter_moves()
    {
        _plc.Add("Running", 7);
        await using var host = await Start(_plc.Configuration().Replace("\"Security\"", $"\"Running\": \"nsu={MockPlc.Namespace};s=Running\", \"Security\""));
        await _plc.Gets("Status", 3);
        Assert.Equal((0, 1), (_plc.Count("Remote"), _plc["Status"].Value));

        await Wait.Until(() =>
        {
            _plc["Running"].Set(_plc["Running"].Value + 1);
            return _plc.Count("Heartbeat") > 2;
        });

        await Wait.Until(() => host.Service.Plcs[0].State == LinkState.Stopped && _plc["Status"].Value == 1);
    }

    [Fact]
    public async Task A_PLC_that_hangs_holds_up_no_other()
    {
        await using var other = new MockPlc(_plc.Clock);
        await using var host = await Start(_plc.Configuration($"\"a\": {MockPlc.Loop()}, \"b\": {MockPlc.Loop("other")}", $"\"other\": {other.Json}"));
        await Task.WhenAll(_plc.Gets("Heartbeat", 2), other.Gets("Heartbeat", 2));
        var hung = host.Service.Loops.Single(loop => loop.Name == "b");

        other.Server.Frozen = true;
        await Wait.Until(() => host.Service.Plcs[1].BusyFor > TimeSpan.FromMilliseconds(500));
        var cycles = hung.Cycles;
        await _plc.Gets("Heartbeat", 5);
        Assert.Equal(cycles, hung.Cycles);

        other.Server.Frozen = false;
        other.Server.DropConnections();
        await other.Gets("Heartbeat", 3);
        Assert.InRange(hung.MissedCycles, 5, long.MaxValue);
    }

    [Fact]
    public async Task A_step_of_the_wall_clock_changes_nothing_but_the_stamps()
    {
        await using (await Start())
        {
            foreach (var hours in new[] { 0, 5, -5 })
            {
                _plc.Clock.CalendarError = TimeSpan.FromHours(hours);
                await _plc.Gets("Heartbeat", 4);
            }
        }

        var records = Journal.Records("postdn").ToList();
        var readings = EdgeConfiguration.Parse(_plc.Configuration()).Loops[0].Create().Readings;
        Assert.InRange((records.Max(record => record.Time) - records.Min(record => record.Time)).TotalHours, 9.9, 10.1);
        Assert.All(records, record => Assert.InRange(CycleInputs.Read(record.Readings, readings)!.Value.Elapsed.TotalMinutes, 0, 10));
        Assert.DoesNotContain(records, record => record.Texts[0] == nameof(LoopState.FallenBack));
    }

    [Fact]
    public async Task A_second_Edge_on_the_same_data_is_refused()
    {
        await using var first = await Start();

        var second = await Cli.Run("run", "--config", _folder.Write("plant.json", _plc.Configuration()));

        Assert.Equal(1, second.ExitCode);
        Assert.Contains("Another Edge is using the data directory", second.Error);
    }

    [Fact]
    public async Task A_restart_restores_the_state_and_replay_follows_it_and_finds_a_changed_record()
    {
        foreach (var applied in new[] { 30, 70 })
        {
            _plc["Applied"].Set(applied);
            _plc.Writes.Clear();
            await using var host = await Start();
            await _plc.Gets("Heartbeat", 6);
            Assert.InRange(_plc.Writes.First(write => write.Tag == "Remote").Value, applied - 1, applied + 1);
        }

        var entries = Journal.Replay("postdn").ToList();
        var records = entries.OfType<CycleRecord>().ToList();
        Assert.Single(Journal.Events(), happening => happening.Code == "state-restored");
        Assert.Equal(records.Count, (await Cli.Result("replay", "--journal", "--data", _folder.File("data"))).GetProperty("cycles").GetInt32());

        records[^2].Numbers[records[^2].Layout.IndexOfNumber("Setpoint")] += 1e-9;
        var replay = new JournalReplay();
        replay.Run(entries, null, (_, _) => { }, default);
        Assert.Equal((records[^2].Time, "Setpoint"), (replay.FirstDifference?.Time, replay.FirstDifference?.Column));
    }

    private Task<ServiceHost> Start(string json = null) =>
        _plc.Clock.StartAsync(EdgeConfiguration.Parse(json ?? _plc.Configuration(), _folder.File("plant.json"), connects: true));
}
