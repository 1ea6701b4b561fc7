using Edge.Control.Signals;

namespace Edge.Service.Links;

/// <summary>The values of the last whole poll.</summary>
internal sealed class PolledFeed(int count) : ITagFeed
{
    private readonly Lock _gate = new();
    private volatile Snapshot _latest = new(Version: 0, Values: null, Lag: TimeSpan.Zero);

    public long Version => _latest.Version;

    public bool IsLive => _latest.Values is not null;

    public TimeSpan Lag => _latest.Lag;

    public Reading this[int index] => _latest.Values?[index] ?? Reading.Bad;

    public void Publish(Reading[] values, TimeSpan lag) => Replace(values, lag);

    public void Lose() => Replace(null, Lag);

    public long CopyTo(Span<Reading> destination)
    {
        var latest = _latest;
        for (var i = 0; i < count; i++)
        {
            destination[i] = latest.Values?[i] ?? Reading.Bad;
        }

        return latest.Version;
    }

    public Task WaitForChangeAsync(long version, CancellationToken stop) =>
        _latest is var latest && latest.Version == version ? latest.Replaced.Task.WaitAsync(stop) : Task.CompletedTask;

    public async Task WaitUntilLiveAsync(CancellationToken stop)
    {
        while (_latest is { Values: null } latest)
        {
            await latest.Replaced.Task.WaitAsync(stop);
        }
    }

    private void Replace(Reading[]? values, TimeSpan lag)
    {
        Snapshot old;
        lock (_gate)
        {
            old = _latest;
            _latest = new(old.Version + 1, values, lag);
        }

        old.Replaced.SetResult();
    }

    /// <param name="Values">Null without a link.</param>
    private sealed record Snapshot(long Version, Reading[]? Values, TimeSpan Lag)
    {
        // Those who wait go on at once, on the poller's thread, so that a permit which is gone for one poll is seen.
        public TaskCompletionSource Replaced { get; } = new();
    }
}
