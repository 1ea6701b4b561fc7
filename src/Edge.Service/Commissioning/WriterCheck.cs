using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Historian.Exports;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Edge.Service.Running;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Service.Commissioning;

/// <summary>Watches the heartbeats of one PLC's Active loops. If one moves while no Edge runs on this data directory, another writes it.</summary>
internal sealed class WriterCheck(EdgeConfiguration configuration, string plc, TimeProvider time)
{
    private const double PeriodsForABeat = 1.5;

    private static readonly TimeSpan Briefly = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly List<(ConfiguredLoop Loop, TagAddress Tag)> _heartbeats =
    [
        .. from loop in configuration.Loops
           where loop.Options is { Mode: LoopMode.Active } && loop.Options.Plc == plc
           let tag = LoopNodes.Tag(loop.Options, NodeUse.Heartbeat)
           where tag is not null
           select (loop, tag.Address),
    ];

    public List<string> Facts { get; } = [];

    public List<string> Problems { get; } = [];

    /// <param name="whole">Waits for the slowest loop's next beat, and not just a few seconds.</param>
    /// <param name="stop">Ends the wait.</param>
    public async Task RunAsync(bool whole, CancellationToken stop)
    {
        if (_heartbeats.Count == 0 || DataLock.Probe(configuration.Options.DataDirectory).IsHeld)
        {
            return;
        }

        using var hangUp = CancellationTokenSource.CreateLinkedTokenSource(stop);
        await using var link = new PlcLinks(configuration, new(time), time).Open(plc, NullLogger.Instance);
        var running = link.RunAsync(hangUp.Token);
        try
        {
            await ConnectedAsync(link, stop);
            await WatchAsync(link, whole, stop);
        }
        catch (LinkException error)
        {
            Facts.Add($"Heartbeats: they could not be watched for another writer. {error.Message}");
        }
        finally
        {
            await hangUp.CancelAsync();
            await running;
        }
    }

    private async Task ConnectedAsync(IPlcLink link, CancellationToken stop)
    {
        var began = time.GetTimestamp();
        while (!link.Status.Connected && time.GetElapsedTime(began) < configuration.Options.Plcs[plc].Timeout + Briefly)
        {
            await Task.Delay(Pause / 10, time, stop);
        }
    }

    private async Task WatchAsync(IPlcLink link, bool whole, CancellationToken stop)
    {
        var tags = _heartbeats.ConvertAll(heartbeat => heartbeat.Tag);
        var first = await link.ReadAsync(tags);

        // A counter at 0 is cleared memory, but a flag is 0 half of the time.
        var largest = await link.LargestCountsAsync(tags);
        var mayBeat = first.Index().Any(tag => tag.Item.IsNumber && (tag.Item.Value != 0 || largest[tag.Index] == 1));
        var needed = PeriodsForABeat * _heartbeats.Max(heartbeat => heartbeat.Loop.Options.SamplePeriod);
        var span = whole || needed < Briefly ? needed : Briefly;
        if (!mayBeat && !whole)
        {
            return;
        }

        var moved = new bool[tags.Count];
        for (var began = time.GetTimestamp(); time.GetElapsedTime(began) < span && moved.Contains(false);)
        {
            await Task.Delay(Pause < needed / 4 ? Pause : needed / 4, time, stop);
            var now = await link.ReadAsync(tags);
            for (var i = 0; i < moved.Length; i++)
            {
                moved[i] |= IsBeat(first[i], now[i], isFlag: largest[i] == 1);
            }
        }

        Report(moved, span, needed);
    }

    private static bool IsBeat(Reading before, Reading after, bool isFlag) =>
        before.IsNumber && after.IsNumber && after.Value != before.Value && (isFlag || after.Value != 0);

    private void Report(bool[] moved, TimeSpan span, TimeSpan needed)
    {
        foreach (var (loop, tag) in _heartbeats.Where((_, i) => moved[i]))
        {
            Problems.Add($"{loop.Name}:Handshake:Heartbeat ({tag}): A second writer changes it, and no Edge runs on this data directory. "
                + "Another Edge probably controls this loop. Stop that one before you start this one.");
        }

        if (!moved.Contains(true))
        {
            Facts.Add(span == needed ? "Heartbeats: they stand still, so no other Edge controls these loops."
                : $"Heartbeats: they stood still for {Spell.Duration(span)}, which is less than a sample period. "
                    + $"To rule out another Edge, run edge check --watch, which takes {Spell.Duration(needed)}.");
        }
    }
}
