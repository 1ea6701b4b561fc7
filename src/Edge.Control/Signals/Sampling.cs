namespace Edge.Control.Signals;

internal static class Sampling
{
    /// <summary>The time that a sample vouches for. After a stop or a stall, nobody saw what the plant did in between.</summary>
    public static TimeSpan Watched(TimeSpan elapsed, TimeSpan period) => elapsed > 3 * period ? period : elapsed;
}
