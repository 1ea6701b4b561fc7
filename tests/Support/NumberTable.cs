using System.Globalization;
using System.Text.RegularExpressions;

namespace Edge.Tests.Support;

/// <summary>A plain comma-separated reference file, by column. A cell that is no number reads as NaN.</summary>
internal sealed class NumberTable(string path)
{
    private readonly string[][] _lines = [.. File.ReadLines(path).Select(Cells)];

    public int Rows => _lines.Length - 1;

    public string[] Header => _lines[0];

    public double[] this[string column] =>
        [.. Text(column).Select(cell => double.TryParse(cell, CultureInfo.InvariantCulture, out var value) ? value : double.NaN)];

    public string[] Text(string column)
    {
        Assert.Contains(column, Header);
        var index = Array.IndexOf(Header, column);
        return [.. _lines.Skip(1).Select(cells => cells[index])];
    }

    /// <summary>A comma inside quotes, as a loop's Reason may have, is no separator.</summary>
    private static string[] Cells(string line) =>
        line.Contains('"') ? Regex.Split(line, @",(?=(?:[^""]*""[^""]*"")*[^""]*$)") : line.Split(',');
}
