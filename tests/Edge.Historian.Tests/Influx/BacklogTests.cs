using System.Diagnostics;
using Edge.Historian.Influx;
using Edge.Historian.Journal;
using Edge.Historian.Tests.Journal;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Historian.Tests.Influx;

/// <summary>These weigh the whole heap, so nothing else may run beside them.</summary>
[CollectionDefinition(nameof(BacklogTests), DisableParallelization = true)]
[Collection(nameof(BacklogTests))]
public sealed class BacklogTests(ITestOutputHelper output)
{
    // The short backlog's lines alone would take more than this, were they held at once.
    private const long Bound = 30_000_000;

    [Fact]
    public Task A_backlog_drains_in_bounded_memory() => Drain(loops: 10, cycles: 3000);

    [Fact(Explicit = true)]
    public Task A_backlog_of_a_million_records_drains_in_bounded_memory() => Drain(loops: 154, cycles: 6494);

    private async Task Drain(int loops, int cycles)
    {
        using var server = new InfluxServer();
        using var scratch = new ScratchJournal();
        await using var journal = scratch.Open();
        using var forwarder = new InfluxForwarder(journal, new() { Url = server.Url, Version = 1, Bucket = InfluxServer.Database }, NullLogger.Instance, TimeProvider.System);
        await Record(journal, loops, cycles);
        Assert.False(await forwarder.DrainAsync(default));
        Assert.Equal(loops * cycles, forwarder.Health.Backlog);
        await server.StartAsync();

        var (before, peak, watch) = (LiveBytes(), 0L, Stopwatch.StartNew());
        var draining = forwarder.DrainAsync(default);
        for (var nextSample = 0L; !draining.IsCompleted; nextSample += loops * cycles / 25)
        {
            await Wait.Until(() => draining.IsCompleted || forwarder.Health.Sent > nextSample);
            peak = Math.Max(peak, LiveBytes());
        }

        using var process = Process.GetCurrentProcess();
        output.WriteLine(
            $"{loops * cycles} records, journal {journal.Health.Bytes / 1e6:F0} MB, drained in {watch.Elapsed.TotalSeconds:F0} s; "
            + $"live heap {before / 1e6:F0} MB before, {peak / 1e6:F0} MB at most; peak working set {process.PeakWorkingSet64 / 1e6:F0} MB");
        Assert.True(await draining, forwarder.Health.Problem);
        Assert.InRange(peak - before, long.MinValue, Bound);
        var stored = Assert.Single(await server.Query("SELECT count(Number0), sum(Number0) FROM edge_cycle"));
        Assert.Equal((loops * cycles, loops * (cycles - 1.0) * cycles / 2), (stored["count"].GetInt32(), stored["sum"].GetDouble()));
    }

    private static long LiveBytes()
    {
        GC.Collect();
        return GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;
    }

    /// <summary>Forty numbers, of which half change in every cycle, ten texts and a hundred bytes of readings.</summary>
    private static async Task Record(JournalWriter journal, int loops, int cycles)
    {
        var layouts = Enumerable.Range(0, loops).Select(loop => ScratchJournal.Layout($"filter{loop}", periodSeconds: 1) with
        {
            Numbers = [.. Enumerable.Range(0, 40).Select(i => new NumberColumn($"Number{i}", "mg/L"))],
            Texts = [.. Enumerable.Range(0, 10).Select(i => $"Text{i}")],
        }).ToList();
        var (random, numbers, texts, readings) = (new Random(1), new double[40], Enumerable.Repeat("Good", 10).ToArray(), new byte[100]);
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            await journal.WaitForRoomAsync();
            foreach (var layout in layouts)
            {
                for (var i = 0; i < 20; i++)
                {
                    numbers[i] = i == 0 ? cycle : random.NextDouble();
                }

                Assert.True(journal.Append(layout, ScratchJournal.Start.AddSeconds(cycle), numbers, texts, readings));
            }
        }
    }
}
