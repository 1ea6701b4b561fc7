using Edge.Control.Signals;
using Edge.Service.Links;

namespace Edge.Service.Running;

/// <summary>
/// Reads the heartbeats of one PLC: to count on from what they hold, and to see a second writer.
/// It asks the PLC each time, because a feed would miss a value that our own beat replaces before the next sample.
/// </summary>
/// <param name="sparing">Leaves settled heartbeats alone, so that a run on the simulator's clock is not slowed by a request a cycle.</param>
internal sealed class HeartbeatReader(IPlcLink link, IReadOnlyList<LiveLoop> loops, bool sparing)
{
    private readonly List<Heartbeat> _heartbeats = [];
    private readonly List<Heartbeat> _withSetpoint = [];
    private readonly List<TagAddress> _tags = [];
    private int _adoptedOn;

    /// <summary>Comes before the cycle's readings, so that it does not make them older.</summary>
    public async ValueTask LookAsync(List<(LiveLoop Loop, long Missed)> due)
    {
        foreach (var (loop, missed) in due)
        {
            loop.Heartbeat?.Begin(missed);
        }

        if (link.Status is not { Connected: true, Connections: var connection })
        {
            return;
        }

        // Those that are adopted now have been seen by that.
        Choose(due, loop => connection == _adoptedOn && loop.Heartbeat is { KnowsType: true } known && !(sparing && known.IsSettled));
        if (connection != _adoptedOn || due.Exists(one => one.Loop.Heartbeat is { KnowsType: false }))
        {
            await AdoptAsync(connection);
        }

        await SeeAsync();
    }

    /// <summary>Comes after the beats.</summary>
    public async ValueTask ReadBackFlagsAsync(List<(LiveLoop Loop, long Missed)> due)
    {
        Choose(due, loop => loop is { HeartbeatAccepted: true, Heartbeat: { IsFlag: true } flag } && !(sparing && flag.IsSettled));
        var values = await ReadAsync();
        for (var i = 0; i < values.Length; i++)
        {
            _heartbeats[i].ReadBack(values[i]);
        }
    }

    private void Choose(List<(LiveLoop Loop, long Missed)> due, Predicate<LiveLoop> wanted)
    {
        _heartbeats.Clear();
        _tags.Clear();
        foreach (var (loop, _) in due)
        {
            if (wanted(loop))
            {
                _heartbeats.Add(loop.Heartbeat!);
                _tags.Add(loop.Heartbeat!.Address);
            }
        }
    }

    private async ValueTask SeeAsync()
    {
        _withSetpoint.Clear();
        foreach (var heartbeat in _heartbeats)
        {
            if (heartbeat.SetpointToSee is { } tag)
            {
                _withSetpoint.Add(heartbeat);
                _tags.Add(tag);
            }
        }

        if (await ReadAsync() is not [_, ..] values)
        {
            return;
        }

        for (var i = 0; i < _heartbeats.Count; i++)
        {
            _heartbeats[i].See(values[i]);
        }

        for (var i = 0; i < _withSetpoint.Count; i++)
        {
            _withSetpoint[i].SeeSetpoint(values[_heartbeats.Count + i]);
        }
    }

    /// <returns>Nothing if the link is lost, which the cycle finds out by itself.</returns>
    private async ValueTask<Reading[]> ReadAsync()
    {
        try
        {
            return _tags.Count == 0 ? [] : await link.ReadAsync(_tags);
        }
        catch (LinkException)
        {
            return [];
        }
    }

    /// <summary>A download to the PLC can change a tag's type, so they are read on each connection, and until they are found.</summary>
    private async ValueTask AdoptAsync(int connection)
    {
        var all = loops.Select(loop => loop.Heartbeat).OfType<Heartbeat>();
        var unknown = all.Where(heartbeat => connection != _adoptedOn || !heartbeat.KnowsType).ToList();
        var addresses = unknown.ConvertAll(heartbeat => heartbeat.Address);
        try
        {
            var largest = await link.LargestCountsAsync(addresses);
            var values = await link.ReadAsync(addresses);
            for (var i = 0; i < unknown.Count; i++)
            {
                unknown[i].Adopt(largest[i], values[i]);
            }

            _adoptedOn = connection;
        }
        catch (LinkException)
        {
            // A count that starts blind may be the one that the tag holds, and then the PLC sees no beat.
            foreach (var loop in loops)
            {
                loop.Freshness.Lapse();
            }
        }
    }
}
