using System.Globalization;
using System.Text.RegularExpressions;

namespace Edge.Service.Recording;

/// <summary>A number as it is typed after any flag. Its decimal sign is a point or a comma, and its digits are never grouped.</summary>
internal static partial class TypedNumber
{
    public const string Rule = "Write a number such as 0.6, 0,6 or 1200, with no sign between its thousands.";

    /// <summary>Refuses 1,200 too: it is 1200 to some and 1.2 to others.</summary>
    public static bool TryParse(string text, out double value) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        && double.IsFinite(value)
        && !Thousands().IsMatch(text);

    [GeneratedRegex(@"^\s*[+-]?[1-9]\d{0,2},\d{3}\s*$")]
    private static partial Regex Thousands();
}
