using System.Globalization;

namespace Edge.Historian.Exports;

/// <summary>Times and numbers as messages and reports show them to people.</summary>
public static class Spell
{
    public static string Time(DateTime utc) => utc.ToString(utc.Second == 0 ? "yyyy-MM-dd HH:mm'Z'" : "yyyy-MM-dd HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public static string Duration(TimeSpan span) => span.TotalSeconds switch
    {
        > 0 and < 1 => $"{span.TotalMilliseconds:0.###} ms",
        < 60 => $"{span.TotalSeconds:0.#} s",
        < 3600 => $"{span.TotalMinutes:0.#} min",
        < 48 * 3600 => $"{span.TotalHours:0.##} h",
        _ => $"{span.TotalDays:0.#} days",
    };

    /// <summary>About four significant digits, and a dash for a missing value.</summary>
    public static string Number(double value) => !double.IsFinite(value)
        ? "–"
        : value.ToString(Math.Abs(value) is >= 1000 and < 1e9 ? "0" : "G4", CultureInfo.InvariantCulture);

    /// <summary>"1 row", "2,000 rows".</summary>
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}{(noun.EndsWith("ch", StringComparison.Ordinal) ? "es" : "s")}";
}
