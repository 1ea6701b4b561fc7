using System.Diagnostics;
using System.Globalization;
using Edge.Historian.Exports;

namespace Edge.Benchmarks.Exports;

/// <summary>Reads a wide export of a time and five signals, at two lengths, each in a fresh process.</summary>
internal static class ReaderRow
{
    private const int Signals = 5;

    public static async Task RunAsync()
    {
        var (small, large) = (await MeasureAsync(1_000_000), await MeasureAsync(10_000_000));
        Console.WriteLine($"Ten times the rows take {large / small:0.0} times as long");
    }

    /// <summary>The child's part. It replies with its seconds, the bytes that it had before, its peak, and the numbers kept.</summary>
    public static void Read(string file)
    {
        var (before, watch) = (Environment.WorkingSet, Stopwatch.StartNew());
        var record = ExportReader.Read(file);
        using var self = Process.GetCurrentProcess();
        Console.WriteLine($"REPLY {watch.Elapsed.TotalSeconds} {before} {self.PeakWorkingSet64} {8.0 * record.Rows * (record.Columns.Count + 1)}");
    }

    private static async Task<double> MeasureAsync(int rows)
    {
        var (file, random, start) = (Path.Combine(Workspace.NewFolder(), "export.csv"), new Random(1), new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc));
        await File.WriteAllLinesAsync(file, Enumerable.Range(0, rows)
            .Select(row => $"{start.AddSeconds(10.0 * row):s}Z,{string.Join(',', Enumerable.Range(0, Signals).Select(_ => random.Next(100_000) / 100.0))}")
            .Prepend($"time,{string.Join(',', Enumerable.Range(1, Signals).Select(signal => $"tag{signal}"))}"));
        using var reader = Workspace.Self("--read", file);
        var figures = Array.ConvertAll((await reader.ReplyAsync()).Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
        var (seconds, before, peak, kept) = (figures[0], figures[1], figures[2], figures[3]);
        File.Delete(file);
        Console.WriteLine($"{rows,10:N0} rows: {seconds:0.00} s; {kept / 1e6:0} MB of numbers; peak resident {peak / kept:0.0} times that, or {(peak - before) / kept:0.0} without the idle process");
        return seconds;
    }
}
