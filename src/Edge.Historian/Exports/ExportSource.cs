using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;
using Edge.Historian.Exports.Tracks;

namespace Edge.Historian.Exports;

/// <summary>One file of a record: file → table of cells → layout → tracks in UTC.</summary>
internal sealed class ExportSource
{
    private readonly ExportOptions _options;

    public ExportSource(string path, ExportOptions options)
    {
        var file = new ExportFile(path);
        (Path, _options, Table) = (path, options, file.IsWorkbook ? ChooseSheet(SheetTable.All(file), options) : new TextTable(file, options));
        (Layout, Remarks) = Understand(options);
    }

    public string Path { get; }

    public Table Table { get; }

    public Layout Layout { get; private set; }

    public Remarks Remarks { get; private set; }

    /// <summary>Equal for files that one program wrote in one way, which may therefore settle each other's dates and numbers.</summary>
    public (bool, string) Kind => (Table.IsCommaSeparated, string.Join('\n', Layout.Heading.Names));

    public List<Track> Read(Survey? kin, Action<double> progress, CancellationToken stop)
    {
        var tracks = new TrackReader(Table, Layout, _options, Remarks, stop, kin).Read(progress);

        if (_options is { TagColumn: null, IsLabSheet: false } && Layout.Tags.Length == 0 && tracks is [var only] && HiddenTag.In(only) is { } tag)
        {
            (Layout, Remarks) = Understand(_options with { TagColumn = $"{tag.Columns[0] + 1}" });
            tracks = new TrackReader(Table, Layout, _options, Remarks, stop, kin).Read(progress);
        }

        var clock = new LocalClock(_options.TimeZone, Remarks) { CountsFrom1970 = Layout.Blocks[0].Time.Unit is not (null or TimeUnit.Excel) };
        if (_options.IsLabSheet)
        {
            // Its remarks come once, when the tracks are tidied.
            SheetCells.Keep(tracks, Path, Layout, new LocalClock(_options.TimeZone, new Remarks()));
        }

        foreach (var track in tracks.Where(track => track.Times.Count > 0))
        {
            stop.ThrowIfCancellationRequested();

            // Whoever reads a sheet's cells judges its repeated times, and can say what tells their rows apart.
            track.Tidy(clock, _options.Repeats ?? (_options.IsLabSheet ? RepeatRule.Last : null), Remarks);
        }

        return tracks;
    }

    private static SheetTable ChooseSheet(List<SheetTable> sheets, ExportOptions options)
    {
        static string Names(List<SheetTable> some) => Remarks.List(some.ConvertAll(sheet => Remarks.Quote(sheet.Name)));
        if (options.Sheet is { } name)
        {
            return sheets.Find(sheet => sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? (int.TryParse(name, out var number) ? sheets.ElementAtOrDefault(number - 1) : null)
                ?? throw new InvalidDataException($"--sheet {name} names no sheet. The sheets are: {Names(sheets)}.");
        }

        // With no sheet that reads, the fullest gives the most useful message.
        return sheets.FindAll(sheet => HoldsARecord(sheet, options)) switch
        {
            [var only] => only,
            [] => sheets.MaxBy(sheet => sheet.Head.Count) ?? throw new InvalidDataException("The workbook has no sheets."),
            var several => throw new InvalidDataException($"Several sheets hold data: {Names(several)}. Name one with --sheet."),
        };
    }

    private static bool HoldsARecord(SheetTable sheet, ExportOptions options)
    {
        try
        {
            return new Layout(sheet, options, new Remarks()).Heading.Sample.Count > 1;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private (Layout, Remarks) Understand(ExportOptions options)
    {
        var remarks = new Remarks();
        remarks.Note(Table.Description);
        return (new Layout(Table, options, remarks), remarks);
    }
}
