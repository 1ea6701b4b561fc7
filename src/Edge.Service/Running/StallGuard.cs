using Edge.Service.Links;

namespace Edge.Service.Running;

/// <summary>
/// Keeps one PLC's loops from acting on old readings. After a stall the feed still holds the values from before it,
/// and looks live, so only the answer to a new request counts as fresh.
/// </summary>
internal sealed class StallGuard(TagTable tags, IPlcLink link, IReadOnlyList<LiveLoop> loops, RealClock clock)
{
    private readonly HashSet<int> _slots = [];

    /// <summary>The time and the connection at the last <see cref="Look"/>.</summary>
    public (TimeSpan Now, int Connection) Seen { get; private set; }

    public void Look()
    {
        var connection = link.Status.Connections;
        Seen = (clock.Now, connection);
    }

    public bool IsStale(LiveLoop loop) => loop.Freshness.IsStale(Seen.Now, Seen.Connection);

    /// <summary>Tells the link when the writes that a loop has just added are too late to send.</summary>
    public void SetDeadline(LiveLoop loop, List<PlcWrite> batch, int first)
    {
        for (var i = first; i < batch.Count; i++)
        {
            batch[i] = batch[i] with { Deadline = clock.TimestampAt(loop.Freshness.Deadline) };
        }
    }

    /// <summary>Brings the table up to date for the loops that are due.</summary>
    /// <returns>False when the PLC had to be asked, and did not answer.</returns>
    public async ValueTask<bool> RefreshAsync(List<(LiveLoop Loop, long Missed)> due, TimeSpan now)
    {
        // The readings count as no younger than the cycle, whose time the laws are told.
        Seen = (now, link.Status.Connections);
        tags.Refresh();
        _slots.Clear();
        foreach (var (loop, missed) in due)
        {
            if (loop.NeedsFreshReadings(tags, Seen.Now, Seen.Connection, missed))
            {
                _slots.UnionWith(loop.Slots);
            }
        }

        try
        {
            await (_slots.Count > 0 && tags.IsLive ? tags.ReadAsync(link, [.. _slots]) : Task.CompletedTask);
            return tags.IsLive;
        }
        catch (LinkException)
        {
            return false;
        }
    }

    public async Task WatchPermitsAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var version = tags.Feed.Version;
            for (var i = 0; i < loops.Count; i++)
            {
                loops[i].WatchPermit(tags);
            }

            await tags.Feed.WaitForChangeAsync(version, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
