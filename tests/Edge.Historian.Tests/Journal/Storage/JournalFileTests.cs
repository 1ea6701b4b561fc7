using CsCheck;
using Edge.Historian.Journal;
using static Edge.Historian.Tests.Journal.ScratchJournal;

namespace Edge.Historian.Tests.Journal.Storage;

public sealed class JournalFileTests : IDisposable
{
    private readonly ScratchJournal _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_frozen_version_1_journal_can_be_read_and_continued()
    {
        File.Copy(Repository.Reference("formats/journal-v1.db"), _scratch.File);

        Assert.Equal(Tank.Numbers, Assert.Single(_scratch.Reader.Loops()).Numbers);
        Assert.Equal(10, BitConverter.ToInt32(Assert.IsType<Checkpoint>(_scratch.Reader.Replay("tank", Start.AddMinutes(11)).First()).State));
        Assert.Equal("ProbeStuck", Assert.Single(_scratch.Reader.Events()).Code);
        Assert.Equal(66 / 60.0, _scratch.Reader.Integral("tank", "Setpoint").ValueHours, 1e-12);
        Assert.All(_scratch.Reader.Records("tank"), record => Assert.Equal((2, "Controlling", 3), (record.Numbers[1], record.Texts[0], record.Readings.Length)));
        await using var journal = _scratch.Open();
        await Fill(journal, Tank, 12, 3);
        Assert.Equal(Counting(0, 15), _scratch.Setpoints());
    }

    [Theory]
    [InlineData("PRAGMA user_version = 2", "newer Edge")]
    [InlineData("PRAGMA application_id = 0", "another program's database")]
    public async Task A_file_that_is_not_ours_to_write_is_refused_and_left_as_it_is(string change, string message)
    {
        await _scratch.Open().DisposeAsync();
        _scratch.Execute(change);
        var before = File.ReadAllBytes(_scratch.File);

        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => _scratch.Open()).Message);
        Assert.Contains(message, Assert.Throws<InvalidDataException>(_scratch.Reader.Loops).Message);
        Assert.Equal(before, File.ReadAllBytes(_scratch.File));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5 * 4096)]
    public async Task A_damaged_journal_is_set_aside_whole_and_recording_goes_on(int damagedFrom)
    {
        var damaged = File.ReadAllBytes(Repository.Reference("formats/journal-v1.db"));
        damaged.AsSpan(damagedFrom).Fill(0x5A);
        File.WriteAllBytes(_scratch.File, damaged);
        Assert.Contains("is damaged", Assert.Throws<InvalidDataException>(() => _scratch.Setpoints()).Message);

        await using var journal = _scratch.Open();
        await Fill(journal, Tank, 20, 2);
        await journal.FlushAsync();

        var kept = Path.Combine(Assert.Single(Directory.GetDirectories(_scratch.Directory)), "journal.db");
        Assert.Equal(damaged, File.ReadAllBytes(kept));
        Assert.Contains(kept, Assert.Single(_scratch.Reader.Events()).Message);
        Assert.Equal([20, 21], _scratch.Setpoints());
    }

    [Fact]
    public async Task A_disk_that_damages_every_new_journal_is_reported_instead_of_filled()
    {
        await using var journal = _scratch.Open(prepare: _ => throw new Microsoft.Data.Sqlite.SqliteException("malformed", 11));

        await Wait.Until(() => journal.Health.Problem is not null);

        Assert.Single(Directory.GetDirectories(_scratch.Directory));
    }

    [Fact]
    public void Any_damage_gives_either_results_or_the_readers_own_error()
    {
        var sample = File.ReadAllBytes(Repository.Reference("formats/journal-v1.db"));
        var used = Enumerable.Range(0, sample.Length).Where(i => sample[i] != 0 && (i < 100 || i >= 4096)).ToArray();
        Gen.Select(Gen.OneOfConst(used), Gen.Byte).Array[1, 4].Check(
            flips =>
            {
                using var copy = new ScratchJournal();
                var bytes = sample.ToArray();
                Array.ForEach(flips, flip => bytes[flip.Item1] = flip.Item2);
                File.WriteAllBytes(copy.File, bytes);
                var reader = copy.Reader;
                Func<object>[] reads =
                [
                    reader.Loops, () => reader.Replay("tank").ToList(), () => reader.Events(),
                    () => reader.Trend("tank", ["Setpoint"], Start, Start.AddDays(1), 10),
                ];
                Assert.All(reads.Select(Record.Exception).OfType<Exception>(), error => Assert.True(error is InvalidDataException, error.ToString()));
            },
            cases: 150);
    }
}
