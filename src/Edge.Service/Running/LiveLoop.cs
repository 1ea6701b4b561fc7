using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Edge.Service.Probes;
using Edge.Service.Recording;
using Edge.Service.Tags;

namespace Edge.Service.Running;

/// <summary>A loop joined to its tags. A cycle has several parts, between which the PLC's worker sends the writes of all its loops at once.</summary>
internal sealed class LiveLoop
{
    private readonly Lock _gate = new();
    private readonly ControlLoop _loop;
    private readonly LoopRecorder _recorder;
    private readonly LabTags _lab;
    private readonly DateTimeOffset? _resumesFrom;

    // For each reading, its slot in the tag table, or −1 when no tag is configured.
    private readonly int[] _slots;
    private readonly int _permitSlot;
    private readonly PlcTag[] _setpoints = [];
    private readonly EstimateTags? _estimates;
    private readonly PlcTag? _status, _request;

    private TimeSpan _elapsed;
    private LoopStatus _statusSent;
    private bool _lostSight;

    // The feed may not have caught up with a stall, or a write that failed may yet arrive. A new request is answered after it.
    private bool _inDoubt;

    // Until the table has moved on from this version, it may still be the one from before a stall.
    private long? _stalledAt;
    private bool _controls;
    private bool _setpointsAccepted;
    private int _firstWrite;
    private int _heartbeatWrite;
    private PlcWrite? _mainSetpoint;

    public LiveLoop(StartedLoop started, TagTable tags, LoopRecorder recorder)
    {
        (_loop, _resumesFrom, _recorder) = (started.Loop, started.LastCycle, recorder);
        var (options, nodes) = (_loop.Options, LoopNodes.Of(_loop.Options));
        _slots = [.. Read(_loop, nodes).Select(node => node?.Tag is { } tag ? tags.SlotOf(tag) : -1)];
        _lab = new LabTags(_loop, tags);
        (_permitSlot, Freshness) = (_slots[_loop.Inputs.Count], new Freshness(options.SamplePeriod));
        if (options.Mode != LoopMode.Shadow)
        {
            (_estimates, _status) = (new EstimateTags(_loop, nodes), nodes.Find(NodeUse.Status)?.Tag);
        }

        if (options.Mode == LoopMode.Active)
        {
            _setpoints = [.. _loop.Outputs.Select(output => nodes.Find(NodeUse.Setpoint, output.Zone)!.Tag!)];
            _request = nodes.Find(NodeUse.Request)?.Tag;
            Heartbeat = nodes.Find(NodeUse.Heartbeat)?.Tag is { } counter ? new Heartbeat(counter.Address) : null;
        }
    }

    public string Name => _loop.Name;

    public LoopOptions Options => _loop.Options;

    public Heartbeat? Heartbeat { get; }

    public Freshness Freshness { get; }

    /// <summary>The slots of the tags that the loop reads.</summary>
    public IEnumerable<int> Slots => _slots.Where(slot => slot >= 0);

    /// <summary>In the last cycle; null when none was sent.</summary>
    public bool? HeartbeatAccepted { get; private set; }

    public long MissedCycles { get; private set; }

    public long SetpointWrites { get; private set; }

    public long Cycles => _recorder.Cycles;

    /// <summary>The tags are another Edge's for now, the status and the estimates too.</summary>
    private bool Yields => _loop.Readings.Rival == Rival.InCharge;

    private bool IsWithheld => (_loop.Readings.Stall & (Stall.BeforeSetpoint | Stall.BeforeHeartbeat)) != 0;

    /// <summary>The node behind each of a loop's readings, in their order; null where it has none.</summary>
    public static IEnumerable<string?> NodesRead(ControlLoop loop) => Read(loop, LoopNodes.Of(loop.Options)).Select(node => node?.Node);

    /// <summary>Looks at the loop from another thread. The cycle waits meanwhile, so copy what is needed and no more.</summary>
    public T Inspect<T>(Func<ControlLoop, LoopRecorder, T> look)
    {
        lock (_gate)
        {
            return look(_loop, _recorder);
        }
    }

    public void Begin(DateTimeOffset time) => _recorder.Begin(time);

    /// <summary>A permit that goes and comes back between two cycles has let the PLC move. Safe from any thread.</summary>
    public void WatchPermit(TagTable tags)
    {
        if (_permitSlot >= 0 && tags.Latest(_permitSlot) is { IsNumber: true, Value: 0 } && Volatile.Read(ref _controls))
        {
            Freshness.Lapse();
        }
    }

    /// <summary>Starts a cycle by the computer's clock.</summary>
    /// <returns>Whether the feed will not do, and the PLC must be asked for the readings: after a stall, and for any takeover.</returns>
    public bool NeedsFreshReadings(TagTable tags, TimeSpan now, int connection, long missed)
    {
        _lostSight = (Freshness.Begin(now, connection, _loop.InControl) || missed > 0) && Options.Mode == LoopMode.Active;
        _stalledAt = _lostSight ? tags.Version : _stalledAt;
        return _lostSight || _inDoubt || _stalledAt == tags.Version || (!_loop.InControl && _permitSlot >= 0 && tags[_permitSlot] is { IsNumber: true, Value: not 0 });
    }

