using System.Text.Json;

namespace Edge.Historian.Journal.Storage;

/// <summary>Turns rows into layouts, records and events.</summary>
internal sealed class RecordSource(Database database)
{
    private const string SelectCycles = "SELECT id, layout, time, pass, data FROM cycles";

    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    private readonly Dictionary<long, LoopLayout> _layouts = [];
    private readonly Dictionary<long, CycleRecord> _latestByLayout = [];
    private long _scannedTo = -1;

    public Database Database => database;

    /// <summary>The id of the oldest record that retention has left.</summary>
    public long FirstKept => database.Number("SELECT first_block FROM state")!.Value * JournalFile.BlockSize;

    /// <summary>0, which matches no row, if the loop was never recorded.</summary>
    public long LoopId(string name) => database.Number("SELECT id FROM loops WHERE name = $1", name) ?? 0;

    public static string Definition(LoopLayout layout) => JsonSerializer.Serialize(layout, Json);

    public LoopLayout Layout(long id)
    {
        if (!_layouts.TryGetValue(id, out var layout))
        {
            try
            {
                var definition = database.Rows("SELECT definition FROM layouts WHERE id = $1", id).Select(row => row.GetString(0)).Single();
                _layouts[id] = layout = JsonSerializer.Deserialize<LoopLayout>(definition, Json)!;
            }
            catch (Exception error) when (JournalDamageException.IsDecodingError(error))
            {
                throw new JournalDamageException($"Layout {id}", error);
            }
        }

        return layout;
    }

    public List<LoopLayout> Layouts(string selectIds, params object?[] values) => [.. database.Rows(selectIds, values).Select(row => Layout(row.GetInt64(0)))];

    public List<JournalEvent> Events(string clauses, params object?[] values) =>
    [
        .. database.Rows($"SELECT id, time, loop, kind, priority, code, message FROM events {clauses}", values).Select(row => new JournalEvent(
            TimeRange.Time(row.GetInt64(1)), row.IsDBNull(2) ? null : row.GetString(2), row.GetString(3), row.GetString(4), row.GetString(5), row.GetString(6))
        { Id = row.GetInt64(0) }),
    ];

    /// <summary>One loop's records within a range of time and of ids, read a block at a time.</summary>
    public IEnumerable<CycleRecord> Records(long loop, TimeRange range, long afterId = 0, long lastId = long.MaxValue)
    {
        var blocks = database.Rows(
            "SELECT id FROM blocks WHERE id BETWEEN $1 AND $2 AND max_time >= $3 AND min_time < $4 ORDER BY id",
            (afterId + 1) / JournalFile.BlockSize, lastId / JournalFile.BlockSize, range.From, range.To).Select(row => row.GetInt64(0)).ToList();
        return blocks
            .SelectMany(block => Decode([], $"{SelectCycles} WHERE block = $1 AND loop = $2 ORDER BY id", block, loop))
            .Where(record => record.Id > afterId && record.Id <= lastId && range.Contains(TimeRange.Ticks(record.Time)));
    }

    /// <summary>All loops' records after an id, to the end of that block at most. Cheapest when each call continues the last.</summary>
    public List<CycleRecord> Scan(long afterId, long lastId)
    {
        var blockStart = (afterId + 1) / JournalFile.BlockSize * JournalFile.BlockSize;
        var from = afterId + 1;
        if (afterId != _scannedTo || from == blockStart)
        {
            _latestByLayout.Clear();
            from = blockStart;
        }

        _scannedTo = -1;
        var to = Math.Min(lastId, EndOfBlock(afterId + 1));
        var records = Decode(_latestByLayout, $"{SelectCycles} WHERE id BETWEEN $1 AND $2 ORDER BY id", from, to);
        _scannedTo = to;
        records.RemoveAll(record => record.Id <= afterId);
        return records;
    }

    public static long EndOfBlock(long id) => (id / JournalFile.BlockSize + 1) * JournalFile.BlockSize - 1;

    private List<CycleRecord> Decode(Dictionary<long, CycleRecord> latest, string sql, params object?[] values)
    {
        List<CycleRecord> records = [];
        foreach (var row in database.Rows(sql, values))
        {
            var (id, layout) = (row.GetInt64(0), row.GetInt64(1));
            try
            {
                var record = RecordCodec.Decode(Layout(layout), TimeRange.Time(row.GetInt64(2)), row.GetFieldValue<byte[]>(4), latest.GetValueOrDefault(layout));
                records.Add(latest[layout] = record with { Id = id, Pass = row.GetInt32(3) });
            }
            catch (Exception error) when (JournalDamageException.IsDecodingError(error))
            {
                throw new JournalDamageException($"Record {id}", error);
            }
        }

        return records;
    }
}
