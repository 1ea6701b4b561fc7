using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;

namespace Edge.Historian.Exports.Tracks;

/// <summary>The one pass over the rows, which deals each to its track and accounts for those that it cannot use.</summary>
internal sealed class TrackReader
{
    private const string WinCcMarker = "$RT_";
    private readonly Table _table;
    private readonly Layout _layout;
    private readonly ExportOptions _options;
    private readonly Remarks _remarks;
    private readonly StampReader _stamps;
    private readonly DecimalMarks _marks;
    private readonly Dictionary<string, Track> _byTag = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Track> _tracks = [];
    private readonly string[] _names;
    private char[] _key = new char[256];
    private long _rows, _numbers, _unreadable, _passedOver, _daysAlone;
    private string? _firstUnreadable;

    /// <param name="kin">The files that have the same header, if there are others.</param>
    public TrackReader(Table table, Layout layout, ExportOptions options, Remarks remarks, CancellationToken stop, Survey? kin = null)
    {
        var own = new Survey([(table, layout)], stop);
        (_table, _layout, _options, _remarks, _names) = (table, layout, options, remarks, layout.Heading.Names);
        _stamps = new StampReader(table.DayShift, options, own, kin, remarks);
        _marks = new DecimalMarks(table, layout, options.DecimalMark, own, kin, remarks);
    }

    /// <summary>The limit on rows, which a test can lower.</summary>
    public int MostRows { get; init; } = ExportLimits.Rows;

    public List<Track> Read(Action<double> progress)
    {
        var blocks = _layout.Blocks;
        var tracks = _layout.Tags.Length == 0 ? Array.ConvertAll(blocks, block => NewTrack(block, [])) : null;
        var usualCount = _layout.Heading.Sample.GroupBy(row => row.Count).MaxBy(rows => (rows.Count(row => row.Numbers() > 0), rows.Count()))!.Key;
        foreach (var row in _table.Rows(progress))
        {
            if (row.Line < _layout.Heading.FirstLine || row.IsComment() || (_layout.Tags is [var tag, ..] && row[tag.Index].StartsWith(WinCcMarker)))
            {
                continue;
            }

            if (!_layout.Filter.Picks(row))
            {
                _passedOver++;
                continue;
            }

            var isStamped = TryStamp(row, blocks[0], out var stamp);
            if ((!isStamped || row.Count != usualCount) && IsAside(row, usualCount))
            {
                continue;
            }

            for (var i = 0; i < blocks.Length; i++)
            {
                if (!(i == 0 ? isStamped : TryStamp(row, blocks[i], out stamp)))
                {
                    LeaveOut(row, blocks[i]);
                    continue;
                }

                if (_options.IsLabSheet && StampReader.IsDayAlone(row, TimeOf(row, blocks[i])))
                {
                    LeaveOutDay(row, blocks[i]);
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
        _tracks.RemoveAll(track => track.Times.Count == 0 && _layout.Blocks.Length == 1);
        if (_numbers == 0 || (_unreadable > 2 && _unreadable > _rows / 10))
        {
            throw _unreadable == 0 ? NothingRead() : new InvalidDataException(
                $"{_unreadable:N0} of {_rows:N0} rows have no time that can be read, the first {_firstUnreadable}. Export times such as 2025-10-25 22:00:00, or name another column with --time-column.");
        }

        if (_unreadable > 0)
        {
            _remarks.Tally("Rows left out for want of a readable time", () => _firstUnreadable!, _unreadable);
        }

        foreach (var track in _tracks)
        {
            Array.ForEach(track.Series, series => series.DropNoData(string.Join(' ', track.Tag.Append(series.Place.Name)).Trim(), _options.NoData, _remarks));
        }

        return _tracks;
    }

    private static bool HasNumber(Row row, Block block)
    {
        foreach (var value in block.Values)
        {
            if (NumberText.IsNumber(Bound.Limitless(row[value.Column(row)])))
            {
                return true;
            }
        }

        return false;
    }

    private InvalidDataException NothingRead() => _daysAlone > 0
        ? new("The sheet gives days without times. A sample is compared with the probe's reading of its minute, " +
              "so add the time when each bottle was filled, written as 08:30.")
        : _passedOver > 0 && _rows == 0 ? _layout.Filter.NoRow() : Refusals.NoData();

    private TimeColumn TimeOf(Row row, Block block) => _layout.Master is { } master && row[block.Time.Column.Index].IsEmpty ? master : block.Time;

    private bool TryStamp(Row row, Block block, out long stamp) => _stamps.TryRead(row, TimeOf(row, block), out stamp);

    private void LeaveOutDay(Row row, Block block)
    {
        if (HasNumber(row, block))
        {
            _daysAlone++;
            _remarks.Tally("Rows left out that give a day and no time of day", () => $"{Remarks.Quote(row[TimeOf(row, block).Column.Index])} on line {row.Line}");
        }
    }

    private void Add(Track track, long stamp, Row row)
    {
        track.Times.Add(stamp);
        if (_options.IsLabSheet)
        {
            track.Rows.Add(row.Copy());
        }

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
        foreach (var column in _layout.Tags)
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
            track = _byTag[key] = NewTrack(_layout.Blocks[0], Array.ConvertAll(key[..^1].Split('\n', _layout.Tags.Length), Remarks.Printable));
        }

        if (!_options.IsLabSheet && _layout.UnitColumn is { } index && track.Series is [var series] && !row[index].IsEmpty && !UnitText.Same(row[index], series.Unit ??= Remarks.Printable(row.Text(index))))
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
                (_table.IsCommaSeparated ? "If its numbers hold commas, export with semicolons or quotes. Otherwise mend the line, or give --header-row." : "Mend the line, or give --header-row."));
        }

        _remarks.Tally("Rows with too few cells, whose last columns were read as missing", () => $"on line {row.Line}");
    }

