namespace Edge.Opc.Tests.Rigs;

/// <summary>Real time, with a calendar that can be set wrong, and a count of the timers started.</summary>
internal sealed class SteppedTime : TimeProvider
{
    private int _timers;

    public TimeSpan Offset { get; set; }

    public int Timers => _timers;

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Offset;

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        Interlocked.Increment(ref _timers);
        return base.CreateTimer(callback, state, dueTime, period);
    }
}
