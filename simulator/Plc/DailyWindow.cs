namespace Edge.Simulator.Plc;

/// <summary>Something that the PLC does at the same hour (UTC) every day.</summary>
internal sealed record DailyWindow(int Hour, int Minutes)
{
    public bool Contains(DateTimeOffset time) =>
        (time.UtcDateTime.TimeOfDay - TimeSpan.FromHours(Hour)).TotalMinutes is >= 0 and var elapsed && elapsed < Minutes;
}
