using System.Text.Json;
using Edge.Control.Alarms;
using Edge.Control.Supervision;
using Edge.Host.Running;
using Edge.Service.Configuration;

namespace Edge.Host.Tests.Running;

/// <summary>Two Edges on the same tags, each with a data directory of its own.</summary>
public sealed class SecondWriterTests : IAsyncDisposable
{
    private readonly ScratchFolder _old = new(), _new = new();
    private readonly MockPlc _plc = new();

    public async ValueTask DisposeAsync()
    {
        await _plc.DisposeAsync();
        _old.Dispose();
        _new.Dispose();
    }

    [Fact]
    public async Task One_gives_way_and_alarms_until_the_other_stops_and_its_journal_replays()
    {
        var hosts = new List<ServiceHost> { await StartAsync(_old) };
        await _plc.Gets("Heartbeat", 5);
        hosts.Add(await StartAsync(_new));

        // On a busy machine the first may stall for long enough to lose its place, so HeartbeatTests says which of them gives way.
        ServiceHost yielding = null;
        await Wait.Until(() => (yielding = hosts.Find(host => State(host) == LoopState.FallenBack && Alarm(host) is not null)) is not null);
        Assert.Equal(AlarmPriority.High, Alarm(yielding).Priority);
        Assert.Contains("writes nothing", yielding.Service.Loops.Single().Inspect((loop, _) => loop.Reason));
        var controlling = hosts.Single(host => host != yielding);
        await Wait.Until(() => State(controlling) == LoopState.Controlling && _plc["Status"].Value == 0);

        await controlling.DisposeAsync();
        await Wait.Until(() => State(yielding) == LoopState.Controlling);
        await yielding.DisposeAsync();

        var folder = yielding == hosts[0] ? _old : _new;
        Assert.Equal(0, (await Cli.Run("replay", "--journal", "--data", folder.File("data"))).ExitCode);
    }

    [Fact]
    public async Task Check_finds_another_Edge_but_not_the_one_on_its_own_data_directory()
    {
        await using (await StartAsync(_old))
        {
            await _plc.Gets("Heartbeat", 2);

            await Wait.Until(async () => await ProblemsAsync(_new) is [var problem] && problem.Contains("A second writer"));
            Assert.Empty(await ProblemsAsync(_old));
        }

        Assert.Empty(await ProblemsAsync(_new));
    }

    private static LoopState State(ServiceHost host) => host.Service.Loops.Single().Inspect((loop, _) => loop.State);

    private static AlarmKind Alarm(ServiceHost host) =>
        host.Service.Loops.Single().Inspect((loop, _) => loop.Alarms.Active.FirstOrDefault(alarm => alarm.Code == "second-writer"));

    private string File(ScratchFolder folder) => folder.Write("plant.json", _plc.Configuration().Replace("00:00:00.1", "00:00:00.25"));

    private Task<ServiceHost> StartAsync(ScratchFolder folder) => _plc.Clock.StartAsync(EdgeConfiguration.Load(File(folder), connects: true));

    private async Task<string[]> ProblemsAsync(ScratchFolder folder) =>
        (await Cli.Run("check", "--watch", "--json", "--config", File(folder))).Json.GetProperty("problems").Deserialize<string[]>();
}
