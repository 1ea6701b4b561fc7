namespace Edge.Historian.Exports.Cells;

/// <summary>The words that occur in stamps: months in seven western languages, zones, and words that add nothing.</summary>
internal static class CalendarWords
{
    private static readonly string[] MonthNames =
    [
        "january januar jänner janvier enero gennaio januari janeiro",
        "february februar février fevrier febrero febbraio februari fevereiro",
        "march märz mrz mars marzo maart mrt março",
        "april avril abril aprile",
        "may mai mayo maggio mei maio",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre decembre diciembre dicembre dezembro",
    ];

    // Every abbreviation of three letters or more that fits one month only: "juil", but not "jui".
    private static readonly Dictionary<string, int> Months = MonthNames
        .SelectMany((names, index) => names.Split(' ').SelectMany(Abbreviations).Distinct().Select(word => (Word: word, Month: index + 1)))
        .GroupBy(entry => entry.Word).Where(group => group.Count() == 1)
        .ToDictionary(group => group.Key, group => group.Single().Month, StringComparer.OrdinalIgnoreCase);

    // CST, IST and BST each name several zones, so they leave the matter to --time-zone.
    private static readonly HashSet<string> Fillers = new(
        "monday tuesday wednesday thursday friday saturday sunday".Split(' ').SelectMany(Abbreviations).Concat("st nd rd th at of de h uhr cst ist bst 年 月 日".Split(' ')),
        StringComparer.OrdinalIgnoreCase);

    private static readonly Dictionary<string, int> ZoneHours = new (string Names, int Hours)[]
    {
        ("Z UTC GMT WET", 0), ("CET MEZ WEST", 1), ("CEST MESZ EET", 2), ("EEST", 3), ("JST KST", 9), ("AEST", 10), ("AEDT", 11), ("NZST", 12), ("NZDT", 13),
        ("EDT", -4), ("EST CDT", -5), ("MDT", -6), ("MST PDT", -7), ("PST", -8),
    }.SelectMany(zone => zone.Names.Split(' ').Select(name => (name, zone.Hours))).ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <returns>From 1 to 12, or 0.</returns>
    public static int Month(ReadOnlySpan<char> word) => Months.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(word, out var month) ? month : 0;

    public static bool IsFiller(ReadOnlySpan<char> word) => Fillers.GetAlternateLookup<ReadOnlySpan<char>>().Contains(word);

    public static bool TryOffset(ReadOnlySpan<char> word, out long ticks)
    {
        var hours = 0;
        var found = word is "Z" || ZoneHours.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(word, out hours);
        ticks = hours * TimeSpan.TicksPerHour;
        return found;
    }

    private static IEnumerable<string> Abbreviations(string name) => Enumerable.Range(3, name.Length - 2).Select(length => name[..length]);
}
