using System.Text.RegularExpressions;
using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;

namespace Edge.Historian.Exports.Layouts;

/// <summary>Finds where the data start, and the rows of names and units among whatever stands above them.</summary>
internal sealed partial class Heading
{
    private readonly Row? _header;
    private readonly Row? _units;

    public Heading(IReadOnlyList<Row> head, int? headerRow, Remarks remarks)
    {
        var rows = head.Where(row => row.Line == headerRow || !IsComment(row) || (row.Width > 1 && Filled(row).Any(Vocabulary.IsTime))).ToList();
        var first = FirstDataRow([.. rows.Where(row => !(row.Line <= headerRow))]);
        var above = rows.Where(row => row.Line < first.Line).ToList();
        Sample = [.. rows.Where(row => row.Line >= first.Line)];
        _header = headerRow switch
        {
            null => FindHeader(above),
            0 => null,
            _ => above.Find(row => row.Line == headerRow) ?? throw new InvalidDataException($"--header-row {headerRow} names no row with names in it. The data start on line {first.Line}."),
        };
        _units = above.Find(row => row.Line > _header?.Line && IsUnitRow(row));
        Names = [.. Enumerable.Range(0, _header?.Count ?? Sample.Max(row => row.Count)).Select(column => Remarks.Printable(_header?.Text(column) ?? ""))];
        Groups = above.FindLast(row => row.Line < _header?.Line);

        // A row with numbers just under the header is data with a bad stamp, and must be reported as such.
        FirstLine = above.Find(row => row.Line > (_units ?? _header)?.Line && Filled(row).Any(cell => NumberText.IsNumber(cell)))?.Line ?? first.Line;
        if (_header is null)
        {
            remarks.Warn("No row names the columns, so they are called column1, column2 and so on. If one does, give it with --header-row.");
        }

        remarks.Note($"{(_header is null ? "No names" : $"Names on line {_header.Line}")}{(_units is null ? "" : $", units on line {_units.Line}")}, data from line {FirstLine}.");
    }

    public string[] Names { get; }

    /// <summary>The row above the names, which may name groups of columns.</summary>
    public Row? Groups { get; }

    public int FirstLine { get; }

    /// <summary>The first rows of data.</summary>
    public IReadOnlyList<Row> Sample { get; }

    /// <summary>A comment, an InfluxDB annotation or a marker such as WinCC's $RT_OFF$. A spreadsheet's #N/A is none, nor is a reading of "#1 blower".</summary>
    public static bool IsComment(Row row) => row[0] is ['#' or '*' or '$' or '`' or 's' or 'S', ..] && Comment().IsMatch(row[0])
        && (row[0][0] == '$' || !(HasStamp(row) || Numbers(row) > 1));

    public string? Unit(int column) => UnitText.Bare(Remarks.Printable(_units?.Text(column) ?? "")) is { Length: > 0 } unit and not "-" ? unit : null;

    private static IEnumerable<string> Filled(Row row) => row.Filled().Select(row.Text);

    private static bool HasStamp(Row row) => Filled(row).Any(cell => StampText.TryParse(cell, out var stamp) && stamp.HasDate);

    private static int Numbers(Row row) => Filled(row).Count(cell => NumberText.IsNumber(cell) && !StampText.TryParse(cell, out _));

    private static Row FirstDataRow(List<Row> rows)
    {
        var candidates = rows.Where(row => !Label().IsMatch(row[row.Filled().First()])).ToList();
        var stamped = 2 * candidates.Count(HasStamp) >= candidates.Count(row => Numbers(row) > 0);
        var index = candidates.FindIndex(row => stamped ? HasStamp(row) && Numbers(row) > 0 : Numbers(row) > 1 && !Filled(row).Any(Vocabulary.IsTime));
        index = index >= 0 ? index : candidates.FindIndex(row => HasStamp(row) || Numbers(row) > 0);
        if (index < 0)
        {
            throw new InvalidDataException(rows.Count <= 2
                ? "The file has no rows of data. Check the time range of the export."
                : "No row near the top has a time and a number. If the cells were not told apart, give --separator.");
        }

        // Earlier rows whose every reading is missing are data too.
        var firstCell = candidates[index].Filled().First();
        while (index > 0 && candidates[index - 1] is { Count: > 1 } before && (stamped ? HasStamp(before) : NumberText.IsNumber(before[firstCell])))
        {
            index--;
        }

        return candidates[index];
    }

    private static bool IsUnitRow(Row row)
    {
        var cells = Filled(row).Where(cell => !Vocabulary.IsTime(cell)).ToList();
        return 2 * cells.Count(cell => cell == "-" || UnitText.Bare(cell) != cell || UnitText.Is(cell)) >= Math.Max(1, cells.Count);
    }

    private Row? FindHeader(List<Row> above)
    {
        // The header names the most columns of numbers. Among equals it is the one that names the time, and then the nearest to the data.
        var used = Sample.Take(50).SelectMany(row => row.Filled().Where(column => !StampText.TryParse(row[column], out _))).ToHashSet();
        int Named(Row row) => row.Filled().Count(used.Contains);
        bool NamesTime(Row row) => Filled(row).Any(Vocabulary.IsTime);
        bool IsWords(Row row) => NamesTime(row) || (!HasStamp(row) && Numbers(row) < Named(row));
        var rows = above.Where(row => row.Count > 1 && IsWords(row)).ToList();
        bool IsUnderNames(Row row) => rows.Exists(other => other.Line == row.Line - 1 && Named(other) >= Named(row) && (NamesTime(other) || !NamesTime(row)));
        return rows.Where(row => !(IsUnitRow(row) && IsUnderNames(row))).MaxBy(row => (NamesTime(row) && 2 * Named(row) >= used.Count, Named(row), row.Line))
            ?? above.FindLast(row => row.Count > 1 && !HasStamp(row));
    }

    [GeneratedRegex(@"^(#(?!N/A|[A-Z/0]+[!?]|#)|\*|\$RT_|```|sep=)", RegexOptions.IgnoreCase)]
    private static partial Regex Comment();

    [GeneratedRegex(@"^(start|stop|end|from|to|period|(exported|created|generated|printed)( on| at)?|(start|stop|end|export|report) ?(time|date))$|^\D+:$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();
}
