using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Historian.Exports;
using Edge.Historian.Exports.Tracks;
using Edge.Service;
using NodaTime;

namespace Edge.Studies.Probes.Sheets;

/// <summary>The results in a laboratory's sheet, each in its input's unit. They can move a dose, so what is in doubt is refused.</summary>
/// <param name="sheet">As the export reader gives it.</param>
/// <param name="options">With which it was read.</param>
/// <param name="warn">Is told what is left out.</param>
internal sealed class LabSheet(PlantRecord sheet, ExportOptions options, Action<string> warn)
{
    private readonly List<SheetRow> _rows = [.. sheet.Columns.SelectMany(column => column.Cells).Select(cell => cell.Row).Distinct().OrderBy(row => row.Line)];

    /// <summary>The columns that say nothing of the results, by header or number.</summary>
    public IReadOnlyList<string> Ignored { get; init; } = [];

    /// <param name="wanted">The probes whose results are looked for.</param>
    /// <param name="mapped">Columns that were named for their roles.</param>
    /// <param name="alone">A single probe was asked for, so the sheet's only column of results is its own.</param>
    public List<GivenEntry> Entries(IReadOnlyList<LoopInput> wanted, IReadOnlyDictionary<Role, RecordColumn> mapped, bool alone)
    {
        RefuseDays();
        RefuseUnknownNames();
        var numbers = sheet.Columns.Where(HoldsResults).ToList();
        RecordColumn? ColumnOf(LoopInput input) => mapped.GetValueOrDefault(input.Role)
            ?? (input.Options.Column is { } name && sheet.Find(name) is { Texts: null } named ? named : null)
            ?? (alone && numbers is [var only] && !Enum.GetNames<Role>().Contains(only.Name, StringComparer.OrdinalIgnoreCase) ? only : null);
        var columns = wanted.Where(input => ColumnOf(input) is not null).ToDictionary(input => input, input => ColumnOf(input)!);

        var entries = new List<GivenEntry>();
        foreach (var file in _rows.GroupBy(row => row.Sheet))
        {
            List<SheetCell> CellsOf(RecordColumn column) => [.. column.Cells.Where(cell => cell.Row.Sheet == file.Key)];
            var beside = new SideColumns([.. file], columns.Values.SelectMany(CellsOf).Select(cell => cell.Column).ToHashSet(), Ignored);
            entries.AddRange(columns.SelectMany(pair => new SheetResults(pair.Value, pair.Key, beside, warn).Read(CellsOf(pair.Value))));
        }

        if (entries.Count == 0)
        {
            throw NoResult(wanted, isFound: columns.Count > 0);
        }

        if (!alone && numbers.Except(columns.Values).Select(column => $"'{column.Name}'").ToList() is { Count: > 0 } unused)
        {
            warn($"No input takes {string.Join(", ", unused)}. To use a column, add --map ROLE=COLUMN.");
        }

        return [.. entries.GroupBy(given => (given.Entry.Role, given.Entry.Time)).Select(same => OneOf([.. same])).OrderBy(given => given.Entry.Time)];
    }

    /// <summary>A bottle's number or a limit of detection is no result.</summary>
    private bool HoldsResults(RecordColumn column) => column is { Texts: null, Cells: [var first, ..] }
        && column.Cells.Any(cell => cell.Text.Length > 0)
        && !Ignored.Any(name => SideColumns.Names(name, first.Row.Sheet.Headers[first.Column], first.Column))
        && LabWords.MeaningOf(first.Row.Sheet.Headers[first.Column]) == Meaning.Unknown;

    /// <summary>A spreadsheet shows a day without a time as its midnight.</summary>
    private void RefuseDays()
    {
        var clock = LocalClock.Given(options.TimeZone) ?? DateTimeZone.Utc;
        if (Array.TrueForAll(sheet.Times, time => Instant.FromDateTimeUtc(DateTime.SpecifyKind(time, DateTimeKind.Utc)).InZone(clock).TimeOfDay == LocalTime.Midnight))
        {
            throw new UsageException(
                $"{sheet.Source} gives days without times. A sample is compared with the probe's reading of its minute, so add the time when each bottle was filled.");
        }
    }

    private void RefuseUnknownNames()
    {
        var headers = _rows.Select(row => row.Sheet).Distinct().SelectMany(file => file.Headers.Index()).ToList();
        if (Ignored.FirstOrDefault(name => !headers.Exists(header => SideColumns.Names(name, header.Item, header.Index))) is { } unknown)
        {
            var names = Remarks.List([.. headers.Select(header => $"'{header.Item}'").Distinct()]);
            throw new UsageException($"--ignore-column {unknown} names no column. The columns are: {names}.");
        }
    }

    /// <summary>The result that stands for all of one probe and one time.</summary>
    private GivenEntry OneOf(List<GivenEntry> same)
    {
        var other = same.Find(given => given.Entry != same[0].Entry);
        return options.Repeats switch
        {
            _ when other is null => same[0],
            RepeatRule.First => same[0],
            RepeatRule.Last => same[^1],
            RepeatRule.Mean when same.TrueForAll(given => given.Entry.Qualifier == Qualifier.None) => new GivenEntry(
                same[0].Entry with { Value = same.Average(given => given.Entry.Value) }, same[0].Line, $"{same[0].Written}, averaged with {same.Count - 1} more"),
            _ => throw new UsageException(
                $"{sheet.Source}: lines {same[0].Line} and {other.Line} give {other.Entry.Role} twice, as {same[0].Written} and {other.Written}. " +
                "If they are of two places, pick one with --where COL=TEXT. If they are of one bottle, give --repeats first or last, or mean for plain numbers."),
        };
    }

    private UsageException NoResult(IReadOnlyList<LoopInput> wanted, bool isFound)
    {
        var advice = isFound ? "" : $" Its columns are: {string.Join(", ", sheet.Columns.Select(column => column.Name))}. Name one, as in --map {wanted[0].Role}=COLUMN.";
        if (!isFound && _rows is [{ Sheet: { Tags: [var tag, ..] } file } row, ..])
        {
            advice += $" Those names come from '{file.Headers[tag]}'. If it holds places, pick one, as with --where \"{file.Headers[tag]}={row.Cells[tag]}\".";
        }

        return new UsageException($"{sheet.Source} has no result for {string.Join(" or ", wanted.Select(input => input.Role))}.{advice}");
    }
}
