using System.Text.RegularExpressions;

namespace Edge.Historian.Exports.Layouts;

/// <summary>Which of a row's several times a column holds.</summary>
internal enum Moment
{
    Unnamed,

    /// <summary>When the sample was taken, or began.</summary>
    Sampling,

    /// <summary>When a sample or a span ended.</summary>
    End,

    /// <summary>When the sample was received, analysed or reported.</summary>
    Handling,
}

internal enum DatePart
{
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

/// <summary>What a header says of the times under it, in the languages whose months the reader knows.</summary>
internal static partial class TimeWords
{
    private const RegexOptions Loose = RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace;

    private static readonly string[][] PartNames =
    [
        ["year", "yr", "yyyy", "jahr", "année", "annee", "an", "año", "ano", "anno", "jaar"],
        ["month", "mon", "mo", "mm", "monat", "mois", "mes", "mês", "mese", "maand"],
        ["day", "dd", "dy", "tag", "jour", "día", "dia", "giorno", "dag"],
        ["hour", "hr", "hh", "stunde", "heure", "hora", "ora", "uur"],
        ["minute", "minutes", "min", "mi", "mn", "minuto", "minuut"],
        ["second", "seconds", "sec", "ss", "sekunde", "seconde", "segundo", "secondo"],
    ];

    public static Moment MomentOf(string header) => Vocabulary.Key(header) switch
    {
        var key when Handling().IsMatch(key) => Moment.Handling,
        var key when End().IsMatch(key) => Moment.End,
        var key when Sampling().IsMatch(key) => Moment.Sampling,
        _ => Moment.Unnamed,
    };

    public static DatePart? PartOf(string header) =>
        Array.FindIndex(PartNames, names => names.Contains(Vocabulary.Key(header))) is >= 0 and var part ? (DatePart)part : null;

    /// <summary>Whether the header promises a time of day, as Time and Time Sampled do, and Run Time does not.</summary>
    public static bool IsClock(string header) => PartOf(header) == DatePart.Hour
        || Clock().IsMatch(Vocabulary.Key(header))
        || (MomentOf(header) != Moment.Unnamed && ClockWord().IsMatch(Vocabulary.Key(header)));

    public static bool IsDateOfMoment(string header) => MomentOf(header) != Moment.Unnamed && DateWord().IsMatch(Vocabulary.Key(header));

    public static bool IsZone(string header) => Zone().IsMatch(Vocabulary.Key(header));

    [GeneratedRegex(
        """
        an[aá]l[yi][sz](?!er|eur|ator|ador) | receiv | receipt | report | prep | extract | entered | approv | tested | test(date|time) | (date|time)oftest
        | eingang | r[eé]cep | ricev | ontvang | modified | updated
        """,
        Loose)]
    private static partial Regex Handling();

    [GeneratedRegex("^(end|stop|finish|fin(e|al)?$) | (end|ende|ended|stop|fin|fim|eind)(date|time|datum|zeit|tijd|datetime)?$ | ^(date|time)?(to|until|bis)(date|time)?$", Loose)]
    private static partial Regex End();

    [GeneratedRegex("sampl | collect | taken | start | begin | ^(from|von)$ | nahme | pr[eé]l[eèé]v | d[eé]but | muestr | inicio | prelievo | campion | monster | coleta", Loose)]
    private static partial Regex Sampling();

    [GeneratedRegex("^(local|utc)?(time|timeofday|clock|hhmm|uhrzeit|zeit|heure|hora|ora|orario|tijd|tijdstip)(local|utc|gmt|hhmm(ss)?|24h(r|our)?)*$", Loose)]
    private static partial Regex Clock();

    [GeneratedRegex("date | datum | fecha", Loose)]
    private static partial Regex DateWord();

    [GeneratedRegex("time | zeit | heure | hora | ^ora | tijd", Loose)]
    private static partial Regex ClockWord();

    [GeneratedRegex("^tz(cd|code|name)?$ | timezone(code|name|id)?$ | ^(utc|gmt|tz)offset$ | zeitzone | fuseau | zonahoraria | fuso | tijdzone", Loose)]
    private static partial Regex Zone();
}
