using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;

namespace Edge.Historian.Exports.Tracks;

/// <summary>
/// The cells of one signal, in file order. A text is kept as a NaN whose spare bits number it, so that it follows its row
/// through sorting at no cost in memory, until the whole column shows whether it holds numbers or words.
/// </summary>
internal sealed class Series(ValueColumn place, DecimalMarks marks)
{
    private const int MostTexts = 10_000;
    private const long QuietNaN = 0x7FF8_0000_0000_0000;
    private readonly Dictionary<string, int> _textIds = [];
    private readonly List<(string Text, int Count)> _texts = [];
    private readonly Dictionary<int, Bound> _bounds = [];
    private readonly DecimalMarks.Signal _marks = marks.For(place);
    private string? _cellUnit;
    private int _numbers;
    private int _badQuality;

    /// <summary>A reading that its quality code rejected. Unlike an empty cell, it ends a held value.</summary>
    private static double Rejected => Numbered(MostTexts + 2);

    public ValueColumn Place => place;

    public Chunks<double> Values { get; } = new();

    /// <inheritdoc cref="RecordColumn.Cells"/>
    public List<SheetCell> Cells { get; } = [];

    public string? Unit { get; set; } = place.Unit;

    public string? StatedUnit => _cellUnit ?? Unit;

    public bool IsWords => _numbers == 0 && _bounds.Count == 0 && _texts.Exists(entry => !Vocabulary.IsNoReading(entry.Text));

    public bool IsEmpty => _numbers == 0 && _texts.Count == 0;

    /// <summary>Whether the cell held nothing at all, as against a text or a rejected reading.</summary>
    public static bool IsBlank(double value) => double.IsNaN(value) && Id(value) == 0;

    public void Add(Row row)
    {
        var column = place.Column(row);
        var value = row[column].IsEmpty ? double.NaN : Parse(row, column);
        if (!double.IsNaN(value))
        {
            _numbers++;
            (value, _badQuality) = IsAccepted(row) ? (value, _badQuality) : (Rejected, _badQuality + 1);
        }
        else if (_bounds.Count > 0 && _bounds.ContainsKey(Id(value)) && !IsAccepted(row))
        {
            (value, _badQuality) = (Rejected, _badQuality + 1);
        }

        Values.Add(value);
    }

    public Bound? BoundAt(int row) => double.IsNaN(Values[row]) && _bounds.TryGetValue(Id(Values[row]), out var bound) ? bound : null;

    /// <summary>Makes the numbers that stand for no data missing.</summary>
    /// <param name="given">Those of --no-data; null for the usual ones.</param>
    public void DropNoData(string name, IReadOnlyList<double>? given, Remarks remarks)
    {
        var numbers = given?.ToHashSet() ?? (Vocabulary.IsCodes(name) ? [] : NoDataNumbers.In(Values));
        var counts = new Dictionary<double, int>();
        for (var i = 0; i < Values.Count && numbers.Count > 0; i++)
        {
            if (numbers.Contains(Values[i]))
            {
                counts[Values[i]] = counts.GetValueOrDefault(Values[i]) + 1;
                Values[i] = Rejected;
            }
        }

        foreach (var (number, count) in counts.Where(_ => given is null))
        {
            var what = FormattableString.Invariant($"Readings of {number}, which were taken to stand for no data (--no-data none keeps them)");
            remarks.Tally(what, () => $"in {name}", count);
        }
    }

    /// <summary>Moves the cells of the same signal in another file to the end of these.</summary>
    public Series Append(Series next)
    {
        var ids = next._texts.ConvertAll(entry => Count(entry.Text, entry.Count));
        foreach (var (id, bound) in next._bounds.Where(entry => ids[entry.Key - 1] <= MostTexts))
        {
            _bounds[ids[id - 1]] = bound;
        }

        for (var i = 0; i < next.Values.Count; i++)
        {
            var value = next.Values[i];
            Values.Add(double.IsNaN(value) && Id(value) is > 0 and var id && id <= ids.Count ? Numbered(ids[id - 1]) : value);
        }

        (_numbers, _badQuality, Unit) = (_numbers + next._numbers, _badQuality + next._badQuality, Unit ?? next.StatedUnit);
        Cells.AddRange(next.Cells);
        next.Values.Truncate(0);
        return this;
    }

    /// <summary>Finds the results such as &lt;0.05 by their rows in the record, and puts a number in their place if the rule gives one.</summary>
    public Dictionary<int, Bound> Bounds(string name, Chunks<long> own, DateTime[] times, BelowLimit? rule, Remarks remarks)
    {
        var rows = new Dictionary<int, Bound>();
        for (var i = 0; i < Values.Count && _bounds.Count > 0; i++)
        {
            if (double.IsNaN(Values[i]) && Id(Values[i]) is var id && _bounds.TryGetValue(id, out var bound))
            {
                rows[Array.BinarySearch(times, new DateTime(own[i]))] = bound;
                Values[i] = rule is null or BelowLimit.Missing ? Values[i] : bound.Under(rule.Value);
                if (rule is null)
                {
                    remarks.Tally(
                        "Results beyond a limit, which have no number in the table (see --below-limit); the statistics count half a lower limit, or an upper one",
                        () => $"{Remarks.Quote(_texts[id - 1].Text)} in {name}");
                }
            }
        }

        return rows;
    }

    /// <summary>Makes the column from the cells once they are laid on the record's times.</summary>
    public RecordColumn Finish(string name, DateTime[] times, double[] values, Remarks remarks)
    {
        var isWords = IsWords;
        var isSwitch = isWords && _texts.TrueForAll(entry => Vocabulary.IsNoReading(entry.Text) || Switch(entry.Text) is not null);
        var texts = isWords && !isSwitch ? new string?[values.Length] : null;
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
            {
                var text = Id(values[i]) is > 0 and var id && id <= _texts.Count ? _texts[id - 1].Text : null;
                texts?[i] = text;
                values[i] = isSwitch ? Switch(text) ?? double.NaN : double.NaN;
            }
        }

