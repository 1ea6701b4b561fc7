using Edge.Historian.Exports.Files;

namespace Edge.Historian.Exports.Tracks;

/// <summary>Signals that share their stamps: a whole wide file, one pair, or one tag of a long file.</summary>
/// <param name="tag">In a long file, the cells that name the tag.</param>
internal sealed class Track(string[] tag, Series[] series)
{
    public string[] Tag => tag;

    public Series[] Series => series;

    /// <summary>Ticks as <see cref="StampReader"/> gives them; after <see cref="Tidy"/>, UTC and strictly rising.</summary>
    public Chunks<long> Times { get; } = new();

    /// <summary>In a laboratory's sheet, the row of each stamp, in file order.</summary>
    public List<Row> Rows { get; } = [];

    public long First => Times[0];

    public long Last => Times[Times.Count - 1];

    /// <summary>One track from several that are tidy.</summary>
    /// <param name="series">Each holds the cells of all the parts, end to end.</param>
    public static Track Join(IEnumerable<Track> parts, Series[] series, RepeatRule rule)
    {
        var track = new Track([], series);
        foreach (var part in parts)
        {
            for (var i = 0; i < part.Times.Count; i++)
            {
                track.Times.Add(part.Times[i]);
            }
        }

        track.Sort();
        track.MergeRepeats(rule, new Remarks());
        return track;
    }

    public void Tidy(LocalClock clock, RepeatRule? repeats, Remarks remarks)
    {
        if (2 * Steps().Count(i => Math.Abs(Times[i]) < Math.Abs(Times[i - 1])) > Steps().Count(i => Times[i] != Times[i - 1]) * 1.5)
        {
            Times.Reverse();
            Array.ForEach(series, one => one.Values.Reverse());
            remarks.Note("The newest row came first.");
        }

        clock.ToUtc(Times);
        if (Sort())
        {
            remarks.Note("Rows were put in order of time.");
        }

        MergeRepeats(repeats, remarks);
    }

    /// <summary>Whether the rows come by the clock, and not when the value changes.</summary>
    public bool IsEven()
    {
        var step = new Quantiles(Times.Count - 1, i => Times[i + 1] - Times[i]).At(0.5);
        return Times.Count >= 6 && Steps().Count(i => Math.Abs(Times[i] - Times[i - 1] - step) <= 0.1 * step) >= 0.7 * (Times.Count - 1);
    }

    /// <summary>How long the last value may be held. A busy tag that falls silent has more likely met the export's row limit than a steady plant.</summary>
    public long LongestHold() => Times.Count < 50 ? long.MaxValue : 3 * Steps().Max(i => Times[i] - Times[i - 1]);

    private IEnumerable<int> Steps() => Enumerable.Range(1, Math.Max(0, Times.Count - 1));

    /// <returns>Whether any row was out of order.</returns>
    private bool Sort()
    {
        if (!Steps().Any(i => Times[i] < Times[i - 1]))
        {
            return false;
        }

        var order = Enumerable.Range(0, Times.Count).ToArray();
        var sorted = Array.ConvertAll(order, i => Times[i]);
        Array.Sort(sorted, order);
        for (int start = 0, end = 1; end <= sorted.Length; end++)
        {
            // The sort is not stable, and rows of one time must keep the file's order.
            if (end == sorted.Length || sorted[end] != sorted[start])
            {
                order.AsSpan(start..end).Sort();
                start = end;
            }

            Times[end - 1] = sorted[end - 1];
        }

        var scratch = new double[order.Length];
        Array.ForEach(series, one => one.Values.Permute(order, scratch));
        return true;
    }

    private void MergeRepeats(RepeatRule? rule, Remarks remarks)
    {
        var (kept, rows, conflicts, firstConflict) = (0, Times.Count, 0, 0L);
        for (int start = 0, end; start < rows; start = end)
        {
            end = start + 1;
            while (end < rows && Times[end] == Times[start])
            {
                end++;
            }

            if (Times[start] == LocalClock.Unplaced)
            {
                continue;
            }

            var differs = false;
            for (var i = 0; i < series.Length && (kept < start || end > start + 1); i++)
            {
                series[i].Values[kept] = Merge(series[i].Values, start, end, rule ?? RepeatRule.Last, ref differs);
            }

            firstConflict = differs && conflicts++ == 0 ? Times[start] : firstConflict;
            Times[kept++] = Times[start];
        }

        Times.Truncate(kept);
        if (conflicts > 0 && rule is null)
        {
            ReportConflicts(conflicts, Spell.Time(new DateTime(firstConflict)), remarks);
        }
        else if (kept < rows)
        {
            remarks.Note("Rows with the same time were merged.");
        }
    }

    private void ReportConflicts(int conflicts, string first, Remarks remarks)
    {
        if (conflicts > 4 && conflicts > Times.Count / 4 || (conflicts == Times.Count && tag.Length == 0))
        {
            throw new InvalidDataException(
                $"{conflicts:N0} of {Times.Count:N0} times come more than once with different values, the first at {first}. " +
                "If a column names the tag or the basin of each row, give it with --tag-column. If the stamps have lost their seconds, give --repeats mean, first or last.");
        }

        remarks.Tally("Times that come again with another value, of which the last was kept (see --repeats)", () => $"at {first}", conflicts);
    }

    private static double Merge(Chunks<double> values, int start, int end, RepeatRule rule, ref bool differs)
    {
        var (merged, count) = (values[start], 0);
        for (var i = start; i < end; i++)
        {
            var value = values[i];
            if (double.IsNaN(value))
            {
                merged = count == 0 && !Tracks.Series.IsBlank(value) ? value : merged;
                continue;
            }

            differs |= count > 0 && value != merged;
            merged = ++count == 1 || rule == RepeatRule.Last ? value : rule == RepeatRule.Mean ? merged + ((value - merged) / count) : merged;
        }

        return merged;
    }
}
