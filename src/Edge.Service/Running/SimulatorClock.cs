using Edge.Historian.Journal;
using Edge.Service.Links;
using Edge.Service.Tags;

namespace Edge.Service.Running;

/// <summary>
/// Takes the time from the simulator's clock tags. In lockstep it acknowledges each time once its cycles are done.
/// While the link is down the loops still get their cycles: at the simulator's last speed, or in lockstep as soon as it is back.
/// </summary>
internal sealed class SimulatorClock(TagTable tags, IPlcLink link, JournalWriter journal, TimeProvider time) : IPlantClock
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ThreeTicks = TimeSpan.FromMinutes(3);
    private static readonly TimeSpan ShortestSilence = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromDays(1);

    private readonly int _timeSlot = tags.SlotOf(new PlcTag(link.SimulatorClock.Time));
    private readonly int _speedSlot = tags.SlotOf(new PlcTag(link.SimulatorClock.Speed));
    private readonly TagAddress _acknowledge = link.SimulatorClock.Acknowledge;

    // Unix seconds of plant time.
    private double _zero = double.NaN;
    private double _seen = double.NaN;
    private double _acknowledged = double.NaN;
    private double _speed;
    private long _seenAt;
    private int _connection;
    private bool _wasLost;

    private TimeSpan Now => TimeSpan.FromSeconds(_seen - _zero);

    /// <summary>At speed, a cut link is over before the link's own time-out has noticed it. The clock's silence tells sooner.</summary>
    private TimeSpan UntilSilent => TimeSpan.FromTicks(Math.Max(ShortestSilence.Ticks, (ThreeTicks / _speed).Ticks)) - time.GetElapsedTime(_seenAt);

    public async Task<DateTimeOffset> StartAsync(CancellationToken stop)
    {
        while (!Look())
        {
            await tags.ChangeAsync(stop);
        }

        return Stamp(_seen);
    }

    public async ValueTask<Moment> WaitAsync(TimeSpan due, CancellationToken stop)
    {
        if (double.IsNaN(_zero))
        {
            await StartAsync(stop);
            (_zero, _wasLost) = (_seen, false);
        }

        while (true)
        {
            stop.ThrowIfCancellationRequested();
            var live = Look() && (_speed == 0 || Now == TimeSpan.Zero || UntilSilent > TimeSpan.Zero);
            var reckoned = Now + (live ? TimeSpan.Zero : time.GetElapsedTime(_seenAt) * _speed);
            if (live ? _wasLost && due < Now && Now - due < LongestCatchUp : due <= reckoned)
            {
                return new Moment(due, Stamp(_zero + due.TotalSeconds), Live: false);
            }

            _wasLost = !live;
            if (live && due <= Now)
            {
                return new Moment(Now, Stamp(_seen), Live: true);
            }

            await (live ? AdvanceAsync(stop) : AwaitLinkAsync(due - reckoned, stop));
        }
    }

    private static DateTimeOffset Stamp(double seconds) => DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(seconds * 1000));

    private bool Look()
    {
        tags.Refresh();
        if (!tags[_timeSlot].IsNumber || !tags[_speedSlot].IsNumber)
        {
            return false;
        }

        var (now, connection) = (tags[_timeSlot].Value, link.Status.Connections);
        if (connection != _connection)
        {
            (_connection, _wasLost, _acknowledged) = (connection, true, double.NaN);
        }

        if (now != _seen)
        {
            // A simulator that was started anew can be at an earlier time. The schedule goes on regardless.
            _zero += now < _seen ? now - _seen : 0;
            (_seen, _seenAt) = (now, time.GetTimestamp());
        }

        _speed = tags[_speedSlot].Value;
        return true;
    }

    private async Task AdvanceAsync(CancellationToken stop)
    {
        if (_speed == 0 && _acknowledged != _seen)
        {
            await (journal.Health.Problem is null ? journal.WaitForRoomAsync(stop) : Task.CompletedTask);
            if (!(await link.WriteAsync([new PlcWrite(_acknowledge, _seen)], stop))[0].IsAccepted)
            {
                await Task.Delay(RetryAfter, time, stop);
                return;
            }

            _acknowledged = _seen;
        }

        var patience = _speed == 0 || Now == TimeSpan.Zero ? Timeout.InfiniteTimeSpan : UntilSilent.Duration() + RetryAfter;
        await tags.ChangeAsync(stop).WaitAsync(patience, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Task AwaitLinkAsync(TimeSpan untilDue, CancellationToken stop) => _speed == 0
        ? tags.ChangeAsync(stop)
        : Task.Delay(TimeSpan.FromMilliseconds(Math.Clamp((untilDue / _speed).TotalMilliseconds, 1, RetryAfter.TotalMilliseconds)), time, stop);
}
