namespace Edge.Simulator.Plc;

/// <summary>Says whether a heartbeat is running. It starts out tripped, until the first beat.</summary>
internal sealed class Watchdog(TimeSpan timeout)
{
    private double _last;
    private TimeSpan? _silent;

    /// <param name="heartbeat">Any change is a beat, so wrapping needs no care.</param>
    /// <param name="span">The time until the next scan.</param>
    public bool Scan(double heartbeat, TimeSpan span)
    {
        if (heartbeat != _last)
        {
            (_last, _silent) = (heartbeat, TimeSpan.Zero);
        }

        var running = _silent < timeout;
        _silent += span;
        return running;
    }

    /// <summary>Only a beat that comes after this counts.</summary>
    public void Trip(double heartbeat) => (_last, _silent) = (heartbeat, null);
}
