namespace Edge.Estimators.MultiObserver;

/// <summary>A right-hand side, in g/m³ a day. It is a struct's interface so that the integrator is compiled around it.</summary>
internal interface ITankEquation
{
    TankState Rate(TankState state, in TankSample sample);
}

/// <summary>Classical Runge–Kutta between two samples, whose values are joined by straight lines.</summary>
internal static class RungeKutta
{
    private const double LongestStepDays = 30.0 / 86_400;

    /// <param name="fastestPole">1/d. No step is longer than its time constant: one Euler step a sample would be unstable.</param>
    public static TankState Advance<T>(T equation, TankState x, in TankSample from, in TankSample to, double days, double fastestPole)
        where T : struct, ITankEquation
    {
        var steps = (int)Math.Max(1, Math.Ceiling(days * Math.Max(1 / LongestStepDays, fastestPole) - 1e-9));
        var dt = days / steps;
        var start = from;
        for (var i = 0; i < steps; i++)
        {
            var (middle, end) = (from.Towards(to, (i + 0.5) / steps), from.Towards(to, (i + 1.0) / steps));
            var k1 = equation.Rate(x, start);
            var k2 = equation.Rate(x + dt / 2 * k1, middle);
            var k3 = equation.Rate(x + dt / 2 * k2, middle);
            var k4 = equation.Rate(x + dt * k3, end);
            x += dt / 6 * (k1 + 2 * (k2 + k3) + k4);
            start = end;
        }

        return x;
    }
}
