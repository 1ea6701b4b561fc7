using System.Text.RegularExpressions;
using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;

namespace Edge.Historian.Exports.Tracks;

/// <summary>
/// The cells of one signal, in file order. A text is kept as a NaN whose spare bits number it, so that it follows its row
/// through sorting at no cost in memory, until the whole column shows whether it holds numbers or words.
/// </summary>
internal sealed partial class Series(ValueColumn place, DecimalMarks marks)
{
    private const int MostTexts = 10_000;
    private const long QuietNaN = 0x7FF8_0000_0000_0000;
    private readonly Dictionary<string, int> _textIds = [];
    private readonly List<(string Text, int Count)> _texts = [];
    private string? _cellUnit;
    private int _numbers;
    private int _badQuality;

    /// <summary>A reading that its quality code rejected. Unlike an empty cell, it ends a held value.</summary>
    private static double Rejected => Numbered(MostTexts + 2);

    public ValueColumn Place => place;

    public Chunks<double> Values { get; } = new();

    public string? Unit { get; set; } = place.Unit;

    public bool IsEmpty => _numbers == 0 && _texts.Count == 0;

    /// <summary>Whether the cell held nothing at all, as against a text or a rejected reading.</summary>
    public static bool IsBlank(double value) => double.IsNaN(value) && Id(value) == 0;

    public void Add(Row row)
    {
        var column = place.Columns[0];
        for (var i = 1; i < place.Columns.Length && row[column] is "" or "NULL" or "null"; i++)
        {
            column = place.Columns[i];
        }

        var value = row[column].IsEmpty ? double.NaN : Parse(row, column);
        if (!double.IsNaN(value))
        {
            _numbers++;
            foreach (var quality in place.Quality)
            {
                value = double.IsNaN(value) || quality.Accepts(row) ? value : Rejected;
            }

            _badQuality += double.IsNaN(value) ? 1 : 0;
        }

        Values.Add(value);
    }

    /// <summary>Makes the column from the cells once they are laid on the record's times.</summary>
    public RecordColumn Finish(string name, double[] values, Remarks remarks)
    {
        var words = _texts.ConvertAll(entry => entry.Text).FindAll(text => !NoReading().IsMatch(text));
        var isWords = _numbers == 0 && words.Count > 0;
        var isSwitch = isWords && words.TrueForAll(word => Switch(word) is not null);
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

        Remark(name, isWords, remarks);
        var states = _texts.Where(entry => texts is null && !(isSwitch && Switch(entry.Text) is not null)).OrderByDescending(entry => entry.Count).Take(20);
        return new RecordColumn(name, _cellUnit ?? Unit, values)
        {
            Texts = texts,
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

    private void Remark(string name, bool isWords, Remarks remarks)
    {
        var nearNumbers = _texts.FindAll(entry => entry.Text.Any(char.IsDigit) && !NoReading().IsMatch(entry.Text));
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
            ? marks.Read(number, row, column)
            : Text(cell);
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

    private double Text(ReadOnlySpan<char> cell)
    {
        var known = _textIds.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!known.TryGetValue(cell, out var id) && !(_texts.Count >= MostTexts && known.TryGetValue(cell = "(other text)", out id)))
        {
            _texts.Add((cell.ToString(), 0));
            id = _textIds[_texts[^1].Text] = _texts.Count;
        }

        _texts[id - 1] = (_texts[id - 1].Text, _texts[id - 1].Count + 1);
        return Numbered(id);
    }

    /// <summary>Texts that cannot make a column one of words. Among numbers, any text at all is a missing reading.</summary>
    [GeneratedRegex(@"^(#.*|-+|\?+|[+-]?(nan|inf|infinity)|n/?a|null|\\N|bad.*|no data|pt created|.*(timeout|fail)|not connect)$", RegexOptions.IgnoreCase)]
    private static partial Regex NoReading();
}
