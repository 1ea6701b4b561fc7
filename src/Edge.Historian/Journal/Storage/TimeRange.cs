namespace Edge.Historian.Journal.Storage;

/// <summary>From inclusive, To exclusive, in the journal's unit of time: 100 ns since 1970 UTC.</summary>
internal readonly record struct TimeRange(long From, long To)
{
    public static TimeRange All { get; } = Of(null, null);

    public static TimeRange Of(DateTimeOffset? from, DateTimeOffset? to) =>
        new(Ticks(from ?? DateTimeOffset.MinValue), to is { } end ? Ticks(end) : Ticks(DateTimeOffset.MaxValue) + 1);

    public static long Ticks(DateTimeOffset time) => time.UtcTicks - DateTimeOffset.UnixEpoch.UtcTicks;

    public static DateTimeOffset Time(long ticks) => DateTimeOffset.UnixEpoch.AddTicks(ticks);

    public bool Contains(long ticks) => ticks >= From && ticks < To;
}
