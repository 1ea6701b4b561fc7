namespace Edge.Simulator.Plc;

/// <summary>The PLC's limits on a setpoint, in its tag's unit.</summary>
/// <param name="RampPerMinute">How fast the PLC's own control moves it.</param>
internal sealed record SetpointLimits(double Min, double Max, double RampPerMinute);

/// <summary>One setpoint, taken from Edge or from the PLC's own control.</summary>
internal sealed class Setpoint
{
    private readonly Tag _remote;
    private readonly Tag _applied;
    private readonly SetpointLimits _limits;
    private readonly Func<double> _local;

    // What is applied, but for the interlock.
    private double _held;

    public Setpoint(Tag remote, Tag applied, SetpointLimits limits, Func<double> local)
    {
        (_remote, _applied, _limits, _local) = (remote, applied, limits, local);
        _remote.Value = _applied.Value = _held = Clamp(local());
    }

    /// <summary>What the pump or blower really does with it.</summary>
    public double Delivered => ActuatorFailed ? 0 : _applied.Value;

    public bool ActuatorFailed { get; set; }

    public void FollowRemote() => _held = double.IsFinite(_remote.Value) ? Clamp(_remote.Value) : _held;

    /// <summary>The ramp starts from whatever was applied last, so falling back makes no bump.</summary>
    public void FollowLocal(TimeSpan span)
    {
        var step = _limits.RampPerMinute * span.TotalMinutes;
        _held += Math.Clamp(Clamp(_local()) - _held, -step, step);
    }

    /// <summary>Leaves the PLC's own value in the remote tag, so that handing over makes no bump either.</summary>
    public void CopyToRemote() => _remote.Value = _held;

    public void Apply(bool interlocked) => _applied.Value = interlocked ? 0 : _held;

    private double Clamp(double value) => Math.Clamp(value, _limits.Min, _limits.Max);
}
