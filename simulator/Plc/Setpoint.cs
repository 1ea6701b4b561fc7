namespace Edge.Simulator.Plc;

/// <summary>The PLC's limits on a setpoint, in its tag's unit.</summary>
/// <param name="RampPerMinute">How fast it goes back from Edge's value to the PLC's own; 0 goes at once.</param>
internal sealed record SetpointLimits(double Min, double Max, double RampPerMinute);

/// <summary>One setpoint, taken from Edge or from the PLC's own control.</summary>
internal sealed class Setpoint
{
    private const double LargestNumber = 1e30;

    private readonly Tag _remote;
    private readonly Tag _applied;
    private readonly SetpointLimits _limits;
    private readonly Func<double> _local;
    private readonly OnDelay _waiting;

    // What is applied, but for the interlocks.
    private double _held;
    private double _lastRemote;
    private bool _offered;
    private bool _ramping;

    /// <param name="timeout">How long a setpoint from Edge may wait for its heartbeat.</param>
    public Setpoint(Tag remote, Tag applied, SetpointLimits limits, Func<double> local, TimeSpan timeout)
    {
        (_remote, _applied, _limits, _local, _waiting) = (remote, applied, limits, local, new OnDelay(timeout));
        _applied.Value = _held = Clamp(local());
        Restart();
    }

    /// <summary>What the pump or blower really does with it.</summary>
    public double Delivered => ActuatorFailed ? 0 : _applied.Value;

    public bool ActuatorFailed { get; set; }

    /// <summary>For a blower that aerates in turns: it has the last word on what is applied.</summary>
    public Turns? Turns { get; set; }

    public void Scan(bool permit, bool inRemote, bool washing, TimeSpan span)
    {
        // Edge writes its first setpoint before its first beat. That offer stands for the time-out, and no longer.
        // A NaN is no offer: it differs even from itself, so it would start the timer anew in every scan.
        var isNumber = Math.Abs(_remote.Value) < LargestNumber;
        if (isNumber && _remote.Value != _lastRemote)
        {
            _offered = true;
            _waiting.Reset();
        }

        var lapsed = _waiting.Scan(_offered, span);
        _offered &= permit && !inRemote && !lapsed;
        if (inRemote)
        {
            (_held, _ramping) = (!lapsed && isNumber ? Clamp(_remote.Value) : _held, true);
        }
        else if (!washing)
        {
            FollowLocal(span);
        }

        // The remote tag never goes stale, so handing over makes no bump.
        if (lapsed || !(inRemote || _offered))
        {
            _remote.Value = _held;
        }

        _lastRemote = _remote.Value;
        Turns?.Scan(inRemote, _held, span);
    }

    /// <summary>Forgets what Edge wrote.</summary>
    public void Restart()
    {
        _remote.Value = _held;
        (_lastRemote, _offered) = (_remote.Value, false);
        Turns?.Restart();
    }

    public void Apply(bool interlocked) => _applied.Value = interlocked ? 0 : Turns?.Applied ?? _held;

    /// <summary>Ramps from Edge's last value until the PLC's own is met, and then follows that freely.</summary>
    private void FollowLocal(TimeSpan span)
    {
        var (own, step) = (Clamp(_local()), _limits.RampPerMinute * span.TotalMinutes);
        _ramping &= (float)(_held + step) > (float)_held && Math.Abs(own - _held) > step;
        _held = _ramping ? Math.Clamp(own, _held - step, _held + step) : own;
    }

    private double Clamp(double value) => Math.Clamp(value, _limits.Min, _limits.Max);
}
