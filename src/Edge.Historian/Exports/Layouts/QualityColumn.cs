using System.Globalization;
using System.Text.RegularExpressions;
using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;

namespace Edge.Historian.Exports.Layouts;

/// <summary>A column that says whether a reading is good. Makers disagree on the code for good: it is 0, 1 or 192.</summary>
internal sealed partial class QualityColumn
{
    private readonly IReadOnlyList<string>? _given;
    private readonly Scheme _scheme;
    private long? _onlyCode;

    public QualityColumn(ColumnSketch column, IReadOnlyList<ColumnSketch> all, IReadOnlyList<string>? given, Remarks remarks)
    {
        (Column, _given) = (column, given);
        bool Has(string key) => all.Any(other => other.Key == key);
        _scheme = column.Key switch
        {
            "dataintegrity" => Scheme.Ignition,
            "validity" or "valid" or "good" or "isgood" => Scheme.OneIsGood,
            _ when column.Key.EndsWith("opcquality", StringComparison.Ordinal) || column.Numbers.Exists(IsOpcGood) => Scheme.Opc,
            "quality" when Has("qualitydetail") || Has("opcquality") || (Has("datetime") && Has("tagname")) => Scheme.Wonderware,
            _ => Scheme.Unknown,
        };
        var good = given is not null ? string.Join(" or ", given) : column.IsWords ? "Good, OK or an empty cell" : _scheme switch
        {
            Scheme.Ignition => "192",
            Scheme.OneIsGood => "1",
            Scheme.Opc => "192 to 219",
            Scheme.Wonderware => "0 or 133",
            _ => "its one code",
        };
        remarks.Note($"{column.Title} is a quality column, in which {good} means good. Other readings are missing.");
    }

    private enum Scheme
    {
        Unknown,
        Opc,
        Ignition,
        Wonderware,
        OneIsGood,
    }

    public ColumnSketch Column { get; }

    /// <summary>Whether the column is a quality column. A bare Status is one only if its words, its neighbours or the user say so.</summary>
    /// <param name="rows">How many rows the sketches were made of.</param>
    public static bool Is(ColumnSketch column, IReadOnlyList<ColumnSketch> all, int rows, IReadOnlyList<string>? given)
    {
        if (IsBlankWhenGood(column, all, rows))
        {
            return true;
        }

        if (given is not null && Vocabulary.IsStatus(column.Header) && column.IsWords && column.Cells.Intersect(given, StringComparer.OrdinalIgnoreCase).Any())
        {
            return true;
        }

        var speaksOfQuality = column.IsWords && column.Cells.Exists(cell => cell.StartsWith("good", StringComparison.OrdinalIgnoreCase));
        if (Vocabulary.QualityOf(column.Header) is not { } owner || !column.Numbers.TrueForAll(double.IsInteger))
        {
            return speaksOfQuality && column.Cells.TrueForAll(cell => OpcWord().IsMatch(cell));
        }

        if (column.Key.EndsWith("status", StringComparison.Ordinal) && !speaksOfQuality)
        {
            return column.Numbers.Exists(IsOpcGood) || (owner.Length == 0 && all.Any(other => Vocabulary.IsValue(other.Header)) && (!column.IsWords || column.Cells.Exists(cell => GoodWord().IsMatch(cell))));
        }

        return owner.Length == 0 || speaksOfQuality || all.Any(other => other.Key.StartsWith(owner, StringComparison.Ordinal) && other != column);
    }

    public bool Accepts(Row row)
    {
        var cell = row[Column.Index];
        if (cell.IsEmpty)
        {
            return true;
        }

        var isCode = TryCode(cell, out var code);
        if (_given is not null)
        {
            for (var i = 0; i < _given.Count; i++)
            {
                if (cell.Equals(_given[i], StringComparison.OrdinalIgnoreCase) || (isCode && TryCode(_given[i], out var good) && good == code))
                {
                    return true;
                }
            }

            return false;
        }

        return !isCode ? GoodWord().IsMatch(cell) : _scheme switch
        {
            Scheme.Ignition => code == 192,
            Scheme.Opc => IsOpcGood(code),
            Scheme.Wonderware => code is 0 or 133,
            Scheme.OneIsGood => code == 1,

            // The top two bits of an OPC UA status code mark it uncertain or bad.
            _ when code is < int.MinValue / 2 or >= 0x4000_0000 => false,
            _ when code == (_onlyCode ??= code) => true,
            _ => throw new InvalidDataException(
                $"{Column.Title} holds the codes {_onlyCode} and, on line {row.Line}, {code}, and historians differ on which means good. " +
                $"Say which with --good-quality, such as --good-quality {_onlyCode}."),
        };
    }

    /// <summary>A status that only marks the exceptions: with a letter, as FactoryTalk View does, or beside a Value with a fault.</summary>
    private static bool IsBlankWhenGood(ColumnSketch column, IReadOnlyList<ColumnSketch> all, int rows)
    {
        var judgesOneValue = all.Any(other => Vocabulary.IsValue(other.Header));
        bool IsException(string cell) => cell is "E" or "U" or "S" or "D"
            || (judgesOneValue && (Vocabulary.IsFault(cell) || (cell is [>= 'A' and <= 'Z'] && 2 * column.Cells.Count < rows)));
        return Vocabulary.IsStatus(column.Header) && column.IsWords && column.Cells.Count < rows && column.Cells.TrueForAll(IsException);
    }

    private static bool IsOpcGood(double code) => code is >= 192 and <= 219;

    private static bool TryCode(ReadOnlySpan<char> cell, out long code)
    {
        if (cell is ['0', 'x' or 'X', .. var hex])
        {
            return long.TryParse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out code);
        }

        var isNumber = NumberText.TryParse(cell, out var number) && number.Length == cell.Length;
        code = (long)number.Value;
        return isNumber;
    }

    [GeneratedRegex(@"^(good|(ok|valid|true|yes|normal|gut|bon|bonne|buen[oa]|goed)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex GoodWord();

    [GeneratedRegex("^(good|bad|uncertain)", RegexOptions.IgnoreCase)]
    private static partial Regex OpcWord();
}
