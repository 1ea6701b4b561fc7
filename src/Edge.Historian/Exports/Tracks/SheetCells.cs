using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;

namespace Edge.Historian.Exports.Tracks;

/// <summary>Keeps each result of a laboratory's sheet with its whole row, since what stands beside it may change its meaning.</summary>
internal static class SheetCells
{
    /// <param name="tracks">Still in file order, with their rows kept.</param>
    public static void Keep(List<Track> tracks, string file, Layout layout, LocalClock clock)
    {
        var headers = layout.Heading.Names;
        var sheet = new SheetColumns(file, headers, [.. layout.Tags.Select(tag => tag.Index)], Enumerable.Range(0, headers.Length).Where(layout.Settles).ToHashSet());
        foreach (var track in tracks.Where(track => track.Series.Length > 0))
        {
            var block = layout.Blocks.First(block => block.Values.Contains(track.Series[0].Place));
            var times = InUtc(track.Times, clock);
            foreach (var (i, row) in track.Rows.Index().Where(entry => times[entry.Index] != LocalClock.Unplaced))
            {
                var cells = Array.ConvertAll([.. Enumerable.Range(0, headers.Length)], column => Remarks.Printable(row.Text(column)));
                var kept = new SheetRow(sheet, row.Line, new DateTime(times[i], DateTimeKind.Utc), Stamp(row, block.Time), cells);
                foreach (var series in track.Series)
                {
                    series.Cells.Add(new SheetCell(kept, series.Place.Column(row), series.Values[i], series.BoundAt(i)));
                }
            }
        }
    }

    private static string Stamp(Row row, TimeColumn time) => Remarks.Printable(string.Join(' ', time.Columns.Select(column => row.Text(column.Index))));

    /// <summary>A copy. The clock tells the passes of a repeated hour by their order, so it gets the oldest first.</summary>
    private static Chunks<long> InUtc(Chunks<long> stamps, LocalClock clock)
    {
        var times = new Chunks<long>();
        var isNewestFirst = stamps.Count > 0 && Math.Abs(stamps[0]) > Math.Abs(stamps[stamps.Count - 1]);
        for (var i = 0; i < stamps.Count; i++)
        {
            times.Add(stamps[isNewestFirst ? stamps.Count - 1 - i : i]);
        }

        clock.ToUtc(times);
        if (isNewestFirst)
        {
            times.Reverse();
        }

        return times;
    }
}
