namespace Edge.Historian.Journal.Storage;

/// <summary>Merges a loop's checkpoints into its records.</summary>
internal static class ReplayQuery
{
    public static IEnumerable<JournalEntry> Run(RecordSource source, long loop, TimeRange range)
    {
        var marks = source.Database
            .Rows("SELECT id, after_cycle, time FROM checkpoints WHERE loop = $1 AND after_cycle + 1 >= $2 ORDER BY after_cycle, id", loop, source.FirstKept)
            .Select(row => (Id: row.GetInt64(0), AfterCycle: row.GetInt64(1), Time: row.GetInt64(2))).ToList();
        if (marks.Count == 0)
        {
            yield break;
        }

        // Records that arrive from now on could follow a checkpoint that is not in the list.
        var lastId = source.Database.Number(
            "SELECT coalesce((SELECT min(after_cycle) FROM checkpoints WHERE loop = $1 AND id > $2), last_cycle) FROM state", loop, marks[^1].Id)!.Value;

        // After a wrong clock, records of the range may come before a checkpoint with an earlier stamp, or after records with later ones.
        var inside = new RecordBounds(source.Database, loop, range with { From = range.From + 1 });
        var (firstInside, lastInside) = (inside.FirstId, inside.LastId);
        var next = Math.Max(0, marks.FindLastIndex(mark => mark.Time <= range.From && !(mark.AfterCycle >= firstInside)));
        var (readTo, block) = (marks[next].AfterCycle, -1L);
        yield return Load(source, marks[next++].Id);

        bool IsWanted(CycleRecord record) => TimeRange.Ticks(record.Time) < range.To || record.Id <= lastInside;
        foreach (var record in source.Records(loop, TimeRange.All, readTo, lastId).TakeWhile(IsWanted))
        {
            if (record.Id / JournalFile.BlockSize != block)
            {
                block = record.Id / JournalFile.BlockSize;
                CheckNothingWasSkipped();
            }

            while (next < marks.Count && marks[next].AfterCycle < record.Id)
            {
                yield return Load(source, marks[next++].Id);
            }

            readTo = record.Id;
            yield return record;
        }

        CheckNothingWasSkipped();

        void CheckNothingWasSkipped()
        {
            if (source.FirstKept > readTo + 1)
            {
                throw Overtaken();
            }
        }
    }

    private static Checkpoint Load(RecordSource source, long id) => source.Database
        .Rows("SELECT layout, time, data FROM checkpoints WHERE id = $1", id)
        .Select(row => new Checkpoint(source.Layout(row.GetInt64(0)), TimeRange.Time(row.GetInt64(1)), CheckpointCodec.Expand(row.GetFieldValue<byte[]>(2))))
        .SingleOrDefault() ?? throw Overtaken();

    private static InvalidDataException Overtaken() => new("Retention deleted these records while they were being replayed. Start at a later time.");
}
