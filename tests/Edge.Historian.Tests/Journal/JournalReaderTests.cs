using CsCheck;
using Edge.Historian.Journal;
using static Edge.Historian.Tests.Journal.ScratchJournal;

namespace Edge.Historian.Tests.Journal;

public sealed class JournalReaderTests : IDisposable
{
    private readonly ScratchJournal _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Records_come_back_bit_for_bit_in_order_of_appending_whatever_the_clock_and_layout_did()
    {
        LoopLayout[] layouts = [Tank, Tank with { Texts = ["Reason"] }, Layout("'; DROP TABLE cycles; --")];
        var number = Gen.OneOf(Gen.Double, Gen.OneOfConst(0.0, -0.0, 1.5, double.NaN, double.NegativeInfinity));
        var time = Gen.OneOf(Gen.Int[0, 100].Select(i => Start.AddMinutes(i)), Gen.OneOfConst(DateTimeOffset.MinValue, DateTimeOffset.MaxValue));
        var written = Gen
            .Select(Gen.OneOfConst(layouts), time, number.Array[2], Gen.OneOfConst("", "Good", "µ\n\0\"").Array[1], Gen.Byte.Array[0, 9])
            .Select(parts => new CycleRecord(parts.Item1, parts.Item2, parts.Item3, parts.Item4, parts.Item5))
            .Array[5000].Generate(new PCG(1, 2), null, out _);
        foreach (var run in written.Chunk(3000))
        {
            await using var journal = _scratch.Open();
            Assert.All(run, record => Assert.True(journal.Append(record.Layout, record.Time, record.Numbers, record.Texts, record.Readings)));
        }

        foreach (var loop in written.GroupBy(record => record.Layout.Loop))
        {
            Assert.Equal(loop.Select(Text), _scratch.Reader.Records(loop.Key).Select(Text));
            Assert.Equal(
                loop.Where(record => record.Time >= Start.AddMinutes(10) && record.Time < Start.AddMinutes(20)).Select(Text),
                _scratch.Reader.Records(loop.Key, Start.AddMinutes(10), Start.AddMinutes(20)).Select(Text));
        }

        static string Text(CycleRecord record) =>
            $"{record.Time:O} {string.Join(' ', record.Numbers.Select(BitConverter.DoubleToInt64Bits))} {record.Layout.Texts[0]}={record.Texts[0]} {Convert.ToHexString(record.Readings)}";
    }

    [Fact]
    public async Task A_loop_keeps_every_layout_that_it_has_had()
    {
        foreach (var layout in new[] { Tank, Layout("tank"), Tank with { Numbers = [new("AirFlow", "Nm3/h")] }, Layout("basin") })
        {
            await using var journal = _scratch.Open();
            await Fill(journal, layout, 0, 1);
        }

        Assert.Equal(["Setpoint", "AirFlow"], _scratch.Reader.Layouts("tank").Select(layout => layout.Numbers[0].Name));
        Assert.Equal([("basin", "mg/L"), ("tank", "Nm3/h")], _scratch.Reader.Loops().Select(layout => (layout.Loop, layout.Numbers[0].Unit)));
        Assert.Empty(_scratch.Reader.Layouts("other"));
        Assert.Empty(_scratch.Reader.Records("other"));
    }

    [Fact]
    public async Task Replay_starts_at_the_checkpoint_before_the_time_and_keeps_later_ones_in_place()
    {
        await using var journal = _scratch.Open();
        await Fill(journal, Layout("other"), 0, 10, checkpointEvery: 2);
        await Fill(journal, Tank, 0, 10, checkpointEvery: 3);

        Assert.Equal("[3] 3 4 5 [6] 6 7", Replay(Start.AddMinutes(5), Start.AddMinutes(8)));
        Assert.Equal("[6] 6 7 8 [9] 9", Replay(Start.AddMinutes(6), null));
        Assert.Equal("[0] 0 1", Replay(null, Start.AddMinutes(2)));

        string Replay(DateTimeOffset? from, DateTimeOffset? to) => string.Join(' ', _scratch.Reader.Replay("tank", from, to)
            .Select(entry => entry is Checkpoint checkpoint ? $"[{BitConverter.ToInt32(checkpoint.State)}]" : $"{((CycleRecord)entry).Numbers[0]}"));
    }

    [Fact]
    public async Task Events_are_found_by_range_and_loop_newest_first()
    {
        await using var journal = _scratch.Open();
        for (var i = 0; i < 6; i++)
        {
            journal.Append(new JournalEvent(Start.AddMinutes(i), i % 2 == 0 ? "tank" : null, "Alarm", "High", $"{i}", "Text"));
        }

        await journal.FlushAsync();

        Assert.Equal("321", Codes(_scratch.Reader.Events(Start.AddMinutes(1), Start.AddMinutes(4))));
        Assert.Equal("42", Codes(_scratch.Reader.Events(loop: "tank", limit: 2)));
        Assert.Equal(new JournalEvent(Start.AddMinutes(5), null, "Alarm", "High", "5", "Text") { Id = 6 }, _scratch.Reader.Events()[0]);

        static string Codes(IEnumerable<JournalEvent> events) => string.Concat(events.Select(happening => happening.Code));
    }

    [Fact]
    public async Task A_reader_that_pauses_does_not_hold_up_the_writer()
    {
        await using var journal = _scratch.Open();
        await Fill(journal, Tank, 0, 10);
        using var reading = _scratch.Reader.Records("tank").GetEnumerator();
        Assert.True(reading.MoveNext());

        await Fill(journal, Tank, 10, 3000, readingBytes: 10_000);

        Assert.InRange(new FileInfo(_scratch.File + "-wal").Length, 0, 17_000_000);
    }

    [Fact]
    public void A_missing_journal_is_named_and_not_created()
    {
        Assert.Contains(_scratch.File, Assert.Throws<InvalidDataException>(_scratch.Reader.Loops).Message);
        Assert.False(File.Exists(_scratch.File));
    }
}
