using System.IO.Enumeration;
using Edge.Historian.Exports.Files;

namespace Edge.Historian.Exports.Layouts;

/// <summary>The rows that --where picks: in each column that it names, they have one of the texts given for that column.</summary>
internal sealed class RowFilter
{
    private readonly (ColumnSketch Column, string[] Texts)[] _tests;

    public RowFilter(IReadOnlyList<string> conditions, IReadOnlyList<ColumnSketch> columns)
    {
        var pairs = conditions.Select(condition => condition.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var text]
            ? (Column: ColumnSketch.Named(columns, "--where", name), Text: text)
            : throw new InvalidDataException($"--where {condition} must have the form COL=TEXT, such as --where \"Location=Filter outlet\"."));
        _tests = [.. pairs.GroupBy(pair => pair.Column, pair => pair.Text).Select(texts => (texts.Key, texts.ToArray()))];
    }

    /// <summary>Whether one text is asked of the column, so that it tells no rows apart.</summary>
    public bool Fixes(ColumnSketch column) => _tests.Any(test => test.Column == column && test.Texts.Length == 1);

    public bool Names(int column) => _tests.Any(test => test.Column.Index == column);

    public bool Picks(Row row)
    {
        foreach (var (column, texts) in _tests)
        {
            if (!texts.Any(text => Fits(row.Text(column.Index), text)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The refusal of a file of which no row was picked.</summary>
    public InvalidDataException NoRow() => new(
        "No row fits --where. " +
        string.Join(' ', _tests.Select(test => $"{test.Column.Title} holds {Remarks.List([.. test.Column.Cells.Distinct().Select(cell => Remarks.Quote(cell))])}.")));

    /// <summary>A star stands for any text, as in EFF-*.</summary>
    private static bool Fits(string cell, string text) =>
        cell.Equals(text, StringComparison.OrdinalIgnoreCase) || (text.Contains('*') && FileSystemName.MatchesSimpleExpression(text, cell));
}
