using Edge.Control.Alarms;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Aeration;

/// <summary>Notices that the DO stays far below its setpoint. Asking for more is then of no use, and teaches the model nonsense.</summary>
internal sealed class AirSupplyMonitor : IPersistent
{
    /// <summary>mg/L. At a low setpoint, half of it is within the probe's error.</summary>
    private const double LeastShortfall = 0.4;

    private static readonly TimeSpan Filter = TimeSpan.FromMinutes(2);

    private double _oxygen = double.NaN;

    public static AlarmKind Alarm { get; } = new(
        "oxygen-below-setpoint", AlarmPriority.Medium, "The DO stays under half its setpoint, so more air cannot be had by asking for it.",
        "Check the blowers, the air valves and the PLC's DO loop, then the DO probe.")
    { OnDelay = TimeSpan.FromMinutes(15), OffDelay = TimeSpan.FromMinutes(15), NeedsMaintenance = true };

    /// <param name="oxygen">The probe in the main output's zone.</param>
    /// <param name="applied">That zone's setpoint in the PLC, mg/L; NaN when no tag tells.</param>
    /// <param name="elapsed">The time that this sample stands for.</param>
    public bool IsShort(Signal oxygen, double applied, TimeSpan elapsed)
    {
        _oxygen = oxygen.IsMeasured ? Lag.Follow(_oxygen, oxygen.Value, elapsed, Filter) : _oxygen;
        return oxygen.IsMeasured && _oxygen < applied / 2 && applied - _oxygen > LeastShortfall;
    }

    public void Persist(StateArchive archive) => archive.Value("oxygen", ref _oxygen);
}
