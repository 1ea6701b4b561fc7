using Edge.Historian.Journal;
using Edge.Historian.Journal.Storage;

namespace Edge.Historian.Influx;

/// <param name="Next">Where the cursor goes once the lines are delivered.</param>
/// <param name="Unusable">Entries that gave no line.</param>
/// <param name="Reason">Why they gave none.</param>
internal sealed record Batch(string[] Lines, Position Next, long Unusable, string Reason);

/// <summary>Reads what follows the cursor, one block at most, so that memory does not grow with the backlog.</summary>
internal sealed class BacklogReader(string path) : IDisposable
{
    private const int EventsAtOnce = 1000;

    private readonly LineProtocol _protocol = new();
    private RecordSource? _source;
    private string? _identity;

    public Batch Read(Position sent, Position end)
    {
        if (_source is null || _identity != sent.Journal)
        {
            Dispose();
            _source = new RecordSource(JournalFile.OpenToRead(path));
            _identity = _source.Database.Rows("SELECT identity FROM state").Select(row => row.GetString(0)).Single();
        }

        var next = sent with { Cycle = Math.Min(end.Cycle, RecordSource.EndOfBlock(sent.Cycle + 1)), Event = Math.Min(end.Event, sent.Event + EventsAtOnce) };
        List<string?> lines = [];
        long damaged = 0;
        Add(next.Event - sent.Event, () => _source.Events("WHERE id > $1 AND id <= $2 ORDER BY id", sent.Event, next.Event).Select(_protocol.Format));
        Add(next.Cycle - sent.Cycle, () => _source.Scan(sent.Cycle, next.Cycle).Select(_protocol.Format));
        return new Batch(
            [.. lines.OfType<string>()],
            next,
            damaged + lines.Count(line => line is null),
            damaged > 0 ? $"Part of the journal {path} is damaged." : "InfluxDB cannot hold a point without values, or outside the years 1677 to 2262.");

        void Add(long count, Func<IEnumerable<string?>> read)
        {
            try
            {
                lines.AddRange(count > 0 ? read() : []);
            }
            catch (Exception error) when (JournalFile.IsDamage(error))
            {
                damaged += count;
            }
        }
    }

    /// <summary>Closes the file. The next read opens it again.</summary>
    public void Dispose()
    {
        _source?.Database.Dispose();
        _source = null;
    }
}
