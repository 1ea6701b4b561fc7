using System.Text.RegularExpressions;
using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;

namespace Edge.Historian.Exports.Layouts;

/// <summary>Where a row's time stands, and how it is written.</summary>
/// <param name="Clock">The time of day, where the date stands alone.</param>
/// <param name="Unit">What the time counts, where it is a number.</param>
/// <param name="Offset">Ticks east of UTC, where the header says so.</param>
internal sealed partial record TimeColumn(ColumnSketch Column, ClockColumn? Clock, TimeUnit? Unit, long? Offset)
{
    /// <summary>Whether this is a list of all the sheet's dates, beside groups that repeat the date where they have a sample.</summary>
    public bool IsMaster { get; private init; }

    /// <summary>Where the date has three columns, of which <see cref="Column"/> is the year.</summary>
    public DateParts? Parts { get; private init; }

    /// <summary>The column that gives each stamp's zone.</summary>
    public ColumnSketch? Zone { get; private init; }

    /// <summary>All that make up the stamp.</summary>
    public IEnumerable<ColumnSketch> Columns => (Parts?.Columns ?? [Column]).Append(Clock?.Column).Concat(Clock?.Finer ?? []).Append(Zone).OfType<ColumnSketch>();

    public string Title => string.Join(" and ", Columns.Select(column => column.Title));

    /// <summary>One time column, or one for each block of a file in pairs.</summary>
    public static List<TimeColumn> Find(IReadOnlyList<ColumnSketch> columns, IReadOnlyList<Row> sample, ExportOptions options, Remarks remarks)
    {
        var clocks = columns.Select(column => ClockColumn.Of(column, columns)).OfType<ClockColumn>().ToList();
        var (named, dates) = (Named(columns, options.TimeColumn), Candidates(columns, options));
        var namedClock = options.TimeUnit is null ? clocks.Find(clock => named.Contains(clock.Column) && dates.Except([clock.Column]).Any()) : null;
        var found = named.Find(column => column != namedClock?.Column) is { } namedDate ? [namedDate] : dates;
        if (found.Count == 0)
        {
            throw new InvalidDataException(columns.FirstOrDefault(column => column.HasClocks) is { } clock
                ? $"{clock.Title} holds times of day, but no column holds the date. Export the date too."
                : $"No column holds dates or times. The columns are: {Remarks.List([.. columns.Select(column => column.Title)])}. " +
                  "Name the right one with --time-column, and for a plain number say what it counts with --time-unit.");
        }

        if (namedClock is not null && found.Count > 1)
        {
            throw new InvalidDataException($"{namedClock.Column.Title} holds no date, and several columns do. Name both, as in --time-column DATE,TIME.");
        }

        clocks.RemoveAll(clock => found.Contains(clock.Column));
        var hasLaterTimes = found.Exists(column => TimeWords.MomentOf(column.Header) >= Moment.End);
        var master = hasLaterTimes ? null : found.Find(column => IsMasterOf(found, column, columns, sample));
        if (master is not null || IsPaired(found, columns, clocks, options.IsLabSheet))
        {
            ClockColumn? Beside(ColumnSketch date) => date.HasClocks ? null : clocks.Find(clock => clock.Column.Index == date.Index + 1);
            List<TimeColumn> blocks = [.. found.Select(date => Describe(date, Beside(date), columns, options, remarks) with { IsMaster = date == master })];
            if (options.IsLabSheet)
            {
                blocks.ForEach(block => TimeChoice.RefuseDoubt(block, []));
            }

            return blocks;
        }

        var best = TimeChoice.Date(found, options.IsLabSheet);
        var clocksLead = clocks is [var first, ..] && first.Column.Index < dates.DefaultIfEmpty(best).First().Index;
        var time = Describe(best, namedClock ?? (best.HasClocks ? null : TimeChoice.Clock(best, clocks, clocksLead)), columns, options, remarks);
        if (options.IsLabSheet && named.Count == 0)
        {
            TimeChoice.RefuseDoubt(time, found.Concat(clocks.Select(clock => clock.Column)));
        }
        else if (found.Count(column => column.Cells.Distinct().Count() > 1) > 1)
        {
            remarks.Warn($"Several columns hold times, and {best.Title} was taken. --time-column names another.");
        }

        return [time];
    }

    /// <summary>Whether the column holds some time of a row or its zone, and so is no signal.</summary>
    public static bool HoldsTimes(ColumnSketch column, IReadOnlyList<ColumnSketch> columns) => column.HasDates || HasDayNumbers(column)
        || (TimeWords.IsZone(column.Header) && column.IsWords)
        || (TimeWords.MomentOf(column.Header) != Moment.Unnamed && ClockColumn.Of(column, columns) is { Form: not ClockColumn.Spelling.Hours });

