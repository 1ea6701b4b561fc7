using Edge.Control.Probes;
using Edge.Historian.Exports;
using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Layouts;

namespace Edge.Studies.Probes.Sheets;

/// <summary>A column that stands beside the results.</summary>
/// <param name="Cells">Those that are not empty.</param>
internal sealed record SideColumn(int Index, string Header, Meaning Meaning, List<string> Cells)
{
    public string Title => Header.Length > 0 ? $"'{Header}'" : $"column {Index + 1}";

    /// <summary>What a flag calls it.</summary>
    public string Name => Header.Length > 0 ? Header : $"{Index + 1}";

    public string IgnoreFlag => $"--ignore-column \"{Name}\"";

    public bool IsNumbers => 2 * Cells.Count(cell => NumberText.IsNumber(Bound.Limitless(cell))) > Cells.Count;

    public string In(SheetCell result) => result.Row.Cells[Index];
}

/// <summary>The columns of one file that the reader has not dealt with, and which result each speaks of.</summary>
internal sealed class SideColumns
{
    private readonly List<SideColumn> _columns;
    private readonly List<SideColumn> _results;

    /// <param name="rows">All of the file.</param>
    /// <param name="taken">The columns whose results go to an input.</param>
    /// <param name="ignored">Those of --ignore-column.</param>
    public SideColumns(List<SheetRow> rows, IReadOnlySet<int> taken, IReadOnlyList<string> ignored)
    {
        var sheet = rows[0].Sheet;
        var all = sheet.Headers
            .Select((header, index) => Describe(index, header, [.. rows.Select(row => row.Cells[index]).Where(cell => cell.Length > 0)]))
            .Where(column => !sheet.Settled.Contains(column.Index) && !sheet.Tags.Contains(column.Index))
            .Where(column => !ignored.Any(name => Names(name, column.Header, column.Index)))
            .ToList();

        // A long sheet has one result in a row, whatever other numbers stand there.
        _results = all.FindAll(column => taken.Contains(column.Index) || (sheet.Tags.Length == 0 && column is { Meaning: Meaning.Unknown, IsNumbers: true }));
        _columns = [.. all.Except(_results)];
    }

    /// <summary>Whether a flag's text means the column: by its header, or by its number from 1.</summary>
    public static bool Names(string text, string header, int index) => header.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase) || text == $"{index + 1}";

    /// <summary>The columns of these meanings that speak of a result, or may do so.</summary>
    public IEnumerable<SideColumn> Of(int result, params Meaning[] meanings) =>
        _columns.Where(column => meanings.Contains(column.Meaning) && (OwnerOf(column) ?? result) == result);

    /// <summary>The result that a unit, a qualifier or a limit belongs to; null where it is the whole row's, or nothing tells.</summary>
    public int? OwnerOf(SideColumn column)
    {
        if (_results is [var only])
        {
            return only.Index;
        }

        if (column.Meaning is not (Meaning.Unit or Meaning.Basis or Meaning.Qualifier or Meaning.Limit))
        {
            return null;
        }

        static string KeyOf(SideColumn result) => Vocabulary.Key(UnitText.Split(result.Header).Name);
        var named = _results.Where(result => KeyOf(result).Length > 1 && Vocabulary.Key(column.Header).Contains(KeyOf(result))).MaxBy(result => KeyOf(result).Length);
        if (named is not null)
        {
            return named.Index;
        }

        // Several of a kind each follow their result, or each lead it.
        var kin = _columns.FindAll(other => other.Meaning == column.Meaning);
        var (follow, lead) = (kin.TrueForAll(other => Neighbour(other, -1) is not null), kin.TrueForAll(other => Neighbour(other, 1) is not null));
        return kin.Count == 1 || follow == lead ? null : Neighbour(column, follow ? -1 : 1);
    }

    /// <summary>Under a header that says nothing, the cells tell what a column is.</summary>
    private static SideColumn Describe(int index, string header, List<string> cells)
    {
        var column = new SideColumn(index, header, LabWords.MeaningOf(header), cells);
        var meaning = column.Meaning switch
        {
            _ when cells.Count == 0 => column.Meaning,
            Meaning.Unknown when cells.TrueForAll(LabUnit.IsIn) => Meaning.Unit,
            Meaning.Unknown or Meaning.Harmless when cells.Exists(cell => cell is "<" or ">") => Meaning.Qualifier,
            Meaning.Unknown when !column.IsNumbers && cells.Exists(cell => LabWords.QualifierOf(cell, header) is Qualifier.Below or Qualifier.Above) => Meaning.Qualifier,
            _ => column.Meaning,
        };
        return column with { Meaning = meaning };
    }

    /// <summary>The nearest result to one side, with nothing but units, qualifiers and limits of other kinds between.</summary>
    private int? Neighbour(SideColumn column, int step)
    {
        var index = column.Index + step;
        while (_columns.Exists(other => other.Index == index && other.Meaning >= Meaning.Unit && other.Meaning != column.Meaning))
        {
            index += step;
        }

        return _results.Find(result => result.Index == index)?.Index;
    }
}