    public void Step(TagTable tags, LinkState link, DateTimeOffset time, long missed)
    {
        var period = Options.SamplePeriod;
        _elapsed = Cycles == 0 && time - _resumesFrom is { } downtime && downtime > period ? downtime : period * (missed + 1);
        MissedCycles += missed;
        lock (_gate)
        {
            (_loop.Time, _loop.Readings.Link, _loop.Readings.Stall) = (time, link, _lostSight ? Stall.BeforeReadings : Stall.None);
            for (var i = 0; i < _slots.Length; i++)
            {
                _loop.Readings.All[i] = _slots[i] < 0 ? _loop.Readings.All[i] : link == LinkState.Lost ? Reading.Bad : tags[_slots[i]];
            }

            _loop.Readings.Rival = Heartbeat?.Rival ?? Rival.None;
            _lab.Read(link);
            _loop.Step(_elapsed);
        }

        Volatile.Write(ref _controls, _loop.WritesSetpoint);
    }

    /// <summary>Adds the setpoints, the estimates and the status to the first batch, unless the readings have gone stale.</summary>
    public void Write(bool stale, List<PlcWrite> batch)
    {
        _mainSetpoint = null;
        if (Withholds(stale, Stall.BeforeSetpoint) || Yields)
        {
            return;
        }

        _firstWrite = batch.Count;
        for (var i = 0; i < _setpoints.Length && _loop.WritesSetpoint; i++)
        {
            var output = _loop.Outputs[i];
            batch.Add(_setpoints[i].Write(output.Setpoint, output.Bounds.Low, output.Bounds.High));
        }

        _mainSetpoint = batch.Count > _firstWrite ? batch[_firstWrite] : null;
        _estimates?.Write(batch);
        if (_request is not null)
        {
            batch.Add(_request.Write(_loop.Requests ? 1 : 0));
        }

        AddStatus(batch);
    }

    /// <summary>Takes the first batch's results, and adds the heartbeat to the second if it is earned.</summary>
    public void Confirm(ReadOnlySpan<WriteResult> results, bool stale, List<PlcWrite> batch)
    {
        _loop.Readings.Refusal = null;
        for (var i = 0; i < _setpoints.Length && _loop.WritesSetpoint && !IsWithheld; i++)
        {
            _loop.Readings.Refusal ??= results[_firstWrite + i].Refusal;
        }

        _setpointsAccepted = _loop.Readings.Refusal is null;
        Withholds(stale, Stall.BeforeHeartbeat);
        _heartbeatWrite = -1;
        if (_loop.Confirm(_setpointsAccepted) && Heartbeat is not null)
        {
            _heartbeatWrite = batch.Count;
            batch.Add(Heartbeat.Next());
        }

        SetpointWrites += _loop.SetpointAccepted ? 1 : 0;
    }

    /// <summary>Takes the second batch's results and records the cycle. If the writes changed the status, it goes into a third.</summary>
    public void Finish(ReadOnlySpan<WriteResult> results, DateTimeOffset time, bool stale, List<PlcWrite> batch)
    {
        HeartbeatAccepted = _heartbeatWrite < 0 ? null : results[_heartbeatWrite].IsAccepted;
        var heartbeatAccepted = HeartbeatAccepted != false;
        if (!heartbeatAccepted)
        {
            _loop.Readings.Refusal = results[_heartbeatWrite].Refusal;
            Heartbeat!.ForgetType();
        }

        Heartbeat?.Finish(HeartbeatAccepted == true, _setpointsAccepted ? _mainSetpoint : null);
        lock (_gate)
        {
            _loop.Finish(heartbeatAccepted);
            _recorder.Record(time, _elapsed, _setpointsAccepted, heartbeatAccepted);
        }

        _inDoubt = Options.Mode == LoopMode.Active && (_lostSight || !_setpointsAccepted || !heartbeatAccepted || _loop.Readings.Link != LinkState.Up);
        if (_loop.Status != _statusSent && !IsWithheld && !stale && !Yields)
        {
            AddStatus(batch);
        }
    }

    /// <summary>An Advisory loop has no heartbeat whose silence would show that Edge has stopped, so it says so.</summary>
    public void SignOff(List<PlcWrite> batch)
    {
        if (Options.Mode != LoopMode.Advisory)
        {
            return;
        }

        _estimates!.WriteUnknown(batch);
        if (_status is not null)
        {
            batch.Add(_status.Write((int)LoopStatus.Failure));
        }
    }

    public void Save() => _recorder.Save();

    private static IEnumerable<LoopNode?> Read(ControlLoop loop, IEnumerable<LoopNode> nodes) =>
    [
        .. loop.Inputs.Select(input => nodes.Find(NodeUse.Input, $"{input.Role}")),
        loop.Options.Mode == LoopMode.Active ? nodes.Find(NodeUse.Permit) : null, nodes.Find(NodeUse.Hold), nodes.Find(NodeUse.Wash),
        .. loop.Outputs.Select(output => nodes.Find(NodeUse.Applied, output.Zone)),
        .. loop.ZoneInputs.Select(input => nodes.Find(NodeUse.Input, input.Name)),
        .. nodes.Where(node => node is { Use: NodeUse.InService, Node: not null }),
    ];

    private bool Withholds(bool stale, Stall where)
    {
        _loop.Readings.Stall |= stale && Options.Mode == LoopMode.Active ? where : Stall.None;
        return IsWithheld;
    }

    private void AddStatus(List<PlcWrite> batch)
    {
        _statusSent = _loop.Status;
        if (_status is not null)
        {
            batch.Add(_status.Write((int)_statusSent));
        }
    }
}