    /// <summary>A spreadsheet's dates that have lost their format, under a header such as Date Sampled or EndDate.</summary>
    private static bool HasDayNumbers(ColumnSketch column) =>
        TimeWords.IsDateOfMoment(column.Header) && column.Numbers.Count > 0 && column.Numbers.TrueForAll(number => NumericTime.UnitOf(number) == TimeUnit.Excel);

    /// <summary>The column that --time-column names, or a date and a time of day with a comma between them.</summary>
    private static List<ColumnSketch> Named(IReadOnlyList<ColumnSketch> columns, string? flag)
    {
        var isHeader = columns.Any(column => column.Header.Equals(flag?.Trim(), StringComparison.OrdinalIgnoreCase));
        string[] names = flag is null ? [] : isHeader ? [flag] : flag.Split(',');
        return [.. names.Select(name => ColumnSketch.Named(columns, "--time-column", name))];
    }

    private static List<ColumnSketch> Candidates(IReadOnlyList<ColumnSketch> columns, ExportOptions options)
    {
        var dated = columns.Where(column => column.HasDates && column.Key != "datevalue").ToList();
        var numeric = columns.Where(column => column.Numbers.Count > 0).ToList();
        var named = numeric.FindAll(column => Vocabulary.IsTime(column.Header) || HasDayNumbers(column));
        bool CountsDates(ColumnSketch column) => NumericTime.UnitOf(column.Numbers[0]) is not null || NumericTime.TryPacked(column.Cells[0], out _);
        static bool Rises(List<double> numbers) => numbers[^1] > numbers[0] && numbers.Zip(numbers.Skip(1)).Count(pair => pair.Second < pair.First) <= 1;
        var counted = named.FindAll(CountsDates);
        bool KeepsPace(ColumnSketch column) => column.Header.Length == 0 && CountsDates(column) && counted.Exists(other => other.Numbers.Intersect(column.Numbers).Any());
        List<ColumnSketch>[] choices =
        [
            dated,
            numeric.FindAll(column => counted.Contains(column) || KeepsPace(column)),
            numeric.FindAll(column => (column.Header.Length == 0 || column.Index == 0) && CountsDates(column) && Rises(column.Numbers)),
            DateParts.In(columns) is { } parts ? [parts.Year] : [],
            [.. named.Take(1)],
            [.. numeric.Take(options.TimeUnit is null ? 0 : 1)],
        ];
        return choices.FirstOrDefault(choice => choice.Count > 0) ?? [];
    }

    /// <summary>Whether the column stamps no numbers of its own, and the others have gaps but mostly agree with it on the day.</summary>
    private static bool IsMasterOf(List<ColumnSketch> found, ColumnSketch master, IReadOnlyList<ColumnSketch> columns, IReadOnlyList<Row> sample)
    {
        static long? Day(ReadOnlySpan<char> cell) =>
            StampText.TryParse(cell, out var stamp) && (stamp.TryDay(DateOrder.Dmy, out var day) || stamp.TryDay(DateOrder.Mdy, out day)) ? day
            : NumberText.TryParse(cell, out var number) ? (long)number.Value : null;
        bool HasNumbers(IEnumerable<ColumnSketch> from) => from.TakeWhile(column => !found.Contains(column)).Any(column => column.Numbers.Count > 0);
        bool Follows(ColumnSketch other) => 2 * sample.Count(row => Day(row[other.Index]) is { } day && day == Day(row[master.Index])) > other.Cells.Count;
        var others = found.FindAll(other => other != master);
        var trails = HasNumbers(columns) && !HasNumbers(columns.Reverse());
        return !HasNumbers(trails ? columns.Take(master.Index).Reverse() : columns.Skip(master.Index + 1))
            && others.Exists(other => other.Cells.Count < master.Cells.Count) && others.TrueForAll(Follows);
    }

