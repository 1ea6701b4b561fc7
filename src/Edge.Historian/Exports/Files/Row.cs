using System.Globalization;

namespace Edge.Historian.Exports.Files;

/// <summary>The trimmed cells of one row. A source refills the same row, so that reading allocates nothing.</summary>
internal sealed class Row
{
    private char[] _text = new char[256];
    private (int Start, int Length, double Number)[] _cells = new (int, int, double)[16];
    private int _used;

    /// <summary>The line of the file, or the row of the sheet, from 1.</summary>
    public int Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>The number of cells up to the last one that is not empty.</summary>
    public int Width { get; private set; }

    /// <summary>A cell's text; empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? _text.AsSpan(_cells[column].Start, _cells[column].Length) : default;

    /// <summary>The value of a workbook's number cell, whose decimal mark is not in question; otherwise NaN.</summary>
    public double Typed(int column) => column < Count ? _cells[column].Number : double.NaN;

    public string Text(int column) => this[column].ToString();

    public IEnumerable<int> Filled() => Enumerable.Range(0, Width).Where(column => !this[column].IsEmpty);

    public void Start(int line) => (Line, Count, Width, _used) = (line, 0, 0, 0);

    public void Add(double number)
    {
        Span<char> text = stackalloc char[32];
        number.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
        Add(text[..length], number);
    }

    public void Add(ReadOnlySpan<char> text, double number = double.NaN)
    {
        // A logger that loses power pads its file with NUL, and joined files carry byte-order marks inside.
        text = text.Trim();
        if (text is ['\0' or '\uFEFF', ..] or [.., '\0' or '\x1A'])
        {
            text = text.Trim("\0\uFEFF\x1A").Trim();
        }

        // The apostrophe that keeps a text from becoming a formula.
        if (text is ['\'', '=' or '+' or '-' or '@', ..])
        {
            text = text[1..];
        }

        if (Count == _cells.Length)
        {
            Array.Resize(ref _cells, 2 * Count);
        }

        if (_used + text.Length > _text.Length)
        {
            Array.Resize(ref _text, 2 * (_used + text.Length));
        }

        text.CopyTo(_text.AsSpan(_used));
        _cells[Count++] = (_used, text.Length, number);
        _used += text.Length;
        Width = text.IsEmpty ? Width : Count;
    }

    public Row Copy() => new() { _text = _text[.._used], _cells = _cells[..Count], _used = _used, Line = Line, Count = Count, Width = Width };
}
