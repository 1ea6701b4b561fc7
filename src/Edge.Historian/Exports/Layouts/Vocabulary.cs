using System.Text.RegularExpressions;

namespace Edge.Historian.Exports.Layouts;

/// <summary>The headers by which historians mark what a column is.</summary>
internal static partial class Vocabulary
{
    private const RegexOptions Loose = RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace;

    /// <summary>A header in lower case, with letters and digits only: "Time Stamp" and "time_stamp" are one.</summary>
    public static string Key(string header) => string.Concat(header.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static bool IsTime(string header) => Time().IsMatch(Key(header));

    /// <summary>The unit in a header such as t_days or "Time (s)".</summary>
    public static TimeUnit? TimeUnitIn(string header) => Time().Match(Key(header)).Groups["unit"].Value switch
    {
        "d" or "day" or "days" => TimeUnit.Days,
        "h" or "hr" or "hours" => TimeUnit.Hours,
        "min" or "minutes" => TimeUnit.Minutes,
        "s" or "sec" or "seconds" => TimeUnit.Seconds,
        "ms" => TimeUnit.Milliseconds,
        _ => null,
    };

    public static bool IsTag(string header) => Tag().IsMatch(Key(header));

    public static bool IsValue(string header) => Value().IsMatch(Key(header));

    /// <summary>A laboratory's word for a value.</summary>
    public static bool IsResult(string header) => Result().IsMatch(Key(Cells.UnitText.Split(header).Name));

    /// <summary>A laboratory's word for a tag.</summary>
    public static bool IsAnalyte(string header) => Analyte().IsMatch(Key(header));

    public static bool IsUnit(string header) => Key(header) is "unit" or "units" or "uom" or "engunits" or "engineeringunits" or "einheit" or "unité";

    /// <summary>Whether the header promises codes, and not measurements.</summary>
    public static bool IsCodes(string header) => Codes().IsMatch(header);

    /// <summary>Whether the header is that of an instrument's status.</summary>
    public static bool IsStatus(string header) => Status().IsMatch(Key(header));

    /// <summary>Texts that cannot make a column one of words. Among numbers, any text at all is a missing reading.</summary>
    public static bool IsNoReading(string cell) => NoReading().IsMatch(cell);

    public static bool IsFault(string cell) => Fault().IsMatch(cell);

    /// <summary>For a quality column, the key of the column that it names: "nh4" for "nh4 quality", and empty for "Quality". Otherwise null.</summary>
    public static string? QualityOf(string header) => Quality().Match(Key(header)) is { Success: true } match ? match.Groups["of"].Value : null;

    [GeneratedRegex(
        """
        ^(local|utc|unix|epoch|sample|event|source|log|elapsed|excel)?
        (t|ts|time|timestamp|tstamp|timestring|date|datetime|dateandtime|epoch|unix|zeit|zeitstempel|uhrzeit|datum|datumzeit|datumuhrzeit|heure|dateheure|horodatage|horodate|temps|fecha|hora|fechahora|tijd)
        (local|utc\d*|gmt\d*|(?<unit>d|days?|h|hr|hours|min|minutes|s|sec|seconds|ms)|us|ns)?$
        """,
        Loose)]
    private static partial Regex Time();

    [GeneratedRegex("^((pi|opc|plc|scada|historian)?(tag|var|variable|point|signal|sensor|item|parameter|metric|channel|series|node)(name|id|path)?|field|name|path|messstelle)$", Loose)]
    private static partial Regex Tag();

    [GeneratedRegex("^((var|v|int|float|tag|numeric)?value|val|reading|(mess)?wert|valeur|valor|valore|waarde)$", Loose)]
    private static partial Regex Value();

    [GeneratedRegex("^((final|reported)?result(s|measure)?(value)?|concentration|(mess)?ergebnis|r[eé]sultat|resultado|risultato|resultaat)$", Loose)]
    private static partial Regex Result();

    [GeneratedRegex("^(analyte|analyt|analito|determinand|characteristic|constituent|test|analysis|parameter|param[eè]tre|par[aáâ]metro)(name)?$", Loose)]
    private static partial Regex Analyte();

    [GeneratedRegex("^(?<of>.*?)((data|opc)?quality(code|detail|flag)?|dataintegrity|validity|status(code)?|qualität|qualité)$|^(?<of>)(valid|good|isgood|sts[0-9]+)$", Loose)]
    private static partial Regex Quality();

    [GeneratedRegex("err|code|c[oó]di|stat(us|e)|alarm|flag|fault|warn|event|version|fehler|meld|stör|défaut|fout", Loose)]
    private static partial Regex Codes();

    [GeneratedRegex("status$|^(zustand|[eé]tat|statut|estado|stato|toestand)$", Loose)]
    private static partial Regex Status();

    [GeneratedRegex(@"^(#.*|-+|\?+|[+-]?(nan|inf|infinity)|n/?a|null|\\N|bad.*|no data|pt created|.*(timeout|fail)|not connect)$", RegexOptions.IgnoreCase)]
    private static partial Regex NoReading();

    [GeneratedRegex("^(?!no |kein)(.*(fail|error|fault|invalid|alarm|warn|maint|fehler|störung|wartung|défaut|erreur|panne|fallo|guasto|storing)|bad)", RegexOptions.IgnoreCase)]
    private static partial Regex Fault();
}