    /// <summary>Whether each time column leads a block of its own, and is not a second opinion on the same row.</summary>
    private static bool IsPaired(List<ColumnSketch> found, IReadOnlyList<ColumnSketch> columns, List<ClockColumn> clocks, bool isLabSheet)
    {
        // A date with nothing but its time of day before the next date stamps no value.
        var gaps = found.Zip(found.Skip(1), (a, b) => columns.Take(b.Index).Skip(a.Index + 1).Except(clocks.Select(clock => clock.Column)).ToList()).ToList();
        var moments = found.ConvertAll(column => TimeWords.MomentOf(column.Header));
        if (gaps.Exists(gap => gap.Count == 0) || (moments.Exists(moment => moment >= Moment.End) && (isLabSheet || moments.Contains(Moment.Sampling))))
        {
            return false;
        }

        // In a sheet, any other header might mean the time of the analysis.
        bool IsBare(ColumnSketch time) => time.Header.Length == 0 || Vocabulary.IsTime(time.Header) || found.TrueForAll(other => other.Header == time.Header)
            || columns.Any(value => value.Numbers.Count > 0 && value.Key.Length > 0 && time.Key.Contains(value.Key) && !found.Contains(value));
        if (isLabSheet && !(found.TrueForAll(IsBare) && gaps.TrueForAll(gap => gap.Exists(column => column.Numbers.Count > 0))))
        {
            return false;
        }

        var strides = found.Zip(found.Skip(1), (a, b) => b.Index - a.Index).ToList();
        bool LeadsOne(ColumnSketch time) => columns.Skip(time.Index + 1).TakeWhile(column => !found.Contains(column)).Count(column => column.Cells.Count > 0) == 1;
        return strides.Count > 0 && (found[^1].Index < columns.Count - 1 || found[0].Index > 0 || found.Count > 2)
            && !columns.Any(column => Vocabulary.IsTag(column.Header) && column.IsWords)
            && (found.TrueForAll(column => column.Header.Length == 0 || column.Key.Contains("time") || Vocabulary.IsTime(column.Header))
                || (((strides.Distinct().Count() == 1 && strides[0] <= 3) || found.TrueForAll(LeadsOne)) && !Vocabulary.IsTime(found[0].Header)));
    }

    private static TimeColumn Describe(ColumnSketch column, ClockColumn? clock, IReadOnlyList<ColumnSketch> columns, ExportOptions options, Remarks remarks)
    {
        var parts = DateParts.In(columns) is { } split && split.Columns.Contains(column) && options.TimeUnit is null ? split : null;
        TimeUnit? unit = null;
        if (parts is null && !column.HasDates && column.Numbers.Count > 0 && (options.TimeUnit is not null || !NumericTime.TryPacked(column.Cells[0], out _)))
        {
            var (bySize, byName) = (NumericTime.UnitOf(column.Numbers[0]), Vocabulary.TimeUnitIn(column.Header));
            unit = options.TimeUnit ?? (bySize == TimeUnit.Excel && byName != TimeUnit.Days && column.Key != "ts" ? byName ?? bySize : bySize ?? byName)
                ?? throw new InvalidDataException(
                    $"{column.Title} holds numbers such as {Remarks.Quote(column.Cells[^1])}, which are neither Excel nor Unix times. " +
                    "Say what they count with --time-unit (seconds, minutes, hours or days), or name another column with --time-column.");
            remarks.Note(unit == TimeUnit.Excel ? "Times are Excel day numbers."
                : unit == bySize ? $"Times are {unit.ToString()!.ToLowerInvariant()} since 1970-01-01 UTC."
                : $"Times are elapsed {unit.ToString()!.ToLowerInvariant()}, with no date or zone. They are counted from 1970-01-01 UTC.");
        }

        if (clock is { Form: ClockColumn.Spelling.Span })
        {
            remarks.Note($"{clock.Column.Title} holds spans of time. Each row stands at the start of its span.");
        }

        var zone = ZoneInHeader().Match($"{column.Header} {clock?.Column.Header}");
        long? offset = zone.Success && StampText.TryParse($"00:00Z{zone.Groups[1].Value.Replace(" ", "", StringComparison.Ordinal)}", out var stamp) ? stamp.Offset : null;
        var last = Math.Max(column.Index, clock?.Column.Index ?? 0);
        return new TimeColumn(column, clock, unit, offset) { Parts = parts, Zone = unit is null or TimeUnit.Excel ? ZoneAfter(last, columns) : null };
    }

    /// <summary>The nearest column whose header says that it holds zones, or the next one if it holds nothing else.</summary>
    private static ColumnSketch? ZoneAfter(int index, IReadOnlyList<ColumnSketch> columns)
    {
        // WET may be the weather, and WEST or Z a basin.
        static bool IsZone(string cell) => cell.Length > 2 && cell.All(char.IsAsciiLetterUpper) && cell is not ("WET" or "WEST") && (cell == "CST" || CalendarWords.TryOffset(cell, out _));
        return columns.Where(column => column.Cells.Count > 0)
            .Where(column => TimeWords.IsZone(column.Header) || (column.Index == index + 1 && column.Cells.TrueForAll(IsZone)))
            .MinBy(column => (column.Index < index, Math.Abs(column.Index - index)));
    }

    [GeneratedRegex(@"(?:utc|gmt)( ?[+-] ?\d{1,2}(?::?\d\d)?)?", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneInHeader();
}
