namespace Edge.Simulator.Serving;

/// <summary>Spaces ticks evenly in real time.</summary>
internal sealed class Pacer(TimeSpan interval, TimeProvider time)
{
    private readonly long _origin = time.GetTimestamp();
    private TimeSpan _due;

    /// <summary>
    /// The wait until the next tick. After a hold-up the lost time is given up, since a burst of ticks would leave
    /// the client no time to beat, and trip the watchdogs through no fault of its own.
    /// </summary>
    public TimeSpan Next()
    {
        var now = time.GetElapsedTime(_origin);
        _due = TimeSpan.FromTicks(Math.Max((_due + interval).Ticks, (now + interval / 2).Ticks));
        return _due - now;
    }
}
