using System.Globalization;
using System.Text.RegularExpressions;
using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;

namespace Edge.Historian.Exports.Layouts;

/// <summary>A column with the time of day, beside one that has only the date.</summary>
internal sealed partial record ClockColumn(ColumnSketch Column, ClockColumn.Spelling Form)
{
    public enum Spelling
    {
        /// <summary>08:30, which needs no header.</summary>
        Plain,

        /// <summary>0830, 830, 8.30 or 8h30.</summary>
        Digits,

        /// <summary>Whole hours, perhaps with minutes and seconds in the next columns.</summary>
        Hours,

        /// <summary>00:00 - 02:00, which counts from its start.</summary>
        Span,
    }

    /// <summary>The minutes and seconds, where they have columns of their own.</summary>
    public ColumnSketch[] Finer { get; private init; } = [];

    /// <returns>Null if the column holds no times of day.</returns>
    public static ClockColumn? Of(ColumnSketch column, IReadOnlyList<ColumnSketch> all)
    {
        var cells = column.Cells.FindAll(cell => cell.Any(char.IsDigit));
        if (column.HasDates || cells.Count == 0)
        {
            return null;
        }

        var isNamed = TimeWords.IsClock(column.Header);
        if (AreSpans(cells, isNamed))
        {
            return new(column, Spelling.Span);
        }

        if (isNamed && cells.TrueForAll(cell => TryWhole(cell, out var hour) && hour <= 24))
        {
            var finer = all.Skip(column.Index + 1).TakeWhile((next, place) => TimeWords.PartOf(next.Header) == DatePart.Minute + place);
            return new(column, Spelling.Hours) { Finer = [.. finer] };
        }

        var isDigits = isNamed && cells.TrueForAll(cell => TryDigits(cell, out _)) && !MayBeFractions(column.Numbers);
        return isDigits ? new(column, Spelling.Digits) : column.HasClocks ? new(column, Spelling.Plain) : null;
    }

    /// <param name="clock">Ticks since midnight.</param>
    /// <param name="offset">Ticks east of UTC, where the cell says.</param>
    public bool TryRead(Row row, out long clock, out long? offset)
    {
        var cell = row[Column.Index];
        (clock, offset) = (0, null);
        if (Form == Spelling.Hours && TryWhole(cell, out var hour))
        {
            return TryParts(row, hour, out clock);
        }

        if (Form == Spelling.Span)
        {
            cell = cell[..Math.Max(0, cell.IndexOfAny('-', '–'))].Trim();
            if (TryWhole(cell, out var start) && start <= 24)
            {
                return TryParts(row, start, out clock);
            }
        }

        var isRead = StampText.TryParse(cell, out var stamp) || (Form != Spelling.Plain && TryDigits(cell, out stamp));
        (clock, offset) = (stamp.Clock, stamp.Offset);
        return isRead;
    }

    /// <summary>08:00-10:00 could be a time with its offset, but an offset has no spaces, and two values in a year.</summary>
    private static bool AreSpans(List<string> cells, bool isNamed)
    {
        var spans = cells.ConvertAll(cell => TimeSpanText().Match(cell));
        return spans.TrueForAll(span => span.Success && (isNamed || span.Value.Contains(':')))
            && (spans.Exists(span => span.Groups["dash"].Value != "-") || spans.DistinctBy(span => span.Groups["end"].Value).Count() > 2);
    }

    /// <summary>0.35 may be a share of the day, and 8.25 a quarter past eight.</summary>
    private static bool MayBeFractions(List<double> numbers) =>
        !numbers.TrueForAll(double.IsInteger) && (numbers.TrueForAll(number => number < 1) || numbers.TrueForAll(number => double.IsInteger(4 * number)));

    private static bool TryWhole(ReadOnlySpan<char> cell, out int number) => int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out number);

    /// <summary>After a date, a stamp takes these spellings for a time of day.</summary>
    private static bool TryDigits(ReadOnlySpan<char> cell, out StampText stamp)
    {
        // A spreadsheet drops the zeros in front of 0830, and the one behind 8.30. The first can be put back.
        var text = TryWhole(cell, out _) ? cell.ToString().PadLeft(cell.Length > 4 ? 6 : 4, '0') : cell.ToString().Replace(',', '.');
        stamp = default;
        return ClockText().IsMatch(text) && StampText.TryParse($"2000-01-01 {text.Replace(" h ", "h", StringComparison.OrdinalIgnoreCase).Replace('H', 'h')}", out stamp);
    }

    private bool TryParts(Row row, int hour, out long clock)
    {
        var unit = TimeSpan.TicksPerHour;
        clock = hour * unit;
        foreach (var part in Finer)
        {
            if (!TryWhole(row[part.Index], out var count) || count >= 60)
            {
                return false;
            }

            unit /= 60;
            clock += count * unit;
        }

        return clock <= TimeSpan.TicksPerDay;
    }

    [GeneratedRegex(@"^\d{1,2}([:.]?\d\d){0,2}(?<dash> ?[-–] ?)(?<end>\d{1,2}([:.]?\d\d){0,2})$")]
    private static partial Regex TimeSpanText();

    [GeneratedRegex(@"^(\d{4}|\d{6}|\d{1,2}(([.:]| ?h ?)\d\d([.:]\d\d)?|(?= ?[hap])))( ?\p{L}[\p{L}.]*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ClockText();
}
