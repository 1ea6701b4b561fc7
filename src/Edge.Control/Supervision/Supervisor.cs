using Edge.Control.Alarms;
using Edge.Control.Laws;
using Edge.Estimators.State;

namespace Edge.Control.Supervision;

/// <summary>What is known of a loop in one sample, once its law has run.</summary>
/// <param name="Failure">Why the loop cannot be trusted with the plant; null when it can.</param>
/// <param name="Permit">Whether the PLC offers the loop.</param>
/// <param name="Hold">Whether a probe is being cleaned.</param>
/// <param name="Wash">Whether the filter is being washed.</param>
/// <param name="HasSetpoint">False when the loop started during a wash, with nothing to freeze.</param>
/// <param name="Fallback">Why the loop runs on a fallback; null when it does not.</param>
internal readonly record struct Situation(string? Failure, bool Permit, bool Hold, bool Wash, bool HasSetpoint, string? Fallback)
{
    public bool OutOfService { get; init; }
}

/// <summary>The state machine of one loop. It alone decides whether the setpoint and the heartbeat are written.</summary>
internal sealed class Supervisor(bool active, bool hasOutput, TimeSpan samplePeriod) : IPersistent
{
    private Situation _now;
    private bool _inControl;
    private bool _setpointRefused;
    private bool _heartbeatRefused;
    private bool _withheld;

    /// <summary>Whether a loop that is not active shows its estimates on the SCADA screen.</summary>
    public bool Advises { get; init; }

    public LoopState State { get; private set; }

    public LoopStatus Status { get; private set; }

    public string Reason { get; private set; } = "";

    /// <summary>Whether the previous setpoint was accepted, and the PLC cannot have fallen back since.</summary>
    public bool InControl => _inControl;

    public bool WritesSetpoint { get; private set; }

    public bool SetpointAccepted => WritesSetpoint && !_setpointRefused;

    public bool Beats { get; private set; }

    /// <summary>A refusal stands until a write of the same kind succeeds or is no longer wanted.</summary>
    public AlarmKind? Refusal => _withheld ? Faults.Stalled : _setpointRefused ? Faults.SetpointRefused : _heartbeatRefused ? Faults.HeartbeatRefused : null;

    /// <summary>After a gap the PLC may have gone its own way, so control starts again with a takeover.</summary>
    public void Begin(TimeSpan elapsed, bool lostSight) => _inControl &= active && !lostSight && !Gap.MayTripWatchdog(elapsed, samplePeriod);

    public Authority AuthorityFor(bool permit, bool sound) =>
        !active || !hasOutput ? Authority.Shadow : permit && sound && _inControl ? Authority.Controlling : Authority.Tracking;

    public void Decide(in Situation now, AlarmKind? maintenance)
    {
        (_now, _withheld) = (now, false);
        var sound = active && now.Failure is null;
        var offered = hasOutput && now.Permit;
        WritesSetpoint = sound && offered && now.HasSetpoint;
        Beats = sound && (WritesSetpoint || !offered);
        _setpointRefused &= WritesSetpoint;
        _heartbeatRefused &= Beats;
        Describe(maintenance);
    }

    /// <summary>The cycle is too late for its readings: its heartbeat is not written, nor its setpoint unless that has gone already.</summary>
    public void Withhold(bool setpointToo)
    {
        _withheld |= Beats;
        (WritesSetpoint, Beats) = (WritesSetpoint && !setpointToo, false);
    }

    public void Confirm(bool setpointAccepted)
    {
        _setpointRefused = WritesSetpoint && !setpointAccepted;
        Beats &= !_setpointRefused;
    }

    public void Finish(bool heartbeatAccepted)
    {
        _heartbeatRefused = Beats && !heartbeatAccepted;
        _inControl = WritesSetpoint && Refusal is null;
    }

    public void Describe(AlarmKind? maintenance)
    {
        (Status, var cause) = _now switch
        {
            { Failure: { } failure } => (LoopStatus.Failure, failure),
            _ when Refusal is { } refusal => (LoopStatus.Failure, refusal.Cause),
            { OutOfService: true } => (LoopStatus.FunctionCheck, "The unit is out of service."),
            { Wash: true } => (LoopStatus.FunctionCheck, "The filter is being washed."),
            { Hold: true } => (LoopStatus.FunctionCheck, "A probe is being cleaned or calibrated."),
            { Fallback: { } fallback } => (LoopStatus.OutOfSpecification, fallback),
            _ when maintenance is not null => (LoopStatus.MaintenanceRequired, maintenance.Cause),
            _ => (LoopStatus.Normal, (string?)null),
        };
        State = Status switch
        {
            LoopStatus.FunctionCheck when _now.OutOfService => LoopState.OutOfService,
            _ when !active => Advises ? LoopState.Advisory : LoopState.Shadow,
            LoopStatus.Failure => LoopState.FallenBack,
            _ when hasOutput && !_now.Permit => LoopState.Tracking,
            LoopStatus.FunctionCheck => LoopState.Holding,
            _ when hasOutput && !_now.HasSetpoint => LoopState.Holding,
            LoopStatus.OutOfSpecification => LoopState.Degraded,
            _ => hasOutput ? LoopState.Controlling : LoopState.Estimating,
        };
        Reason = cause ?? State switch
        {
            LoopState.Shadow => "The loop is in Shadow mode, and writes nothing.",
            LoopState.Advisory => "The loop is in Advisory mode: it writes estimates, and the PLC controls.",
            LoopState.Tracking => "The PLC gives no permit.",
            LoopState.Holding => "The PLC has yet to resume after the wash.",
            LoopState.Controlling => "The PLC permits control, and all is well.",
            _ => "All inputs are usable.",
        };
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("inControl", ref _inControl);
        archive.Value("setpointRefused", ref _setpointRefused);
        archive.Value("heartbeatRefused", ref _heartbeatRefused);
    }

    /// <summary>After a restart nothing is known of who controls.</summary>
    public void Release() => (_inControl, _setpointRefused, _heartbeatRefused) = (false, false, false);
}