        var plain = _texts.Where((_, index) => !_bounds.ContainsKey(index + 1)).ToList();
        Remark(name, isWords, plain, remarks);
        RemarkOnFaults(name, times, texts, remarks);
        var states = plain.Where(entry => texts is null && !(isSwitch && Switch(entry.Text) is not null)).OrderByDescending(entry => entry.Count).Take(20);
        return new RecordColumn(name, StatedUnit, values)
        {
            Texts = texts,
            Cells = Cells,
            BadQuality = _badQuality,
            TextStates = states.GroupBy(entry => Remarks.Printable(entry.Text)).ToDictionary(group => group.Key, group => group.Sum(entry => entry.Count)),
        };
    }

    private static double Numbered(int id) => BitConverter.Int64BitsToDouble(QuietNaN | (uint)id);

    private static int Id(double nan) => (int)BitConverter.DoubleToInt64Bits(nan);

    private static double? Switch(string? word) => word?.ToUpperInvariant() switch
    {
        "TRUE" or "ON" or "YES" => 1,
        "FALSE" or "OFF" or "NO" => 0,
        _ => null,
    };

    /// <summary>An instrument's status may speak of any one of its probes, so it rejects no reading unless the user says so.</summary>
    private static void RemarkOnFaults(string name, DateTime[] times, string?[]? texts, Remarks remarks)
    {
        if (texts is null || !Vocabulary.IsStatus(name))
        {
            return;
        }

        foreach (var (text, count) in texts.OfType<string>().CountBy(text => text).Where(entry => Vocabulary.IsFault(entry.Key)).Take(5))
        {
            remarks.Tally($"Rows marked {Remarks.Quote(text)} under {name}, whose values were kept (--good-quality keeps only the words that it names)", () => $"at {Spell.Time(times[Array.IndexOf(texts, text)])}", count);
        }
    }

    private bool IsAccepted(Row row)
    {
        foreach (var quality in place.Quality)
        {
            if (!quality.Accepts(row))
            {
                return false;
            }
        }

        return true;
    }

    private void Remark(string name, bool isWords, List<(string Text, int Count)> texts, Remarks remarks)
    {
        var nearNumbers = texts.FindAll(entry => entry.Text.Any(char.IsDigit) && !Vocabulary.IsNoReading(entry.Text));
        if (nearNumbers.Count > 0 && !isWords)
        {
            remarks.Tally("Cells that hold digits but no plain number were read as missing", () => $"{Remarks.Quote(nearNumbers[0].Text)} in {name}", nearNumbers.Sum(entry => entry.Count));
        }

        if (isWords && _texts.Count > MostTexts)
        {
            remarks.Warn($"{name} holds more than {MostTexts:N0} different texts. The later ones were not kept.");
        }

        if (_numbers > 0 && _badQuality == _numbers)
        {
            remarks.Warn($"No reading of {name} has a good quality code. If the code is a good one, give it with --good-quality.");
        }
    }

    private double Parse(Row row, int column)
    {
        var cell = row[column];
        if (double.IsFinite(row.Typed(column)))
        {
            return row.Typed(column);
        }

        return NumberText.TryParse(cell, out var number) && (number.Length == cell.Length || TakeUnit(cell[number.Length..], row, column))
            ? _marks.Read(number, row, column)
            : Text(row, column);
    }

    private bool TakeUnit(ReadOnlySpan<char> suffix, Row row, int column)
    {
        if (_cellUnit is not null && UnitText.Same(suffix.Trim(), _cellUnit))
        {
            return true;
        }

        // An unknown word is a unit only if it is there from the first number on: "404 Error" among plain numbers is a state.
        if (!UnitText.Is(suffix) && !(_numbers == 0 && UnitText.CouldBe(suffix) && IsUsual(suffix, column)))
        {
            return false;
        }

        var unit = suffix.Trim().ToString();
        _cellUnit = (_cellUnit ?? Unit) is not { } earlier || UnitText.Same(unit, earlier) ? unit : throw new InvalidDataException(
            $"Line {row.Line} has {Remarks.Quote(row[column])} in a column whose unit was {earlier}. Export the values unformatted, in one unit.");
        return true;
    }

    private bool IsUsual(ReadOnlySpan<char> suffix, int column)
    {
        var ending = suffix.ToString();
        return _texts.Count < 50 && 4 * marks.Sample.Count(row => row[column].EndsWith(ending)) > marks.Sample.Count;
    }

    private double Text(Row row, int column)
    {
        var known = _texts.Count;
        var id = Count(row[column], 1);
        var limit = Bound.Limitless(row[column]);
        if (id > known && id <= MostTexts && limit.Length < row[column].Length
            && NumberText.TryParse(limit, out var number) && (number.Length == limit.Length || TakeUnit(limit[number.Length..], row, column)))
        {
            _bounds[id] = new Bound(_marks.Read(number, row, column), IsBelow: row[column][0] is '<' or '≤');
        }

        return Numbered(id);
    }

    /// <returns>The text's number.</returns>
    private int Count(ReadOnlySpan<char> text, int times)
    {
        var known = _textIds.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!known.TryGetValue(text, out var id) && !(_texts.Count >= MostTexts && known.TryGetValue(text = "(other text)", out id)))
        {
            _texts.Add((text.ToString(), 0));
            id = _textIds[_texts[^1].Text] = _texts.Count;
        }

        _texts[id - 1] = (_texts[id - 1].Text, _texts[id - 1].Count + times);
        return id;
    }
}
