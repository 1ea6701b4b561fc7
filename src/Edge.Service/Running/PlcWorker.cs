using System.Diagnostics.Metrics;
using Edge.Control.Alarms;
using Edge.Control.Supervision;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Edge.Service.Recording;

namespace Edge.Service.Running;

/// <summary>Runs the loops of one PLC on their schedules. Each PLC has its own, so one that hangs delays no other.</summary>
internal sealed class PlcWorker
{
    private static readonly TimeSpan SlowestPublishing = TimeSpan.FromSeconds(1);

    private readonly PlcOptions _options;
    private readonly Archives _archives;
    private readonly Histogram<double> _cycleTime;
    private readonly TagTable _tags = new();
    private readonly (Schedule Schedule, LiveLoop[] Loops)[] _groups;
    private readonly TimeSpan _fastest;
    private readonly IPlantClock _clock;
    private readonly PlcAlarms _alarms;
    private readonly RunningWatch? _running;
    private readonly HeartbeatReader _heartbeats;

    // Null on the simulator's clock, whose time comes with its readings.
    private readonly StallGuard? _guard;
    private readonly List<(LiveLoop Loop, long Missed)> _due = [];
    private readonly List<PlcWrite> _batch = [];
    private TimeSpan _previous;
    private long _busySince;
    private long _stampTicks;

    public PlcWorker(string name, PlcOptions options, IPlcLink link, IReadOnlyList<StartedLoop> loops, Archives archives, Histogram<double> cycleTime)
    {
        (Name, _options, Link, _archives, _cycleTime) = (name, options, link, archives, cycleTime);
        Loops = [.. loops.Select((loop, i) => new LiveLoop(loop, _tags, new LoopRecorder(loop, archives, (double)i / loops.Count)))];
        _groups = [.. Loops.GroupBy(loop => loop.Options.SamplePeriod).Select(group => (new Schedule(group.Key), group.ToArray()))];
        _fastest = Loops.Min(loop => loop.Options.SamplePeriod);
        _alarms = new PlcAlarms(name, _fastest);
        _running = options.RunningNode.Tag is { } counter ? new RunningWatch(_tags, counter, options.RunningTimeout, archives.Time) : null;
        _clock = options.SimulatorClock ? new SimulatorClock(_tags, link, archives.Journal, archives.Time) : new RealClock(_tags, options.Timeout, archives.Time);
        _guard = _clock is RealClock real ? new StallGuard(_tags, link, Loops, real) : null;
        _heartbeats = new HeartbeatReader(link, Loops, sparing: options.SimulatorClock);
        _tags.Watch(link, options.SimulatorClock ? TimeSpan.Zero : PublishingFor(_fastest));
    }

    public string Name { get; }

    public IPlcLink Link { get; }

    public IReadOnlyList<LiveLoop> Loops { get; }

    /// <summary>As of the last cycle.</summary>
    public LinkState State { get; private set; } = LinkState.Lost;

    public IReadOnlyList<AlarmKind> Alarms { get; private set; } = [];

    /// <summary>The stamp of the last finished cycle; null before the first.</summary>
    public DateTimeOffset? Time => Interlocked.Read(ref _stampTicks) is > 0 and var ticks ? new DateTimeOffset(ticks, TimeSpan.Zero) : null;

    /// <summary>How long the present cycle has been under way; zero between cycles. For a watchdog.</summary>
    public TimeSpan BusyFor => Interlocked.Read(ref _busySince) is > 0 and var since ? _archives.Time.GetElapsedTime(since) : TimeSpan.Zero;

    /// <summary>Half the sample period, so that every cycle finds values that are new since the last.</summary>
    public static TimeSpan PublishingFor(TimeSpan period) => TimeSpan.FromTicks(Math.Min(period.Ticks / 2, SlowestPublishing.Ticks));

    /// <summary>A cycle that has begun is finished, and the state is saved, before the session is closed.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using var hangUp = new CancellationTokenSource();
        var followed = _options.SimulatorClock ? null : _running;
        var linking = Task.WhenAll(Link.RunAsync(hangUp.Token), followed?.FollowAsync(hangUp.Token) ?? Task.CompletedTask, _guard?.WatchPermitsAsync(hangUp.Token) ?? Task.CompletedTask);
        try
        {
            var start = await _clock.StartAsync(stop);
            await (followed?.FirstCountAsync(stop) ?? Task.CompletedTask);
            foreach (var loop in Loops)
            {
                loop.Begin(start);
            }

            while (!stop.IsCancellationRequested)
            {
                await CycleAsync(await _clock.WaitAsync(_groups.Min(group => group.Schedule.Due), stop));
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Asked to stop between cycles.
        }
        finally
        {
            await SignOffAsync();
            await hangUp.CancelAsync();
            await linking;
        }

        foreach (var loop in Loops)
        {
            loop.Save();
        }
    }

