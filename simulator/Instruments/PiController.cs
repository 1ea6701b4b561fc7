namespace Edge.Simulator.Instruments;

/// <summary>A PI controller whose integral tracks the clamped output, against windup. The output lies between 0 and <paramref name="max"/>.</summary>
/// <param name="initial">The output at zero error to begin with.</param>
public sealed class PiController(double gain, TimeSpan integralTime, TimeSpan trackingTime, double max, double initial)
{
    private double _integral = initial;

    // v = K·e + I      u = clamp(v, 0, max)      dI/dt = K·e/Ti + (u − v)/Tt
    /// <param name="error">Setpoint minus reading.</param>
    /// <returns>The output to hold over the span.</returns>
    public double Advance(TimeSpan span, double error)
    {
        var wanted = gain * error + _integral;
        var output = Math.Clamp(wanted, 0, max);
        _integral += gain * error * (span / integralTime) + (output - wanted) * Math.Min(1, span / trackingTime);
        return output;
    }
}
