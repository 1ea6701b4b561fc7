using Edge.Historian.Journal.Storage;

namespace Edge.Historian.Journal.Trends;

/// <summary>Answers from roll-ups where they are fine enough, and from the records themselves elsewhere.</summary>
internal sealed class TrendQuery(RecordSource source, string loopName, IReadOnlyList<string> columns, TimeRange range)
{
    // Reading this many records takes about as long as reading a month of roll-ups.
    private const int MostRecords = 15_000;

    private const string InRange = "FROM rollups WHERE loop = $1 AND first_time > $2 AND first_time < $3";

    private readonly long _loop = source.LoopId(loopName);
    private readonly Dictionary<LoopLayout, int[]> _positions = new(ReferenceEqualityComparer.Instance);

    public Trend Thin(int buckets)
    {
        var width = Math.Max(1, (range.To - range.From + buckets - 1) / buckets);
        var detailed = width < 2 * Rollup.Window
            && (source.Database.Number($"SELECT sum(count) {InRange}", _loop, range.From - Rollup.Window, range.To) ?? 0) <= MostRecords;
        SortedDictionary<long, Piece> filled = [];
        foreach (var piece in Pieces(detailed))
        {
            var bucket = (piece.First - range.From) / width;
            filled[bucket] = filled.TryGetValue(bucket, out var earlier) ? earlier.With(piece) : piece;
        }

        List<(long Time, Summary[] Values)> points = [];
        long? coveredTo = null;
        foreach (var piece in filled.Values)
        {
            if (coveredTo is { } last && piece.First - last > Math.Max(width, piece.Layout.LongestStep.Ticks))
            {
                points.Add((last + (piece.First - last) / 2, new Summary[columns.Count]));
            }

            points.Add((piece.First, piece.Values));
            coveredTo = Math.Max(coveredTo ?? piece.Last, piece.Last);
        }

        return new Trend(
            [.. points.Select(point => TimeRange.Time(point.Time))],
            [.. columns.Select((name, i) => new TrendSeries(name, Values(i, s => s.Min), Values(i, s => s.Max), Values(i, s => s.Mean)))]);

        double[] Values(int column, Func<Summary, double> pick) =>
            [.. points.Select(point => point.Values[column] is { Count: > 0 } summary ? pick(summary) : double.NaN)];
    }

    public Total Integrate()
    {
        var total = new Total(0, TimeSpan.Zero);
        foreach (var piece in Pieces(detailed: false))
        {
            // ∫ x dt ≈ Σ xₖ·T = mean(x)·n·T
            var covered = piece.Layout.Period * piece.Values[0].Count;
            total = new Total(total.ValueHours + piece.Values[0].Mean * covered.TotalHours, total.Covered + covered);
        }

        return total;
    }

    private IEnumerable<Piece> Pieces(bool detailed)
    {
        var firstKept = source.FirstKept;

        // Every record after this id is read itself: those in no roll-up yet, or in detail all whose roll-up is whole.
        var recordsAfter = source.Database.Number("SELECT rolled_up_to FROM loops WHERE id = $1", _loop) ?? long.MaxValue - 1;
        var rollups = source.Database.Rows(
            $"SELECT layout, first_cycle, last_cycle, first_time, last_time, data {InRange} AND last_time >= $4", _loop, range.From - Rollup.Window, range.To, range.From);
        foreach (var row in rollups)
        {
            var (firstCycle, first, last) = (row.GetInt64(1), row.GetInt64(3), row.GetInt64(4));
            var hasRecords = firstCycle >= firstKept;
            if (hasRecords && detailed)
            {
                recordsAfter = Math.Min(recordsAfter, firstCycle - 1);
            }
            else if (hasRecords && !(range.Contains(first) && range.Contains(last)))
            {
                foreach (var record in source.Records(_loop, range, firstCycle - 1, row.GetInt64(2)))
                {
                    yield return PieceOf(record);
                }
            }
            else if (range.Contains(first))
            {
                var layout = source.Layout(row.GetInt64(0));
                var all = Rollup.Decode(row.GetFieldValue<byte[]>(5), layout.Numbers.Count);
                yield return new Piece(layout, first, last, Pick(layout, i => all[i]));
            }
        }

        foreach (var record in source.Records(_loop, range, recordsAfter))
        {
            yield return PieceOf(record);
        }
    }

    private Piece PieceOf(CycleRecord record) =>
        new(record.Layout, TimeRange.Ticks(record.Time), TimeRange.Ticks(record.Time), Pick(record.Layout, i => Summary.Of(record.Numbers[i])));

    private Summary[] Pick(LoopLayout layout, Func<int, Summary> column)
    {
        if (!_positions.TryGetValue(layout, out var indices))
        {
            _positions[layout] = indices = [.. columns.Select(layout.IndexOfNumber)];
        }

        return Array.ConvertAll(indices, i => i < 0 ? default : column(i));
    }

    private sealed record Piece(LoopLayout Layout, long First, long Last, Summary[] Values)
    {
        public Piece With(Piece other) =>
            new(Layout, Math.Min(First, other.First), Math.Max(Last, other.Last), [.. Values.Zip(other.Values, (a, b) => a.With(b))]);
    }
}
