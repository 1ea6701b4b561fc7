namespace Edge.Simulator.Instruments;

/// <summary>A sensor, a PI controller and an actuator, wired to a process.</summary>
public sealed class LocalLoop(PiController controller, Sensor sensor, LagChain actuator, Func<double> measure, Action<double> actuate)
{
    public double Setpoint { get; set; }

    public double Reading => sensor.Reading;

    public void Step(TimeSpan span)
    {
        sensor.Advance(span, measure());
        actuate(actuator.Advance(span, controller.Advance(span, Setpoint - sensor.Reading)));
    }
}
