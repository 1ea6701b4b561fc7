using System.Globalization;
using System.Text.RegularExpressions;

namespace Edge.Simulator.Faults;

/// <summary>Lengths of plant time as people type them: 90s, 30m, 1.5h, 2d6h or 01:30:00.</summary>
public static partial class Durations
{
    private const double LongestSeconds = 3650 * 86400.0;

    private static readonly (char Unit, int Seconds)[] Units = [('d', 86400), ('h', 3600), ('m', 60), ('s', 1)];

    /// <exception cref="InvalidDataException">The message says what would be right.</exception>
    public static TimeSpan Parse(string text)
    {
        var match = Pattern().Match(text);
        var seconds = text == "0" ? 0 : !match.Success ? double.NaN : Units.Sum(unit => unit.Seconds * Number(match.Groups[$"{unit.Unit}"]));
        return seconds <= LongestSeconds
            ? TimeSpan.FromMilliseconds(Math.Round(seconds * 1000))
            : throw new InvalidDataException($"'{text}' is no length of time up to ten years. Write it like 90s, 30m, 1.5h or 2d6h.");
    }

    public static string Format(TimeSpan span)
    {
        var (unit, seconds) = Units.FirstOrDefault(unit => span.TotalSeconds % unit.Seconds == 0, Units[^1]);
        return FormattableString.Invariant($"{span.TotalSeconds / seconds}{unit}");
    }

    private static double Number(Group group) => group.Success ? double.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex("""
        ^(?=.)((?<d>[0-9]+(\.[0-9]+)?)\ ?d\ ?)? ((?<h>[0-9]+(\.[0-9]+)?)\ ?h\ ?)? ((?<m>[0-9]+(\.[0-9]+)?)\ ?m(in)?\ ?)? ((?<s>[0-9]+(\.[0-9]+)?)\ ?s)?$
        | ^(?<h>[0-9]+):(?<m>[0-5][0-9]):(?<s>[0-5][0-9](\.[0-9]+)?)$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
