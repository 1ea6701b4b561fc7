namespace Edge.Service.Notifying;

/// <summary>Waits that double up to a minute, and after some ten minutes become five.</summary>
internal sealed class Backoff
{
    private const int QuickRetries = 15;

    private static readonly TimeSpan LongestQuick = TimeSpan.FromSeconds(55), Long = TimeSpan.FromMinutes(5);

    public int Failures { get; private set; }

    public TimeSpan NotBefore { get; private set; }

    /// <param name="now">On the caller's clock.</param>
    /// <param name="atLeast">What the receiver has asked for.</param>
    public void Fail(TimeSpan now, TimeSpan atLeast = default)
    {
        var wait = ++Failures > QuickRetries ? Long : TimeSpan.FromSeconds(Math.Min(1 << Failures, LongestQuick.TotalSeconds));
        NotBefore = now + (wait > atLeast ? wait : atLeast);
    }

    public void Reset() => (Failures, NotBefore) = (0, default);
}
