using System.Globalization;
using Edge.Historian.Exports;

namespace Edge.Studies.Operation;

/// <summary>How a loop's report spells its numbers: to three digits, since none is known better.</summary>
internal static class Wording
{
    public static string Number(double value)
    {
        if (!double.IsFinite(value))
        {
            return "–";
        }

        var rounded = double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Signed(rounded, "#,0.#####");
    }

    public static string Points(double percent) => Signed(percent, "0.0");

    public static string Share(double share) => double.IsFinite(share) ? $"{Points(100 * share)} %" : "–";

    public static string Concentration(double value) => Signed(value, "0.00");

    public static string Duration(double hours) => Spell.Duration(TimeSpan.FromHours(hours));

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private static string Signed(double value, string format) => double.IsFinite(value) ? value.ToString($"{format};−{format};{format}", CultureInfo.InvariantCulture) : "–";
}
