namespace Edge.Historian.Exports.Cells;

/// <summary>A cursor over the text of a stamp.</summary>
internal ref struct Scanner(ReadOnlySpan<char> text)
{
    private readonly ReadOnlySpan<char> _text = text;
    private int _at;

    public readonly bool AtEnd => _at >= _text.Length;

    public readonly char Peek(int ahead = 0) => _at + ahead < _text.Length ? _text[_at + ahead] : '\0';

    public bool Skip(char mark)
    {
        var found = Peek() == mark;
        _at += found ? 1 : 0;
        return found;
    }

    public bool SkipBeforeDigit(string marks) => char.IsAsciiDigit(Peek(1)) && marks.Contains(Peek()) && Skip(Peek());

    public (int Value, int Digits) Number()
    {
        var (value, start) = (0, _at);
        for (; char.IsAsciiDigit(Peek()); _at++)
        {
            value = _at - start < 8 ? (value * 10) + (Peek() - '0') : 99_999_999;
        }

        return (value, _at - start);
    }

    public long FractionTicks()
    {
        var ticks = 0L;
        for (var place = TimeSpan.TicksPerSecond / 10; char.IsAsciiDigit(Peek()); _at++, place /= 10)
        {
            ticks += place * (Peek() - '0');
        }

        return ticks;
    }

    public ReadOnlySpan<char> Word()
    {
        var start = _at;
        while (char.IsLetter(Peek()))
        {
            _at++;
        }

        return _text[start.._at];
    }
}
