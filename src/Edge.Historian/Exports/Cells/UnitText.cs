using System.Text.RegularExpressions;

namespace Edge.Historian.Exports.Cells;

/// <summary>Tells a unit from other text. Units are kept as spelled, and never converted here.</summary>
internal static partial class UnitText
{
    public static bool Is(ReadOnlySpan<char> text) => Unit().IsMatch(text.Trim());

    /// <summary>Whether what follows a number may be its unit: a known one, or any one word after a space.</summary>
    public static bool CouldBe(ReadOnlySpan<char> suffix) => Is(suffix) || Word().IsMatch(suffix);

    /// <summary>Takes off the brackets and quotes of a unit row, as in ['m3/d'].</summary>
    public static string Bare(string text) => text is ['[' or '(' or '（', .., ']' or ')' or '）'] ? text[1..^1].Trim('\'', '"', ' ') : text;

    /// <summary>Splits "nh4 (mg/L)" or "nh4 [mg/L]".</summary>
    public static (string Name, string? Unit) Split(string header) =>
        Bracketed().Match(header) is { Success: true } match && Is(match.Groups[2].ValueSpan) ? (match.Groups[1].Value, match.Groups[2].Value.Trim()) : (header, null);

    public static bool Same(ReadOnlySpan<char> a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase) || Plain(a.ToString()) == Plain(b);

    private static string Plain(string unit) => unit.Replace('³', '3').Replace('²', '2').Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();

    [GeneratedRegex(
        """
        ^( [%‰°º].{0,8}
         | (?!n/a$|i/o)(?=.{3,24}$) [\p{L}][\p{L}\d³²^\ ._-]* (/\ ?(l|ml|h|hr|d|j|day|s|sec|min|[nsc]?m[23³²]?|m\^[23]|kg|g|gal|ft[23³²]?)\.?)+
         | (?=.{3,24}$) \p{L}[\p{L}\d³\ ]*[\ .·]\p{L}+[23³]?\^?(-[123]|⁻[¹²³])
         | [ns]?m[23³²] | mgd|mld|gp[mhd]|[sa]?cf[msh]|lps|pp[mb]|[nf]tu|fnu|ph|s\.?u\.?|[km]?wh?|[mk]?v|m?a|amps?|hz|rpm|m?bar|[hk]?pa|psi[ga]?
         | [mck]?m|ft|in|[mkµμ]?g|lbs?|t|m?l|gal|deg\ ?[cf]|[cf℃]|s|min|h|d|pct|percent
        )$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Unit();

    [GeneratedRegex(@"^\s\p{L}[\p{L}\d³²/]{0,11}$")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(.*\S)\s*[\[(（]([^\[\]()]+)[\])）]$")]
    private static partial Regex Bracketed();
}
