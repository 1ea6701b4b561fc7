using Edge.Historian.Journal;
using Edge.Studies.Operation;
using Edge.Studies.Replay;

namespace Edge.Studies.Tests.Operation;

/// <summary>Three runs of a quarter of a day each, of which one is stamped ten years off.</summary>
public sealed class WrongClockTests
{
    private const int CyclesInARun = 24;

    [Theory]
    [InlineData(0, 10)]
    [InlineData(1, 10)]
    [InlineData(0, -10)]
    [InlineData(1, -10)]
    public async Task Reports_and_replays_cover_their_range_in_any_order_of_stamps(int wrongRun, int years)
    {
        using var lane = new JournalledLoop();
        lane.Json.Remove("Trial");
        for (var run = 0; run < 3; run++)
        {
            lane.Now = JournalledLoop.Start.AddHours(6 * run).AddYears(run == wrongRun ? years : 0);
            await lane.RunAsync(0.25);
        }

        var (journal, wrong) = (new JournalReader(lane.Folder), JournalledLoop.Start.AddYears(years));
        long Replayed(DateTimeOffset? from, DateTimeOffset? to)
        {
            var replay = new JournalReplay { To = to };
            replay.Run(journal.Replay(lane.Name, from, to), from, (_, _) => { }, default);
            Assert.Equal((null, 0), (replay.FirstDifference, replay.Skipped));
            return replay.Compared;
        }

        Assert.Equal(3 * CyclesInARun, Replayed(null, null));
        Assert.Equal(2 * CyclesInARun, Replayed(JournalledLoop.Start.AddDays(-1), lane.Now));
        Assert.Equal(CyclesInARun, Replayed(wrong.AddDays(-1), wrong.AddDays(1)));

        Assert.Equal(lane.Now, lane.Answer().GetProperty("to").GetDateTimeOffset());
        Assert.InRange(lane.Answer().GetProperty("outletMean").GetDouble(), 2.45, 2.55);
        Assert.InRange(lane.Answer(new(lane.Name, wrong, wrong.AddDays(1))).GetProperty("outletMean").GetDouble(), 2.45, 2.55);
        Assert.NotNull(new WorksReport(journal, null, null, new Dictionary<string, Control.Loops.LoopOptions>(), default).ToPage());
    }
}
