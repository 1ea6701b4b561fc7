using Edge.Control.Trials;
using Edge.Historian.Journal;
using Edge.Host.Tests.Running;
using Edge.Service.Configuration;
using Edge.Studies.Replay;

namespace Edge.Host.Tests.Trials;

public sealed class RecalledTrialTests
{
    [Fact]
    public async Task A_trial_outlives_its_state_file_and_replays_as_it_ran()
    {
        using var folder = new ScratchFolder();
        await using var plc = new MockPlc();
        var config = folder.Write("plant.json", plc.Configuration($"\"postdn\": {MockPlc.InTrial(MockPlc.Loop())}"));
        var drawn = await RunAsync();
        Directory.Delete(folder.File("data/state"), recursive: true);

        var recalled = await RunAsync();

        var (journal, replay) = (new JournalReader(folder.File("data")), new JournalReplay());
        replay.Run(journal.Replay("postdn"), null, (_, _) => { }, default);
        Assert.NotNull(drawn);
        Assert.Equal(drawn, recalled);
        Assert.Equal((null, journal.Records("postdn").Count()), (replay.FirstDifference, replay.Compared));

        async Task<TrialSchedule> RunAsync()
        {
            await using var host = await plc.Clock.StartAsync(EdgeConfiguration.Load(config, connects: true));
            await plc.Gets("Heartbeat", 3);
            return host.Service.Loops.Single().Inspect((loop, _) => loop.Trial.Schedule);
        }
    }
}
