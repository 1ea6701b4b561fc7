using Edge.Historian.Journal.Storage;
using Edge.Historian.Journal.Trends;
using Microsoft.Data.Sqlite;

namespace Edge.Historian.Journal;

/// <summary>
/// Reads the journal of a data directory, from any thread or process, while it is being written. Holds nothing open between calls.
/// A range includes its start and excludes its end; null leaves that side open. A loop that was never recorded gives empty results.
/// Every call throws <see cref="InvalidDataException"/> if the journal is missing, damaged or of a newer version.
/// </summary>
public sealed class JournalReader(string dataDirectory)
{
    public string Path { get; } = JournalFile.In(dataDirectory);

    /// <summary>The latest layout of each loop, by name.</summary>
    public IReadOnlyList<LoopLayout> Loops() => Query(source => source.Layouts("SELECT layout FROM loops ORDER BY name"));

    /// <summary>Every layout that a loop has had, oldest first.</summary>
    public IReadOnlyList<LoopLayout> Layouts(string loop) =>
        Query(source => source.Layouts("SELECT id FROM layouts WHERE loop = $1 ORDER BY id", source.LoopId(loop)));

    /// <summary>Streams a loop's records in the order of appending. Records of one layout share one instance of it.</summary>
    public IEnumerable<CycleRecord> Records(string loop, DateTimeOffset? from = null, DateTimeOffset? to = null) =>
        Stream(source => source.Records(source.LoopId(loop), TimeRange.Of(from, to)));

    /// <summary>
    /// Streams the last checkpoint made at or before <paramref name="from"/> (failing that, the first that is kept), then the loop's
    /// records and later checkpoints in order, until a record reaches <paramref name="to"/>. Empty if the loop has no checkpoint.
    /// Where a wrong clock has put the stamps out of order, it starts earlier and goes on longer, to pass every record of the range.
    /// </summary>
    public IEnumerable<JournalEntry> Replay(string loop, DateTimeOffset? from = null, DateTimeOffset? to = null) =>
        Stream(source => ReplayQuery.Run(source, source.LoopId(loop), TimeRange.Of(from, to)));

    /// <summary>The newest events of the range, newest first: one loop's, or all of them.</summary>
    public IReadOnlyList<JournalEvent> Events(DateTimeOffset? from = null, DateTimeOffset? to = null, string? loop = null, int limit = 1000) =>
        Events(from, to, loop, limit, EventFilter.All);

    /// <summary>Thins number columns to at most <paramref name="buckets"/> points, and a marker for each gap.</summary>
    public Trend Trend(string loop, IReadOnlyList<string> columns, DateTimeOffset from, DateTimeOffset to, int buckets)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(buckets, 1);
        return Query(source => new TrendQuery(source, loop, columns, TimeRange.Of(from, to)).Thin(buckets));
    }

    /// <summary>Integrates a column over time. Each record counts for one sample period, so gaps and missing values add nothing.</summary>
    public Total Integral(string loop, string column, DateTimeOffset? from = null, DateTimeOffset? to = null) =>
        Query(source => new TrendQuery(source, loop, [column], TimeRange.Of(from, to)).Integrate());

    /// <summary>The earliest and the latest stamp of a loop's records, and the stamp of the one written last; null if it has none.</summary>
    internal (DateTimeOffset Earliest, DateTimeOffset Latest, DateTimeOffset Last)? Stamps(string loop) => Query(source =>
    {
        var bounds = new RecordBounds(source.Database, source.LoopId(loop), TimeRange.All);
        return source.Database.Number("SELECT time FROM cycles WHERE id = $1", bounds.LastId) is { } last
            ? (TimeRange.Time(bounds.Earliest!.Value), TimeRange.Time(bounds.Latest!.Value), TimeRange.Time(last))
            : default((DateTimeOffset, DateTimeOffset, DateTimeOffset)?);
    });

    internal IReadOnlyList<JournalEvent> Events(DateTimeOffset? from, DateTimeOffset? to, string? loop, int limit, EventFilter filter)
    {
        var range = TimeRange.Of(from, to);
        var ofLoop = loop is null ? "$3 IS NULL" : "loop = $3";
        var ofKind = filter switch
        {
            EventFilter.Alarms => "kind IN ('Alarm', 'Cleared', 'Journal')",
            EventFilter.Samples => "code = 'sample'",
            EventFilter.Operation => "code <> 'sample'",
            _ => "1",
        };
        return Query(source => source.Events(
            $"WHERE time >= $1 AND time < $2 AND {ofLoop} AND {ofKind} ORDER BY id DESC LIMIT $4", range.From, range.To, loop, limit));
    }

    /// <summary>What would keep the service from continuing this journal; null if nothing would, or if there is none yet.</summary>
    internal string? Check()
    {
        try
        {
            if (System.IO.Path.Exists(Path))
            {
                using (File.Open(Path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete))
                {
                    _ = new FileInfo(Path).Length == 0 ? null : Loops();
                }
            }

            return null;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return error is InvalidDataException ? error.Message : $"The journal {Path} cannot be written: {error.Message}";
        }
    }

    internal T Query<T>(Func<RecordSource, T> query) => Guard(() =>
    {
        using var database = JournalFile.OpenToRead(Path);
        database.Execute("BEGIN");
        return query(new RecordSource(database));
    });

    // Not one transaction: a slow consumer would keep the writer from recycling its log.
    private IEnumerable<T> Stream<T>(Func<RecordSource, IEnumerable<T>> query)
    {
        using var database = Guard(() => JournalFile.OpenToRead(Path));
        using var items = Guard(() => query(new RecordSource(database)).GetEnumerator());
        Func<bool> moveNext = items.MoveNext;
        while (Guard(moveNext))
        {
            yield return items.Current;
        }
    }

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is SqliteException or JournalDamageException or InvalidOperationException or ArgumentOutOfRangeException)
        {
            // The last two come from a row that lacks a value, or holds an impossible time.
            var damaged = error is not SqliteException || JournalFile.IsDamage(error);
            throw new InvalidDataException($"The journal {Path} {(damaged ? "is damaged" : "cannot be read")}: {error.Message}", error);
        }
    }
}
