using System.Text.RegularExpressions;
using Edge.Control.Probes;
using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Layouts;

namespace Edge.Studies.Probes.Sheets;

/// <summary>What a column of a laboratory's sheet says of the results beside it.</summary>
internal enum Meaning
{
    /// <summary>A result, or words under a header that is not known.</summary>
    Unknown,

    /// <summary>Who did the work, or what was measured at the tap. It changes no result.</summary>
    Harmless,

    /// <summary>A remark or a bottle's name. It is free text, which may still name a place.</summary>
    Remark,
    Place,
    Unit,

    /// <summary>Whether a result counts the nitrogen or the whole ion.</summary>
    Basis,
    Qualifier,

    /// <summary>The limit of detection or of reporting.</summary>
    Limit,
    Dilution,
}

/// <summary>The words of laboratories, in the languages whose months the reader knows.</summary>
internal static partial class LabWords
{
    private const RegexOptions Loose = RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace;

    public static Meaning MeaningOf(string header) => Vocabulary.Key(UnitText.Split(header).Name) switch
    {
        _ when header.Trim() is "<" or ">" or "<>" or "</>" => Meaning.Qualifier,
        var key when Limit().IsMatch(key) => Meaning.Limit,
        var key when Place().IsMatch(key) => Meaning.Place,
        var key when Unit().IsMatch(key) => Meaning.Unit,
        var key when Basis().IsMatch(key) => Meaning.Basis,
        var key when QualifierHeader().IsMatch(key) => Meaning.Qualifier,
        var key when Dilution().IsMatch(key) => Meaning.Dilution,
        var key when Harmless().IsMatch(key) => Meaning.Harmless,
        var key when Remark().IsMatch(key) => Meaning.Remark,
        _ => Meaning.Unknown,
    };

    /// <returns>Null for a text that is no known qualifier. J, an estimate just above the limit, is a result like any other.</returns>
    public static Qualifier? QualifierOf(string cell, string header = "") => cell switch
    {
        _ when Below().IsMatch(cell) => Qualifier.Below,
        _ when Above().IsMatch(cell) => Qualifier.Above,
        _ when Plain().IsMatch(cell) => Qualifier.None,
        _ when YesOrNo().Match(cell) is { Success: true } answer && Question().Match(Vocabulary.Key(header)) is { Success: true } question =>
            answer.Groups["yes"].Success == question.Groups["below"].Success ? Qualifier.Below : Qualifier.None,
        _ => null,
    };

    /// <summary>True for an outlet's name, false for an inlet's, and null for any other text.</summary>
    public static bool? IsOutlet(string cell) => (Outlet().IsMatch(cell), Inlet().IsMatch(cell)) switch
    {
        (true, false) => true,
        (false, true) => false,
        _ => null,
    };

    /// <summary>Whether the cell marks a composite, a blank or a standard, none of which is the water of one minute.</summary>
    public static bool IsNoGrab(string cell) => NoGrab().IsMatch(cell);

    public static bool IsAppearance(string cell) => Appearance().IsMatch(cell);

    [GeneratedRegex(
        "^(mdl|rl|mrl|dl|lod|loq|lor|pql|bg|nwg|ld|lq)$ | (mdl|lod|loq)$ | (detection|reporting|quantitation|quantification)limit(value)?$ | grenze$ | ^l[ií]mite",
        Loose)]
    private static partial Regex Limit();

    [GeneratedRegex(
        """
        ^(sampl(e|ing)|monitoring|collection|process|proben?(nahme)?|mess|entnahme|monster(name)?)?
        (location|loc|site|station|point|place|position|source|stream|basin|tank|lane|line|train|filter|cell|stage|outfall|tap|plant|where
         | ort|stelle|punkt|becken|stra(ss|ß)e|anlage | lieu|emplacement|bassin|file | punto|ponto|lugar|sitio|ubicaci[oó]n|luogo|local | locatie|punt|plaats)
        (name|id|identifier|code|no|nr|number|description|d[ei]\w+)?$
        """,
        Loose)]
    private static partial Regex Place();

    [GeneratedRegex("(units?(code|ofmeasure(ment)?)?|uom|einheit|unit[eé]s?|unidad(e|es)?|unit[aà](dimisura)?|eenheid)$", Loose)]
    private static partial Regex Unit();

