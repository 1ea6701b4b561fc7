using Edge.Historian.Journal.Trends;

namespace Edge.Historian.Journal.Storage;

/// <summary>What the writer remembers of one loop from record to record.</summary>
internal sealed class LoopTrack(Database database, AgeClock clock, long id)
{
    private LoopLayout? layout;
    private Rollup? open;
    private long openedAtAge;

    public long Id => id;

    public long LayoutId { get; private set; }

    public long RolledUpTo { get; init; }

    public long? LastTime { get; set; }

    public int Pass { get; set; }

    /// <summary>The last record of the present layout that this process wrote.</summary>
    public CycleRecord? Previous { get; set; }

    /// <summary>The first record that no stored roll-up covers.</summary>
    public long? FirstOpenCycle => open?.FirstCycle;

    public void Use(LoopLayout next)
    {
        if (ReferenceEquals(layout, next))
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

        layout = next;
    }

    public void RollUp(CycleRecord record)
    {
        if (open?.Accepts(record) == false)
        {
            CloseRollup();
        }

        if (open is null)
        {
            (open, openedAtAge) = (new Rollup(record), clock.Age);
        }

        open.Add(record);
        (LastTime, Pass) = (TimeRange.Ticks(record.Time), record.Pass);
    }

    /// <summary>A loop that has fallen silent must not make the next start read everything since.</summary>
    public void CloseRollupIfStale()
    {
        if (clock.Age - openedAtAge > 2 * Rollup.Window)
        {
            CloseRollup();
        }
    }

    public void CloseRollup()
    {
        if (open is null)
        {
            return;
        }

        database.Execute(
            "INSERT INTO rollups VALUES (NULL, $1, $2, $3, $4, $5, $6, $7, $8, $9)",
            clock.Age, id, LayoutId, open.FirstCycle, open.LastCycle, open.FirstTime, open.LastTime, open.Count, open.Encode());
        database.Execute("UPDATE loops SET rolled_up_to = $2, last_time = $3, pass = $4 WHERE id = $1", id, open.LastCycle, LastTime, Pass);
        open = null;
    }
}
