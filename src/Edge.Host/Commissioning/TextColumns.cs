namespace Edge.Host.Commissioning;

internal static class TextColumns
{
    /// <summary>Aligns the cells, and never wraps one: a node id must stay whole to be pasted.</summary>
    public static void Write(TextWriter text, IReadOnlyList<string[]> rows)
    {
        var widths = Enumerable.Range(0, rows.Count == 0 ? 0 : rows[0].Length).Select(column => Math.Min(48, rows.Max(row => row[column].Length))).ToList();
        foreach (var row in rows)
        {
            text.WriteLine(Printable.Text(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()));
        }
    }
}
