using Edge.Historian.Journal;
using static Edge.Historian.Tests.Journal.ScratchJournal;

namespace Edge.Historian.Tests.Journal.Storage;

public sealed class RetentionTests : IDisposable
{
    private const int Day = 1440, Block = 4096;

    private readonly ScratchJournal _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Old_records_events_and_trends_go_and_young_ones_stay()
    {
        await using var journal = _scratch.Open(new() { RetentionDays = 2 });
        journal.Append(new JournalEvent(Start, null, "Service", "Low", "Old", ""));
        await Fill(journal, Tank, 0, 9 * Day);
        journal.Append(new JournalEvent(Start.AddDays(9), null, "Service", "Low", "Young", ""));
        await Settle(journal, 9 * Day);

        Assert.Equal(2 * Block - 1, _scratch.Setpoints()[0]);
        Assert.Equal("Young", Assert.Single(_scratch.Reader.Events()).Code);
        await Wait.Until(() => _scratch.Reader.Integral("tank", "Target").Covered.TotalDays < 2.1);
        Assert.True(_scratch.Reader.Integral("tank", "Target").Covered.TotalDays >= 2);
    }

    [Theory]
    [InlineData(50 * 365)]
    [InlineData(-50 * 365)]
    public async Task A_leap_of_the_clock_ages_nothing(int days)
    {
        await using var journal = _scratch.Open(new() { RetentionDays = 5 });
        await Fill(journal, Tank, 0, 3 * Day);

        await Settle(journal, days * Day);
        await Settle(journal, 4 * Day);

        Assert.Equal(0, _scratch.Setpoints()[0]);
    }

    [Fact]
    public async Task Young_records_keep_their_checkpoint_and_all_since_but_a_removed_loop_keeps_nothing()
    {
        await using var journal = _scratch.Open(new() { RetentionDays = 1 });
        await Fill(journal, Layout("removed"), 0, 1, checkpointEvery: 1);
        await Fill(journal, Tank, 0, 5000, checkpointEvery: 100);
        await Fill(journal, Tank, 5000, 10_000);
        await Settle(journal, 15_000);

        var replay = _scratch.Reader.Replay("tank", Start.AddMinutes(14_000)).ToList();
        Assert.Equal(4900, BitConverter.ToInt32(Assert.IsType<Checkpoint>(replay[0]).State));
        Assert.Equal(Counting(4900, 10_100), replay.OfType<CycleRecord>().Select(record => record.Numbers[0]).Take(10_100));
        Assert.Equal(Block - 2, _scratch.Setpoints()[0]);
        Assert.Empty(_scratch.Reader.Replay("removed"));
    }

    [Fact]
    public async Task Age_spares_what_is_unsent_until_it_has_been_sent()
    {
        await using var journal = _scratch.Open(new() { RetentionDays = 1 });
        journal.Outbox.Destination = "server";
        journal.Append(new JournalEvent(Start, null, "Service", "Low", "Old", ""));
        await Fill(journal, Tank, 0, 5 * Day);
        await Settle(journal, 5 * Day);
        Assert.Equal(0, _scratch.Setpoints()[0]);
        Assert.Single(_scratch.Reader.Events());

        journal.Outbox.Advance(journal.Outbox.Span.Value.End);
        await Settle(journal, 5 * Day + 20);

        Assert.Equal(Block - 1, _scratch.Setpoints()[0]);
        Assert.Empty(_scratch.Reader.Events());
        Assert.Equal(0, journal.Health.UnsentDeleted);
    }

    [Fact]
    public async Task The_size_limit_warns_long_before_it_takes_an_unsent_record_and_counts_those_it_takes()
    {
        await using var journal = _scratch.Open(new() { MaxMegabytes = 10 });
        journal.Outbox.Destination = "server";
        var (count, warnedAt) = (0, 0);
        for (; journal.Health.UnsentDeleted == 0; count += 500)
        {
            await Fill(journal, Tank, count, 500, readingBytes: 400);
            warnedAt = warnedAt == 0 && journal.Health.RetentionWarning is not null ? count : warnedAt;
        }

        await Settle(journal, count);
        Assert.InRange((double)warnedAt / count, 0.4, 0.6);
        Assert.Equal(_scratch.Setpoints()[0], journal.Health.UnsentDeleted);
        Assert.Equal(_scratch.Setpoints().Length, journal.Outbox.Backlog);

        journal.Outbox.Advance(journal.Outbox.Span.Value.End);
        await Wait.Until(() => journal.Health.RetentionWarning is null);
    }

    [Fact]
    public async Task A_lowered_size_limit_shrinks_the_file_and_trends_outlive_their_records()
    {
        await using (var roomy = _scratch.Open())
        {
            await Fill(roomy, Tank, 0, 20_000, readingBytes: 900, checkpointEvery: 60);
        }

        await using (var tight = _scratch.Open(new() { MaxMegabytes = 10 }))
        {
            await Settle(tight, 20_000);
        }

        Assert.InRange(new FileInfo(_scratch.File).Length, 5e6, 11e6);
        var first = _scratch.Setpoints()[0];
        Assert.True(first > 10_000);
        Assert.InRange(BitConverter.ToInt32(((Checkpoint)_scratch.Reader.Replay("tank").First()).State), first, first + 60);
        Assert.Equal(0, _scratch.Reader.Trend("tank", ["Setpoint"], Start, Start.AddHours(1), 1000).Series[0].Min[0]);
        Assert.Equal(20_020, _scratch.Reader.Integral("tank", "Target").Covered.TotalMinutes);
    }

    [Fact]
    public async Task A_replay_that_retention_overtakes_says_so()
    {
        await using var journal = _scratch.Open(new() { RetentionDays = 4 });
        await Fill(journal, Tank, 0, 5000, checkpointEvery: 4500);
        using var replay = _scratch.Reader.Replay("tank").GetEnumerator();
        Assert.True(replay.MoveNext());

        await Fill(journal, Tank, 5000, 15_000, checkpointEvery: 60);
        await Settle(journal, 20_000);

        Assert.Contains("Retention deleted", Assert.Throws<InvalidDataException>(() => replay.MoveNext()).Message);
    }

    /// <summary>Retention takes a step after each commit, so twenty commits let it finish.</summary>
    private static async Task Settle(JournalWriter journal, int next)
    {
        for (var i = 0; i < 20; i++)
        {
            await Fill(journal, Tank, next + i, 1);
        }
    }
}
