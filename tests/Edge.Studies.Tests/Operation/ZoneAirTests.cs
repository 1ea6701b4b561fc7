using System.Text.Json.Nodes;
using Edge.Control.Signals;
using Edge.Historian.Journal;
using Edge.Service.Configuration;
using Edge.Service.Dashboard;
using Edge.Studies.Operation;
using Edge.Studies.Replay;

namespace Edge.Studies.Tests.Operation;

public sealed class ZoneAirTests : IDisposable
{
    private readonly JournalledLoop _lane = new();

    public void Dispose() => _lane.Dispose();

    [Fact]
    public async Task Reports_and_totals_add_the_zones_meters_up_and_the_journal_replays_them()
    {
        _lane.Guarded = true;
        _lane.Json.Remove("Trial");
        _lane.Json["Mode"] = "Shadow";
        _lane.Json["Inputs"]["AirFlow"]["Node"] = "i=2";
        _lane.Json["Zones"] = JsonNode.Parse("""{ "first": { "AirFlow": { "Node": "i=3", "Unit": "Nm3/min" } } }""");
        _lane.Spoil = readings => (readings[Role.AirFlow], readings.OfZones[0]) = (new Reading(2000), new Reading(50));
        await _lane.RunAsync(days: 1);
        var journal = new JournalReader(_lane.Folder);
        var loop = EdgeConfiguration.Parse($$"""{ "Edge": { "Loops": { "lane": {{_lane.Json}} } } }""").Loops.Single().Create();

        var total = Consumption.Read(journal, LoopMeter.Of(loop), JournalledLoop.Start, _lane.Now).Single();
        var reader = new CycleReader(new Gauges(loop));
        reader.Read(journal.Records("lane").First());
        var replay = new JournalReplay();
        replay.Run(journal.Replay("lane", null, null), null, (_, _) => { }, CancellationToken.None);

        Assert.Equal(5000, total.Value / total.CoveredHours, 1e-6);
        Assert.Equal(5000, reader.Used, 1e-6);
        Assert.Equal((96, null), (replay.Compared, replay.FirstDifference));
    }
}
