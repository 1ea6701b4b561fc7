using Edge.Historian.Journal;
using Microsoft.Data.Sqlite;

namespace Edge.Benchmarks.Service;

/// <summary>What each of the demo's loops leaves on the disk at one sample a minute, once its checkpoints have reached their full size.</summary>
internal static class DiskRow
{
    // A probe's history for the laboratory, the largest part of a checkpoint, takes two weeks to fill.
    private const int Days = 21;
    private const int LastDays = 7;

    public static async Task RunAsync()
    {
        var folder = Workspace.NewFolder();
        using (var demo = Workspace.Edge("demo", "--days", $"{Days}", "--speed", "max", "--no-dashboard", "--data", folder))
        {
            await demo.EndAsync();
        }

        var journal = new JournalReader(folder);
        using var database = new SqliteConnection($"Data Source={journal.Path};Mode=ReadOnly;Pooling=false");
        database.Open();
        double Number(string query)
        {
            using var command = database.CreateCommand();
            command.CommandText = query;
            return Convert.ToDouble(command.ExecuteScalar(), null);
        }

        // Keys, indexes, events and half-filled pages are spread evenly over the cycles.
        string[] tables = ["cycles", "rollups", "checkpoints"];
        var data = tables.Sum(table => Number($"SELECT sum(length(data)) FROM {table}"));
        var overhead = (new FileInfo(journal.Path).Length - data) / Number("SELECT count(*) FROM cycles");
        var since = (long)Number("SELECT max(time) FROM cycles") - (LastDays * TimeSpan.TicksPerDay);

        Console.WriteLine("loop        record  trends  checkpoints  bytes a cycle  checkpoints, kB a day  state file, kB");
        foreach (var loop in journal.Loops().Select(layout => layout.Loop))
        {
            double Sum(string what, string table, string time) =>
                Number($"SELECT sum({what}) FROM {table} WHERE {time} > {since} AND loop = (SELECT id FROM loops WHERE name = '{loop}')");
            var cycles = Sum("1", "cycles", "time");
            var record = overhead + (Sum("length(data)", "cycles", "time") / cycles);
            var trends = Sum("length(data)", "rollups", "first_time") / cycles;
            var checkpoints = Sum("length(data)", "checkpoints", "time");
            var state = new FileInfo(Path.Combine(folder, "state", $"loop-{loop}.json")).Length;
            Console.WriteLine($"{loop,-11} {record,6:0} {trends,7:0} {checkpoints / cycles,12:0} {record + trends + (checkpoints / cycles),14:0} "
                + $"{checkpoints / LastDays / 1e3,22:0} {state / 1e3,15:0}");
        }
    }
}
