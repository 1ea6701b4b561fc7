namespace Edge.Historian.Journal.Storage;

/// <summary>Where a loop's records of a range of time begin and end, in whatever order a wrong clock has stamped them. Null if there are none.</summary>
internal sealed class RecordBounds(Database database, long loop, TimeRange range)
{
    public long? FirstId => Blocks("id", "id").Select(block => In(block.Id, "min(id)")).FirstOrDefault(id => id is not null);

    public long? LastId => Blocks("id", "id DESC").Select(block => In(block.Id, "max(id)")).FirstOrDefault(id => id is not null);

    public long? Earliest => Least("min_time", "min(time)");

    public long? Latest => -Least("-max_time", "min(-time)");

    /// <summary>Looks through the blocks, the most promising first, until none can do better.</summary>
    private long? Least(string bound, string aggregate)
    {
        long? least = null;
        foreach (var block in Blocks(bound, bound).TakeWhile(block => !(block.Bound >= least)))
        {
            least = In(block.Id, aggregate) is { } found && !(least < found) ? found : least;
        }

        return least;
    }

    private List<(long Id, long Bound)> Blocks(string bound, string order) =>
    [
        .. database.Rows($"SELECT id, {bound} FROM blocks WHERE max_time >= $1 AND min_time < $2 ORDER BY {order}", range.From, range.To)
            .Select(row => (row.GetInt64(0), row.GetInt64(1))),
    ];

    private long? In(long block, string aggregate) =>
        database.Number($"SELECT {aggregate} FROM cycles WHERE block = $1 AND loop = $2 AND time >= $3 AND time < $4", block, loop, range.From, range.To);
}