    private async Task CycleAsync(Moment moment)
    {
        var began = _archives.Time.GetTimestamp();
        Interlocked.Exchange(ref _busySince, began);
        var (lateness, overran) = TakeDueLoops(moment);
        await _heartbeats.LookAsync(_due);
        var live = _guard is null ? moment.Live : await _guard.RefreshAsync(_due, moment.Now);
        State = !live ? LinkState.Lost : IsRunning(moment) ? LinkState.Up : LinkState.Stopped;
        foreach (var (loop, missed) in _due)
        {
            loop.Step(_tags, State, moment.Stamp, missed);
        }

        _guard?.Look();
        foreach (var (loop, _) in _due)
        {
            var first = _batch.Count;
            loop.Write(IsStale(loop), _batch);
            _guard?.SetDeadline(loop, _batch, first);
        }

        var results = await SendAsync();
        _guard?.Look();
        foreach (var (loop, _) in _due)
        {
            var first = _batch.Count;
            loop.Confirm(results, IsStale(loop), _batch);
            _guard?.SetDeadline(loop, _batch, first);
        }

        var sent = _guard?.Seen.Now ?? default;
        results = await SendAsync();
        _guard?.Look();
        _cycleTime.Record(((_options.SimulatorClock ? TimeSpan.Zero : lateness) + _archives.Time.GetElapsedTime(began)).TotalSeconds, KeyValuePair.Create<string, object?>("plc", Name));
        foreach (var (loop, _) in _due)
        {
            loop.Finish(results, moment.Stamp, IsStale(loop), _batch);
            if (_guard?.Seen is var (answered, connection) && loop.HeartbeatAccepted is { } accepted)
            {
                loop.Freshness.Beat(sent, accepted, answered, connection);
            }
        }

        await SendAsync();
        await _heartbeats.ReadBackFlagsAsync(_due);
        RaiseAlarms(moment, overran);
        Interlocked.Exchange(ref _stampTicks, moment.Stamp.UtcTicks);
        Interlocked.Exchange(ref _busySince, 0);
    }

    private async Task SignOffAsync()
    {
        // A cycle that has thrown may have left setpoints here.
        _batch.Clear();
        foreach (var loop in Loops)
        {
            loop.SignOff(_batch);
        }

        await SendAsync();
    }

    private (TimeSpan Lateness, bool Overran) TakeDueLoops(Moment moment)
    {
        var (lateness, overran) = (TimeSpan.Zero, false);
        _due.Clear();
        foreach (var (schedule, loops) in _groups)
        {
            if (schedule.Due <= moment.Now)
            {
                var missed = schedule.Take(moment.Now);
                (lateness, overran) = (TimeSpan.FromTicks(Math.Max(lateness.Ticks, (moment.Now - schedule.Taken).Ticks)), overran || missed > 0);
                foreach (var loop in loops)
                {
                    _due.Add((loop, missed));
                }
            }
        }

        return (lateness, overran);
    }

    /// <summary>Not cancelled by a stop: the link's own time-out bounds it, and a write cut short would be recorded as refused.</summary>
    private async ValueTask<WriteResult[]> SendAsync()
    {
        WriteResult[] results = [];

        // Without a link no loop writes a setpoint or a heartbeat, so none looks for a result.
        if (_batch.Count > 0 && State != LinkState.Lost)
        {
            results = await Link.WriteAsync(_batch, CancellationToken.None);
            _alarms.ObserveWrites(_batch, results);
        }

        _batch.Clear();
        return results;
    }

    private bool IsStale(LiveLoop loop) => _guard?.IsStale(loop) ?? false;

    private bool IsRunning(Moment moment) => _running is null || (_options.SimulatorClock ? _running.IsRunningAt(moment.Now, _fastest) : _running.IsRunning);

    private void RaiseAlarms(Moment moment, bool overran)
    {
        _alarms.ObserveLink(State, Link.Status);
        if (overran && State == LinkState.Up)
        {
            _alarms.ObserveOverrun();
        }

        _alarms.Advance(moment.Now - _previous);
        _previous = moment.Now;
        _archives.Events.Alarms(moment.Stamp, null, _alarms.Board);
        Alarms = _alarms.Board.Changes.Count > 0 || Alarms.Count > 0 ? [.. _alarms.Board.Active] : Alarms;
    }
}
