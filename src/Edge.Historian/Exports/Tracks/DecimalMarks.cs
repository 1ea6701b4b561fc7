using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;

namespace Edge.Historian.Exports.Tracks;

/// <summary>Settles numbers such as 1,234 by the plainer numbers of their column, else of the file. It looks ahead only when it meets one.</summary>
internal sealed class DecimalMarks(Table table, Layout layout, DecimalMark? given, Remarks remarks, CancellationToken stop)
{
    // For each column, a bit for each mark that its cells have proved.
    private readonly int[] _proved = new int[layout.Heading.Names.Length];
    private readonly (DecimalMark Mark, string Cell, int Line)?[] _assumed = new (DecimalMark, string, int)?[layout.Heading.Names.Length];
    private bool _lookedAhead;

    public IReadOnlyList<Row> Sample => layout.Heading.Sample;

    public double Read(NumberText number, Row row, int column)
    {
        if (number.IsAmbiguous)
        {
            return number.Under(given ?? (_assumed[column] ??= (Settle(number, row, column), row.Text(column), row.Line)).Mark);
        }

        Prove(number, column);
        return number.Value;
    }

    /// <summary>Refuses a column that went on to contradict the mark assumed for it.</summary>
    public void Finish()
    {
        for (var column = 0; column < _proved.Length; column++)
        {
            if (_assumed[column] is { } assumed && (_proved[column] & ~Bit(assumed.Mark)) != 0)
            {
                throw Ambiguous(assumed.Cell, assumed.Line, "its column has both decimal points and decimal commas");
            }
        }

        if (given == DecimalMark.Comma || _proved.Any(bits => (bits & Bit(DecimalMark.Comma)) != 0))
        {
            remarks.Note("Numbers have a decimal comma.");
        }
    }

    private static int Bit(DecimalMark mark) => 1 << (int)mark;

    private static DecimalMark? Only(int bits) => bits == Bit(DecimalMark.Point) ? DecimalMark.Point : bits == Bit(DecimalMark.Comma) ? DecimalMark.Comma : null;

    private static InvalidDataException Ambiguous(string cell, int line, string reason) => new(
        $"{Remarks.Quote(cell)} on line {line} may have a decimal mark or a thousands mark, and {reason}. Give the decimal mark: --decimal point or --decimal comma.");

    private void Prove(NumberText number, int column) => _proved[column] |= number is { IsAmbiguous: false, Mark: { } mark } ? Bit(mark) : 0;

    private DecimalMark Settle(NumberText number, Row row, int column)
    {
        LookAhead();
        var file = _proved.Aggregate((a, b) => a | b);
        return Only(_proved[column]) ?? Only(file) ?? (table.IsCommaSeparated && number.Mark == DecimalMark.Point && file == 0
            ? DecimalMark.Point
            : throw Ambiguous(row.Text(column), row.Line, file == 0 ? "no other number in the file tells" : "the file has both decimal points and decimal commas"));
    }

    private void LookAhead()
    {
        if (_lookedAhead)
        {
            return;
        }

        _lookedAhead = true;
        var columns = layout.Blocks.SelectMany(block => block.Values).SelectMany(value => value.Columns).ToArray();
        foreach (var row in table.Rows(_ => stop.ThrowIfCancellationRequested()).Where(row => row.Line >= layout.Heading.FirstLine))
        {
            foreach (var column in columns)
            {
                if (double.IsNaN(row.Typed(column)) && NumberText.TryParse(row[column], out var number) && NumberText.IsNumber(row[column]))
                {
                    Prove(number, column);
                }
            }

            if (row.Line > Sample[^1].Line && (table.IsCommaSeparated || _proved.AsSpan().ContainsAnyExcept(0)))
            {
                return;
            }
        }
    }
}
