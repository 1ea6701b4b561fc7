using Edge.Historian.Journal.Trends;

namespace Edge.Historian.Journal.Storage;

/// <summary>What the writer remembers of one loop from record to record.</summary>
internal sealed class LoopTrack(Database database, AgeClock clock, long id)
{
    private LoopLayout? _layout;
    private Rollup? _open;
    private long _openedAtAge;

    public long Id => id;

    public long LayoutId { get; private set; }

    public long RolledUpTo { get; init; }

    public long? LastTime { get; set; }

    public int Pass { get; set; }

    /// <summary>The last record of the present layout that this process wrote.</summary>
    public CycleRecord? Previous { get; set; }

    /// <summary>The first record that no stored roll-up covers.</summary>
    public long? FirstOpenCycle => _open?.FirstCycle;

    public void Use(LoopLayout next)
    {
        if (ReferenceEquals(_layout, next))
        {
            return;
        }

        var definition = RecordSource.Definition(next);
        var nextId = database.Number("SELECT id FROM layouts WHERE loop = $1 AND definition = $2", id, definition)
            ?? database.Number("INSERT INTO layouts (loop, definition) VALUES ($1, $2) RETURNING id", id, definition)!.Value;
        if (nextId != LayoutId)
        {
            CloseRollup();
            database.Execute("UPDATE loops SET layout = $2 WHERE id = $1", id, nextId);
            (LayoutId, Previous) = (nextId, null);
        }

        _layout = next;
    }

    public void RollUp(CycleRecord record)
    {
        if (_open?.Accepts(record) == false)
        {
            CloseRollup();
        }

        if (_open is null)
        {
            (_open, _openedAtAge) = (new Rollup(record), clock.Age);
        }

        _open.Add(record);
        (LastTime, Pass) = (TimeRange.Ticks(record.Time), record.Pass);
    }

    /// <summary>A loop that has fallen silent must not make the next start read everything since.</summary>
    public void CloseRollupIfStale()
    {
        if (clock.Age - _openedAtAge > 2 * Rollup.Window)
        {
            CloseRollup();
        }
    }

    public void CloseRollup()
    {
        if (_open is null)
        {
            return;
        }

        database.Execute(
            "INSERT INTO rollups VALUES (NULL, $1, $2, $3, $4, $5, $6, $7, $8, $9)",
            clock.Age, id, LayoutId, _open.FirstCycle, _open.LastCycle, _open.FirstTime, _open.LastTime, _open.Count, _open.Encode());
        database.Execute("UPDATE loops SET rolled_up_to = $2, last_time = $3, pass = $4 WHERE id = $1", id, _open.LastCycle, LastTime, Pass);
        _open = null;
    }
}