    [GeneratedRegex("speciation(name)?$ | ^(basis|species|form|chemicalform|as|als|(expressed|reported)as|bezug|hoedanigheid)$", Loose)]
    private static partial Regex Basis();

    [GeneratedRegex(
        """
        qualif | kwalif | calificador | (qual|flags?|sign|prefix|modifier|comparator|zeichen|signe|signo|segno|teken)$ | ^q$
        | remark(code|cd) | detect(ed|ion)?(condition(text)?)?$ | censor
        """,
        Loose)]
    private static partial Regex QualifierHeader();

    [GeneratedRegex("dilu | verd[uü]nn | ^df$", Loose)]
    private static partial Regex Dilution();

    [GeneratedRegex(
        """
        by$ | analyst | technic | initials | sampler | collector | ^(tech|operator|user|who|lab|laboratory|labor|shift|day|weekday|ph|flow)(name)?$
        | nehmer | bearbeiter | laborant | k[uü]rzel | op[eé]rateur | pr[eé]leveur | operador | analista | responsable
        | m[eé]th?od | verfahren | instrument | weather | wetter | m[eé]t[eé]o | ^(water|wasser|sample)?temp | batch
        """,
        Loose)]
    private static partial Regex Harmless();

    [GeneratedRegex(
        """
        remark | remarque | com+ent | komment | ^not[ae]s?$ | notiz | merkung | hinweis | opmerking | observa | osservaz | appearance | aussehen | aspect
        | (id|no|nr|number|nummer|num[eé]ro)$ | ^(sample|bottle|probe|[eé]chantillon|muestra|n)$
        """,
        Loose)]
    private static partial Regex Remark();

    [GeneratedRegex(
        """
        ^([<≤]=?\ ?\p{L}{0,4} | uj?|k|lt|b[dqr]l | n[./]?\ ?[dn]\.? | no[tn][\ -]?detect\w* | undetected | less\ than | (below|under)\ .*(limit|range|l[oq][dq]|[dr]l)
          | nicht\ nachweisbar | non\ d[eé]tect[eé] | no\ detectado | niet\ aangetoond)$
        """,
        Loose)]
    private static partial Regex Below();

    [GeneratedRegex(@"^([>≥]=?\ ?\p{L}{0,5} | gt | (greater|more)\ than | (over|above)\ ?.*(range|limit))$", Loose)]
    private static partial Regex Above();

    [GeneratedRegex("^(|=|-|j|ok|none|detected|detect)$", RegexOptions.IgnoreCase)]
    private static partial Regex Plain();

    [GeneratedRegex("^((?<yes>y|yes|true|1)|n|no|false|0)$", RegexOptions.IgnoreCase)]
    private static partial Regex YesOrNo();

    [GeneratedRegex("(?<below>nondetect|notdetect|undetect|below|censor)|detect", RegexOptions.IgnoreCase)]
    private static partial Regex Question();

    [GeneratedRegex(
        @"(?<!\p{L})(outlet|effluent|eff|efl?|outflow|filtrate|downstream|sortie|salida|efluente|sa[ií]da|uscita|afvoer)(?!\p{L}) | a(b|us)lauf | ^out(?![\p{L}\ ])", Loose)]
    private static partial Regex Outlet();

    [GeneratedRegex(
        @"(?<!\p{L})(inlet|influent|infl?|inflow|feed|upstream|entr[eé]e|entrada|[ai]n?fluente|ingresso|aanvoer)(?!\p{L}) | (zu|ein)lauf | ^in(?![\p{L}\ ])", Loose)]
    private static partial Regex Inlet();

    [GeneratedRegex(
        """
        ^(\d+[\ -]?h(ou)?r?s?\.?[\ -]?)?(\w+[\ -])?
        (composite|comp\.?|mischprobe|compuesta|mengmonster|blank|blindwert|blanco?|standard|qc|lcs|matrix\ spike|spiked)(\ sample)?([\ ,(-]*\d+[\ -]?h\w*\)?)?$
        """,
        Loose)]
    private static partial Regex NoGrab();

    [GeneratedRegex(
        @"^((slightly|very|leicht)\ )?(clear|cloudy|turbid|foamy?|murky|brown|normal|ok|dry|wet|rainy?|sunny|klar|trübe?|clair|trouble|clar[ao]|turbi[ao]|helder|troebel)$",
        Loose)]
    private static partial Regex Appearance();
}
