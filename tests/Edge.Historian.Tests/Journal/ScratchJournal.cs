using Edge.Historian.Journal;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Historian.Tests.Journal;

/// <summary>A data directory, and a small loop to record in it.</summary>
internal sealed class ScratchJournal : IDisposable
{
    public static readonly DateTimeOffset Start = new(2025, 3, 1, 0, 0, 0, TimeSpan.Zero);
    public static readonly LoopLayout Tank = Layout("tank");

    private readonly ScratchFolder _folder = new();

    public string Directory => _folder.Path;

    public string File => _folder.File("journal.db");

    public JournalReader Reader => new(_folder.Path);

    public static LoopLayout Layout(string name, double periodSeconds = 60) =>
        new(name, "Aeration", TimeSpan.FromSeconds(periodSeconds), [new("Setpoint", "mg/L"), new("Target", "mg/L")], ["State"]);

    public JournalWriter Open(JournalOptions options = null, Action<SqliteConnection> prepare = null, TimeProvider time = null) =>
        new(_folder.Path, options ?? new(), NullLogger.Instance, time ?? TimeProvider.System, prepare);

    /// <summary>Records cycles whose Setpoint is their number, which also gives their time.</summary>
    public static async Task Fill(JournalWriter journal, LoopLayout layout, int first, int count, int readingBytes = 0, int checkpointEvery = 0)
    {
        var readings = new byte[readingBytes];
        for (var i = first; i < first + count; i++)
        {
            await journal.WaitForRoomAsync();
            if (checkpointEvery > 0 && i % checkpointEvery == 0)
            {
                journal.AppendCheckpoint(layout, Start + i * layout.Period, BitConverter.GetBytes(i));
            }

            Assert.True(journal.Append(layout, Start + i * layout.Period, [i, 2], ["Controlling"], readings));
        }

        await journal.FlushAsync();
    }

    public static IEnumerable<double> Counting(int first, int count) => Enumerable.Range(first, count).Select(i => (double)i);

    public double[] Setpoints(string loop = "tank") => [.. Reader.Records(loop).Select(record => record.Numbers[0])];

    public void Execute(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={File};Pooling=false");
        connection.Open();
        Execute(connection, sql);
    }

    public static void Execute(SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    /// <summary>The files as they would be if the process were killed now.</summary>
    public ScratchJournal CopyAsIfKilled()
    {
        var copy = new ScratchJournal();
        System.IO.File.Copy(File, copy.File);
        System.IO.File.Copy(File + "-wal", copy.File + "-wal");
        return copy;
    }

    public void Dispose() => _folder.Dispose();
}
