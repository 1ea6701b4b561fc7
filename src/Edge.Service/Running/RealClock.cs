namespace Edge.Service.Running;

/// <summary>Schedules by the computer's monotonic clock, so that a step of the wall clock changes nothing but the stamps.</summary>
internal sealed class RealClock(TagTable tags, TimeSpan patience, TimeProvider time) : IPlantClock
{
    private long? _zero;

    /// <summary>Since the schedule began.</summary>
    public TimeSpan Now => time.GetElapsedTime(_zero ??= time.GetTimestamp());

    public long TimestampAt(TimeSpan moment) => _zero!.Value + (long)(moment.TotalSeconds * time.TimestampFrequency);

    public async Task<DateTimeOffset> StartAsync(CancellationToken stop)
    {
        using var limit = new CancellationTokenSource(patience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, limit.Token);
        await tags.Feed.WaitUntilLiveAsync(either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.ThrowIfCancellationRequested();
        return Stamp();
    }

    public async ValueTask<Moment> WaitAsync(TimeSpan due, CancellationToken stop)
    {
        while (due - Now is var left && left > TimeSpan.Zero)
        {
            // Timers count whole milliseconds, and round down.
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds)), time, stop);
        }

        return new Moment(Now, Stamp(), Live: true);
    }

    private DateTimeOffset Stamp() => DateTimeOffset.FromUnixTimeMilliseconds(time.GetUtcNow().ToUnixTimeMilliseconds());
}