    /// <summary>Whether the row is no data at all: the heading once more, or a message.</summary>
    private bool IsAside(Row row, int usualCount)
    {
        var (hasNumber, isStamped) = (false, false);
        foreach (var block in _layout.Blocks)
        {
            var (number, stamped) = (HasNumber(row, block), TryStamp(row, block, out _));
            if (number && stamped)
            {
                return false;
            }

            (hasNumber, isStamped) = (hasNumber || number, isStamped || stamped);
        }

        if (!isStamped && IsHeadingAgain(row))
        {
            return true;
        }

        // With a time, only a sentence in a row of another length is a message. Anything else is a state, which ends a held value.
        var isMessage = isStamped
            ? !hasNumber && row.Count != usualCount && _layout is { Blocks.Length: 1, Tags: [] } && row.Cells().Any(cell => RowText.IsSentence(cell) && !Vocabulary.IsNoReading(cell))
            : row.Cells().Any(cell => cell.Any(char.IsLetter)) && (!hasNumber || (row.Count != usualCount && RowText.IsSentence(row[row.Filled().First()])));
        if (isMessage)
        {
            _remarks.Tally("Lines of text left out", () => $"{Remarks.Quote(string.Join(' ', row.Cells()))} on line {row.Line}");
        }

        return isMessage;
    }

    private bool IsHeadingAgain(Row row)
    {
        bool IsSame(int column) => Remarks.Printable(row.Text(column)).Equals(_names[column], StringComparison.OrdinalIgnoreCase);
        var times = _layout.Blocks.Select(block => block.Time.Column.Index).ToList();
        if (_layout.Heading.Holds(row) || _layout.Blocks.SelectMany(block => block.Values).SelectMany(value => value.Columns).Concat(_layout.Tags.Select(tag => tag.Index)).Concat(times).All(IsSame))
        {
            return true;
        }

        // Exports joined end to end repeat their header. If it changes, the rows below would land in the wrong columns.
        return times.Exists(time => row.Cells().Contains(_names[time], StringComparer.OrdinalIgnoreCase))
            ? throw new InvalidDataException($"Line {row.Line} starts a second table, with other columns. Put each table in a file of its own, and give them all.")
            : false;
    }

    private void LeaveOut(Row row, Block block)
    {
        var time = row[block.Time.Column.Index];
        var hasDigits = time.ContainsAnyInRange('0', '9');
        if (!HasNumber(row, block) && !(hasDigits && _layout.Blocks.Length == 1))
        {
            return;
        }

        var where = $"{Remarks.Quote(string.Join(' ', block.Time.Columns.Select(column => row.Text(column.Index))).Trim())} on line {row.Line}";
        if (time is [not '#', ..] && !hasDigits)
        {
            _remarks.Tally("Rows left out that have a word in place of a time", () => where);
            return;
        }

        _unreadable++;
        _firstUnreadable ??= where;
    }
}
