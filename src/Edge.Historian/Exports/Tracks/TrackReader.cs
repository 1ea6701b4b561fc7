using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;

namespace Edge.Historian.Exports.Tracks;

/// <summary>The one pass over the rows, which deals each to its track and accounts for those that it cannot use.</summary>
internal sealed class TrackReader(Table table, Layout layout, ExportOptions options, Remarks remarks, CancellationToken stop)
{
    private const string WinCcMarker = "$RT_";
    private readonly StampReader _stamps = new(table, layout, options.DateOrder, remarks, stop);
    private readonly DecimalMarks _marks = new(table, layout, options.DecimalMark, remarks, stop);
    private readonly Dictionary<string, Track> _byTag = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Track> _tracks = [];
    private readonly string[] _names = layout.Heading.Names;
    private char[] _key = new char[256];
    private long _rows, _numbers, _unreadable;
    private string? _firstUnreadable;

    /// <summary>The limit on rows, which a test can lower.</summary>
    public int MostRows { get; init; } = ExportLimits.Rows;

    public List<Track> Read(Action<double> progress)
    {
        var blocks = layout.Blocks;
        var tracks = layout.Tags.Length == 0 ? Array.ConvertAll(blocks, block => NewTrack(block, [])) : null;
        var usualCount = layout.Heading.Sample.CountBy(row => row.Count).MaxBy(count => count.Value).Key;
        foreach (var row in table.Rows(progress))
        {
            if (row.Line < layout.Heading.FirstLine || Heading.IsComment(row) || (layout.Tags is [var tag, ..] && row[tag.Index].StartsWith(WinCcMarker)))
            {
                continue;
            }

            for (var i = 0; i < blocks.Length; i++)
            {
                if (!_stamps.TryRead(row, blocks[i].Time, out var stamp))
                {
                    LeaveOut(row, blocks[i]);
                    continue;
                }

                if (row.Width > _names.Length || (row.Count < Math.Min(usualCount, _names.Length) && blocks.Length == 1))
                {
                    Misshapen(row);
                }

                Add(tracks?[i] ?? TrackOf(row), stamp, row);
            }

            if (++_rows > MostRows || _numbers > ExportLimits.Numbers)
            {
                throw new InvalidDataException(
                    $"The file has more than {(_rows > MostRows ? $"{MostRows:N0} rows" : $"{ExportLimits.Numbers:N0} values")}, the most that Edge reads. Export a shorter span, fewer tags or a longer step.");
            }
        }

        _marks.Finish();
        _tracks.RemoveAll(track => track.Times.Count == 0 && layout.Blocks.Length == 1);
        if (_numbers == 0 || (_unreadable > 2 && _unreadable > _rows / 10))
        {
            throw new InvalidDataException(_unreadable == 0
                ? "The file has no rows of data. Check the time range of the export."
                : $"{_unreadable:N0} of {_rows:N0} rows have no time that can be read, the first {_firstUnreadable}. Export times such as 2025-10-25 22:00:00, or name another column with --time-column.");
        }

        if (_unreadable > 0)
        {
            remarks.Tally("Rows left out for want of a readable time", () => _firstUnreadable!, _unreadable);
        }

        return _tracks;
    }

    private void Add(Track track, long stamp, Row row)
    {
        track.Times.Add(stamp);
        foreach (var series in track.Series)
        {
            series.Add(row);
        }

        _numbers += track.Series.Length;
    }

    private Track NewTrack(Block block, string[] tag)
    {
        _tracks.Add(new Track(tag, Array.ConvertAll(block.Values, value => new Series(value, _marks))));
        return _tracks.Count * block.Values.Length <= ExportLimits.Columns ? _tracks[^1] : throw new InvalidDataException(
            $"The file has more than {ExportLimits.Columns:N0} signals, the most that Edge reads. Export fewer tags{(tag.Length > 0 ? ", or name the right column with --tag-column" : "")}.");
    }

    private Track TrackOf(Row row)
    {
        var length = 0;
        foreach (var column in layout.Tags)
        {
            var cell = row[column.Index];
            if (length + cell.Length >= _key.Length)
            {
                Array.Resize(ref _key, 2 * (length + cell.Length));
            }

            cell.CopyTo(_key.AsSpan(length));
            length += cell.Length;
            _key[length++] = '\n';
        }

        var known = _byTag.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!known.TryGetValue(_key.AsSpan(0, length), out var track))
        {
            var key = new string(_key, 0, length);
            track = _byTag[key] = NewTrack(layout.Blocks[0], Array.ConvertAll(key[..^1].Split('\n', layout.Tags.Length), Remarks.Printable));
        }

        if (layout.UnitColumn is { } index && track.Series is [var series] && !row[index].IsEmpty && !UnitText.Same(row[index], series.Unit ??= Remarks.Printable(row.Text(index))))
        {
            throw new InvalidDataException($"Line {row.Line} gives {track.Tag[0]} in {Remarks.Quote(row[index])}, but it was in {series.Unit} before. Export it in one unit.");
        }

        return track;
    }

    private void Misshapen(Row row)
    {
        if (row.Width > _names.Length)
        {
            throw new InvalidDataException(
                $"Line {row.Line} has {row.Width} cells, but the header has {_names.Length}, so its values cannot be told apart. " +
                (table.IsCommaSeparated ? "If its numbers hold commas, export with semicolons or quotes. Otherwise mend the line, or give --header-row." : "Mend the line, or give --header-row."));
        }

        remarks.Tally("Rows with too few cells, whose last columns were read as missing", () => $"on line {row.Line}");
    }

    private void LeaveOut(Row row, Block block)
    {
        var time = row.Text(block.Time.Column.Index);
        var used = block.Values.SelectMany(value => value.Columns).Concat(layout.Tags.Select(tag => tag.Index)).Append(block.Time.Column.Index).ToList();
        bool IsSame(int column) => Remarks.Printable(row.Text(column)).Equals(_names[column], StringComparison.OrdinalIgnoreCase);
        if (used.TrueForAll(IsSame))
        {
            return;
        }

        // Exports joined end to end repeat their header. If it changes, the rows below would land in the wrong columns.
        if (_names[block.Time.Column.Index] is { Length: > 0 } title && row.Filled().Any(column => row[column].Equals(title, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InvalidDataException($"Line {row.Line} starts a second table, with other columns. Put each table in a file of its own.");
        }

        if (block.Values.Any(value => value.Columns.Any(column => NumberText.IsNumber(row[column]))) || (time.Any(char.IsAsciiDigit) && layout.Blocks.Length == 1))
        {
            if (time.Length > 0 && !time.Any(char.IsAsciiDigit) && time[0] != '#')
            {
                remarks.Tally("Rows left out that have a word in place of a time", () => $"{Remarks.Quote(time)} on line {row.Line}");
                return;
            }

            _unreadable++;
            _firstUnreadable ??= $"{Remarks.Quote(time)} on line {row.Line}";
        }
    }
}
