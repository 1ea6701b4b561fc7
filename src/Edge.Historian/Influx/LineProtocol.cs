using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Edge.Historian.Journal;
using Edge.Historian.Journal.Storage;

namespace Edge.Historian.Influx;

/// <summary>
/// The schema of docs/history.md. Lines are written here rather than by the client's PointData,
/// which lets a backslash in a tag or a line break in a text change the meaning of a line.
/// </summary>
internal sealed class LineProtocol
{
    // Texts may have 64 kB, and a character takes up to three bytes.
    private const int LongestText = 20_000;

    // The journal counts time in 100 ns, which leaves the last two digits of a timestamp free.
    private const int NanosecondsPerTick = 100;

    private readonly ConditionalWeakTable<LoopLayout, Keys> _keys = [];
    private readonly StringBuilder _line = new();

    /// <summary>Null if InfluxDB could not hold the record: it has no value at all, or its time lies outside the years 1677 to 2262.</summary>
    public string? Format(CycleRecord record)
    {
        var (series, numbers, texts) = _keys.GetValue(record.Layout, KeysOf);
        _line.Clear().Append(series);
        var separator = ' ';
        for (var i = 0; i < numbers.Length; i++)
        {
            if (double.IsFinite(record.Numbers[i]))
            {
                _line.Append(separator).Append(numbers[i]).Append(CultureInfo.InvariantCulture, $"={record.Numbers[i]:R}");
                separator = ',';
            }
        }

        for (var i = 0; i < texts.Length; i++)
        {
            AppendText(separator, texts[i], record.Texts[i]);
            separator = ',';
        }

        return separator == ' ' ? null : Finish(record.Time, record.Pass);
    }

    public string? Format(JournalEvent happening)
    {
        _line.Clear().Append("edge_event")
            .Append(Tag("code", happening.Code)).Append(Tag("kind", happening.Kind)).Append(Tag("loop", happening.Loop)).Append(Tag("priority", happening.Priority));
        AppendText(' ', "message", happening.Message);
        return Finish(happening.Time, happening.Id);
    }

    private static Keys KeysOf(LoopLayout layout) => new(
        "edge_cycle" + Tag("loop", layout.Loop) + Tag("type", layout.Type),
        [.. layout.Numbers.Select(column => FieldKey(column.Name))],
        [.. layout.Texts.Select(FieldKey)]);

    private static string Tag(string key, string? value) => string.IsNullOrEmpty(value) ? "" : $",{key}={Name(value)}";

    private static string FieldKey(string name) => Name(name is "" or "time" or "loop" or "type" or ['_', ..] ? "field_" + name : name);

    // The versions disagree on what a backslash in a name means, and none takes a line break.
    private static string Name(string name) => string.Concat(name.Select(letter => letter switch
    {
        ',' or '=' or ' ' => $"\\{letter}",
        '\\' or < ' ' => $"%{(int)letter:X2}",
        _ => letter.ToString(),
    }));

    private void AppendText(char separator, string key, string text)
    {
        _line.Append(separator).Append(key).Append("=\"");
        foreach (var letter in text.AsSpan(0, Math.Min(text.Length, LongestText)))
        {
            if (letter is '"' or '\\')
            {
                _line.Append('\\');
            }

            _line.Append(letter is '\n' or '\r' ? ' ' : letter);
        }

        _line.Append('"');
    }

    /// <param name="distinction">Goes into the free digits, since InfluxDB would merge two points of one series and time.</param>
    private string? Finish(DateTimeOffset time, long distinction)
    {
        var ticks = TimeRange.Ticks(time);
        return Math.Abs(ticks) >= long.MaxValue / NanosecondsPerTick ? null
            : _line.Append(CultureInfo.InvariantCulture, $" {ticks * NanosecondsPerTick + distinction % NanosecondsPerTick}").ToString();
    }

    private sealed record Keys(string Series, string[] Numbers, string[] Texts);
}
