using System.Globalization;
using System.Text.Json;
using Edge.Historian.Journal;

namespace Edge.Host.Tests.History;

/// <summary>Points the sample configuration at a test server, and compares what arrives there with the journal.</summary>
internal static class Forwarded
{
    public static Dictionary<string, string> Settings(InfluxServer server) => new()
    {
        ["Edge__Dashboard__Url"] = "http://127.0.0.1:0",
        ["Edge__Influx__Url"] = server.Url,
        ["Edge__Influx__Version"] = "1",
        ["Edge__Influx__Bucket"] = InfluxServer.Database,
    };

    /// <summary>Every value and time, to the last bit and nanosecond, and nothing more.</summary>
    /// <returns>The number of records.</returns>
    public static async Task<int> AssertEqualsJournal(InfluxServer server, JournalReader journal)
    {
        var records = journal.Loops().SelectMany(layout => journal.Records(layout.Loop)).ToList();
        Assert.NotEmpty(records);
        AssertSame(records.Select(Cells), await server.Query("SELECT * FROM edge_cycle"));

        var events = journal.Events(limit: int.MaxValue);
        Assert.NotEmpty(events);
        AssertSame(events.Select(Cells), await server.Query("SELECT * FROM edge_event"));
        return records.Count;
    }

    private static IEnumerable<(string, string)> Cells(CycleRecord record) =>
    [
        ("time", Nanoseconds(record.Time, 0)), ("loop", record.Layout.Loop), ("type", record.Layout.Type),
        .. record.Layout.Numbers.Zip(record.Numbers).Where(cell => double.IsFinite(cell.Second)).Select(cell => (cell.First.Name, Text(cell.Second))),
        .. record.Layout.Texts.Zip(record.Texts),
    ];

    private static IEnumerable<(string, string)> Cells(JournalEvent happening) => new (string Name, string Value)[]
    {
        ("time", Nanoseconds(happening.Time, happening.Id % 100)), ("loop", happening.Loop), ("kind", happening.Kind),
        ("priority", happening.Priority), ("code", happening.Code), ("message", happening.Message),
    }.Where(cell => !string.IsNullOrEmpty(cell.Value));

    private static void AssertSame(IEnumerable<IEnumerable<(string, string)>> expected, List<Dictionary<string, JsonElement>> points)
    {
        var actual = points.Select(point => point.Select(cell =>
            (cell.Key, cell.Key == "time" || cell.Value.ValueKind == JsonValueKind.String ? cell.Value.ToString() : Text(cell.Value.GetDouble()))));
        Assert.Equal(Lines(expected), Lines(actual));

        static List<string> Lines(IEnumerable<IEnumerable<(string, string)>> rows) => [.. rows.Select(row => string.Join(' ', row.Order())).Order(StringComparer.Ordinal)];
    }

    private static string Nanoseconds(DateTimeOffset time, long extra) => $"{(time - DateTimeOffset.UnixEpoch).Ticks * 100 + extra}";

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
