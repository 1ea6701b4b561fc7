using System.Text.RegularExpressions;

namespace Edge.Simulator.Influents;

/// <param name="Number">In the file, counted from 1.</param>
internal sealed record TextLine(int Number, string[] Cells);

/// <summary>Splits a file of numbers into cells, at semicolons, tabs, bars, commas or runs of spaces.</summary>
internal static partial class TextTable
{
    /// <returns>The lines that are neither blank, comments nor titles.</returns>
    public static List<TextLine> Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"{path} {(Directory.Exists(path) ? "is a folder, not a file" : "does not exist")}.", path);
        }

        var text = File.ReadAllText(path);
        if (text.Contains('\0'))
        {
            throw new InvalidDataException($"{path} is not a text file. Unpack it, or save it as CSV.");
        }

        var lines = text.ReplaceLineEndings("\n").Split('\n').Select((line, index) => (Number: index + 1, Text: line))
            .Where(line => !Skipped().IsMatch(line.Text)).ToList();
        var separator = lines.Count == 0 ? default : ";\t|,".FirstOrDefault(lines[lines.Count / 2].Text.Contains);
        var table = lines.Select(line => new TextLine(line.Number, Split(line.Text, separator))).ToList();

        // A title above the table is far narrower than its rows.
        var width = table.Count == 0 ? 0 : table[^1].Cells.Length;
        return [.. table.SkipWhile(line => 2 * line.Cells.Length < width)];
    }

    private static string[] Split(string line, char separator)
    {
        if (separator == default)
        {
            return [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))];
        }

        var cells = new List<string>();
        var (start, quoted) = (0, false);
        for (var i = 0; i <= line.Length; i++)
        {
            if (i == line.Length || (line[i] == separator && !quoted))
            {
                cells.Add(line[start..i].Trim().Trim('"').Trim());
                start = i + 1;
            }
            else if (line[i] == '"')
            {
                quoted = !quoted;
            }
        }

        return [.. cells[..(cells.FindLastIndex(cell => cell != "") + 1)]];
    }

    // Comments (but not a spreadsheet's #N/A), Excel's hint at the separator, and rows of empty cells.
    [GeneratedRegex("""^\s*(%|#(?![A-Z/0]+[!?,;\t])|"?sep=)|^[\s,;|"\x1A]*$""")]
    private static partial Regex Skipped();
}
