using Edge.Service.Tags;

namespace Edge.Service.Running;

/// <summary>Watches the counter that a PLC's program increments, since a PLC in STOP still serves its last values as Good.</summary>
/// <param name="tags">The PLC's tags.</param>
/// <param name="counter">The counter.</param>
/// <param name="configured">How long it may stand still; null for the default.</param>
/// <param name="time">The computer's clock.</param>
internal sealed class RunningWatch(TagTable tags, PlcTag counter, TimeSpan? configured, TimeProvider time)
{
    private static readonly TimeSpan ShortestTimeout = TimeSpan.FromSeconds(3);

    private readonly int _slot = tags.SlotOf(counter);
    private readonly TaskCompletionSource _counted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private double _count = double.NaN;
    private TimeSpan _changedAtPlantTime;
    private long _changedAt;

    private TimeSpan Timeout => configured ?? Longer(ShortestTimeout, 3 * tags.Feed.Lag);

    /// <summary>True once the counter has been seen to move, and until it stands still. Needs <see cref="FollowAsync"/>.</summary>
    public bool IsRunning => _counted.Task.IsCompleted && tags[_slot].IsNumber && time.GetElapsedTime(Interlocked.Read(ref _changedAt)) < Timeout;

    /// <summary>Sees every change between cycles, so that a counter which wraps once a sample period does not look still.</summary>
    public async Task FollowAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var version = tags.Feed.Version;
            if (tags.Latest(_slot) is { IsNumber: true, Value: var count } && count != _count)
            {
                Interlocked.Exchange(ref _changedAt, time.GetTimestamp());
                _ = double.IsNaN(_count) || _counted.TrySetResult();
                _count = count;
            }

            await tags.Feed.WaitForChangeAsync(version, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Gives the counter its chance to move, so that a healthy start records no STOP.</summary>
    public async Task FirstCountAsync(CancellationToken stop) => await _counted.Task.WaitAsync(Timeout, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>For the simulator's clock, which stands until the first cycle is done: judges by plant time, from cycle to cycle.</summary>
    public bool IsRunningAt(TimeSpan now, TimeSpan period)
    {
        if (tags[_slot] is { IsNumber: true, Value: var count } && count != _count)
        {
            (_count, _changedAtPlantTime) = (count, now);
        }

        return tags[_slot].IsNumber && now - _changedAtPlantTime < (configured ?? Longer(ShortestTimeout, 2 * period));
    }

    private static TimeSpan Longer(TimeSpan a, TimeSpan b) => a > b ? a : b;
}
