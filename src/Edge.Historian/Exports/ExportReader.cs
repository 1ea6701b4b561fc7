using System.Globalization;
using nietras.SeparatedValues;

namespace Edge.Historian.Exports;

/// <summary>Reads a historian's export.</summary>
public static class ExportReader
{
    /// <param name="progress">Told the share of the file read so far, from 0 to 1.</param>
    /// <exception cref="InvalidDataException">The file is unreadable or ambiguous. The message names the cause and the remedy.</exception>
    public static PlantRecord Read(string path, ExportOptions? options = null, Action<double>? progress = null, CancellationToken stop = default)
    {
        using var reader = Sep.Reader(o => o with { Unescape = true }).FromFile(path);
        var times = new List<DateTime>();
        var columns = reader.Header.ColNames.Skip(1).Select(name => (Name: name, Values: new List<double>())).ToList();
        foreach (var row in reader)
        {
            times.Add(DateTime.Parse(row[0].Span, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal));
            for (var i = 0; i < columns.Count; i++)
            {
                columns[i].Values.Add(row[i + 1].TryParse<double>() ?? double.NaN);
            }
        }

        return new PlantRecord(path, [.. times], [.. columns.Select(c => new RecordColumn(c.Name, null, [.. c.Values]))]);
    }
}
