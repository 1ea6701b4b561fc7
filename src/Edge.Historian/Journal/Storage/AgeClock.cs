namespace Edge.Historian.Journal.Storage;

/// <summary>
/// Measures age as the time that the records themselves have covered. A leap of the clock and a stop of the service
/// count for nothing, so neither can make the whole history look old, and simulated time may lie in any year.
/// </summary>
internal sealed class AgeClock(long latest, long age)
{
    // Well above the longest sample period.
    private const long Leap = TimeSpan.TicksPerHour;

    public long Latest { get; private set; } = latest;

    public long Age { get; private set; } = age;

    public void Observe(long time)
    {
        var step = time - Latest;
        if (step is > 0 and <= Leap)
        {
            Age += step;
        }

        if (step is > 0 or < -Leap)
        {
            Latest = time;
        }
    }
}
