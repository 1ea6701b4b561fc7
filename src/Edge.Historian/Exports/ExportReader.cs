using System.Text;
using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;
using Edge.Historian.Exports.Tracks;

namespace Edge.Historian.Exports;

/// <summary>Reads a historian's export: file → table of cells → layout → tracks → one record.</summary>
public static class ExportReader
{
    /// <param name="progress">Told the share of the file read so far, from 0 to 1.</param>
    /// <exception cref="InvalidDataException">The file is unreadable or ambiguous. The message names the cause and the remedy.</exception>
    public static PlantRecord Read(string path, ExportOptions? options = null, Action<double>? progress = null, CancellationToken stop = default)
    {
        options ??= new ExportOptions();
        try
        {
            var file = new ExportFile(path);
            return Read(path, file.IsWorkbook ? ChooseSheet(SheetTable.All(file), options) : new TextTable(file, options), options, progress, stop);
        }
        catch (DecoderFallbackException) when (options.Encoding is null)
        {
            // The first byte that is not UTF-8 came late in the file.
            return Read(path, options with { Encoding = TextEncoding.Western }, progress, stop);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
    }

    private static PlantRecord Read(string path, Table table, ExportOptions options, Action<double>? progress, CancellationToken stop)
    {
        var remarks = new Remarks();
        var clock = new LocalClock(options.TimeZone, remarks);
        remarks.Note(table.Description);
        var layout = new Layout(table, options, remarks);
        var tracks = new TrackReader(table, layout, options, remarks, stop).Read(share =>
        {
            stop.ThrowIfCancellationRequested();
            progress?.Invoke(share);
        });
        foreach (var track in tracks.Where(track => track.Times.Count > 0))
        {
            stop.ThrowIfCancellationRequested();
            track.Tidy(clock, options.Repeats, remarks);
        }

        var (times, columns) = Pivot.Of(tracks, layout.Storage, options.Hold, remarks);
        return new PlantRecord(path, times, columns) { Understood = remarks.Understood, Warnings = remarks.Warnings };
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
}
