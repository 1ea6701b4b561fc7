namespace Edge.Historian.Journal.Storage;

internal sealed record RetentionStatus(long Bytes, string? Warning);

/// <summary>Deletes the oldest history, a little between commits so that none of them is late.</summary>
internal sealed class Retention(Database database, JournalOptions options, AgeClock clock, Outbox outbox, string journal)
{
    private const int RowsAtOnce = 500;
    private const int BlockSize = JournalFile.BlockSize;

    // Roll-ups and events outlive the records when space is short, as long as each takes no more than its share of the limit.
    private const double RollupShare = 0.25, EventShare = 0.05;

    private readonly long _limit = options.MaxMegabytes * 1_000_000L;
    private readonly long _pageSize = database.Number("PRAGMA page_size")!.Value;
    private readonly long _ageAtOpening = clock.Age;
    private (long Horizon, long Block) _replayable = (-1, 0);
    private long _nextAgeCheck;

    public RetentionStatus Status { get; private set; } = new(0, null);

    /// <returns>Whether there may be more to delete.</returns>
    public bool Step()
    {
        var pages = database.Number("PRAGMA page_count")!.Value;
        var free = database.Number("PRAGMA freelist_count")!.Value;
        var used = (pages - free) * _pageSize;
        Status = new RetentionStatus(used, Warning(used));

        if (used > _limit ? MakeRoom() : ExpireByAge())
        {
            return true;
        }

        // Free pages are used again, so the file only has to shrink after the limit was lowered.
        if (pages * _pageSize > 1.1 * _limit && free > 0)
        {
            _ = database.Rows("PRAGMA incremental_vacuum(500)").Count();
            return true;
        }

        return false;
    }

    private long FirstBlock => database.Number("SELECT first_block FROM state")!.Value;

    private long OpenBlock => database.Number("SELECT last_cycle FROM state")!.Value / BlockSize;

    private bool MakeRoom() =>
        (EstimateBytes("rollups", "length(data)") > RollupShare * _limit && DeleteOldest("rollups", "age", long.MaxValue))
        || (EstimateBytes("events", "length(message)") > EventShare * _limit && DeleteEvents("age", long.MaxValue))
        || DeleteBlockBefore(OpenBlock)
        || DeleteOldest("checkpoints", "id", database.Number("SELECT max(id) - (SELECT count(*) FROM loops) + 1 FROM checkpoints") ?? 0);

    private bool ExpireByAge()
    {
        // Until records flow, the forwarder may not have said what it still needs.
        if (clock.Age < _nextAgeCheck || clock.Age == _ageAtOpening)
        {
            return false;
        }

        var expired = clock.Age - options.RetentionDays * TimeSpan.TicksPerDay;
        var sent = outbox.Span?.Sent;
        var horizon = database.Number("SELECT id FROM blocks WHERE age >= $1 ORDER BY id LIMIT 1", expired) ?? 0;
        if (horizon != _replayable.Horizon)
        {
            _replayable = (horizon, BlockOfOldestCheckpointNeededFrom(horizon));
        }

        var firstYoungEvent = database.Number("SELECT id FROM events WHERE age >= $1 ORDER BY id LIMIT 1", expired) ?? long.MaxValue;
        var deleted = DeleteBlockBefore(Math.Min(_replayable.Block, (sent?.Cycle + 1) / BlockSize ?? long.MaxValue))
            | DeleteOldest("rollups", "age", expired)
            | DeleteEvents("id", Math.Min(firstYoungEvent, sent?.Event + 1 ?? long.MaxValue));
        _nextAgeCheck = deleted ? 0 : clock.Age + TimeSpan.TicksPerMinute;
        return deleted;
    }

    /// <summary>Replaying a record takes its loop's last checkpoint before it, and every record in between.</summary>
    private long BlockOfOldestCheckpointNeededFrom(long block) => database.Number(
        """
        SELECT min((SELECT max(after_cycle) + 1 FROM checkpoints WHERE loop = loops.id AND after_cycle < $1 * $2)) / $2
        FROM loops WHERE EXISTS (SELECT 1 FROM blocks CROSS JOIN cycles ON cycles.block = blocks.id AND cycles.loop = loops.id WHERE blocks.id >= $1)
        """,
        block, BlockSize) ?? block;

    private bool DeleteBlockBefore(long keep)
    {
        var block = FirstBlock;
        if (block >= keep)
        {
            return false;
        }

        var last = RecordSource.EndOfBlock(block * BlockSize);
        database.Execute("BEGIN IMMEDIATE");
        database.Execute("DELETE FROM cycles WHERE id <= $1", last);
        database.Execute("DELETE FROM blocks WHERE id <= $1", block);
        database.Execute("UPDATE state SET first_block = $1", block + 1);
        while (DeleteOldest("checkpoints", "after_cycle", last))
        {
            // These can no longer be replayed from.
        }

        database.Execute("COMMIT");
        outbox.NoteDeleted(new Position(journal, last, 0));
        return true;
    }

    private bool DeleteEvents(string column, long below)
    {
        if (!DeleteOldest("events", column, below))
        {
            return false;
        }

        outbox.NoteDeleted(new Position(journal, 0, database.Number("SELECT coalesce((SELECT min(id) - 1 FROM events), last_event) FROM state")!.Value));
        return true;
    }

    /// <summary>The column must rise with the id, so that only the head of the table need be looked at.</summary>
    private bool DeleteOldest(string table, string column, long below) =>
        database.Number($"SELECT {column} FROM {table} ORDER BY id LIMIT 1") < below
        && database.Execute($"DELETE FROM {table} WHERE id IN (SELECT id FROM {table} ORDER BY id LIMIT {RowsAtOnce}) AND {column} < $1", below) > 0;

    /// <summary>Rows times the mean size of the newest, with 100 bytes each for the other columns and the index.</summary>
    private long EstimateBytes(string table, string size) => database.Number(
        $"""
        SELECT ((SELECT max(id) FROM {table}) - (SELECT min(id) FROM {table}) + 1)
             * (SELECT CAST(avg(size) AS INTEGER) + 100 FROM (SELECT {size} AS size FROM {table} ORDER BY id DESC LIMIT 200))
        """) ?? 0;

    private string? Warning(long used)
    {
        if (used < _limit / 2 || outbox.Span is not var (sent, end))
        {
            return null;
        }

        var unsentShare = (double)(end.Cycle - sent.Cycle) / Math.Max(1, end.Cycle - FirstBlock * BlockSize);
        return unsentShare * used < _limit / 2 ? null
            : $"Records that InfluxDB has not accepted fill more than half of the journal's {options.MaxMegabytes} MB. When it is full, the oldest are deleted unsent. "
            + "Restore InfluxDB, or raise the journal's MaxMegabytes.";
    }
}
