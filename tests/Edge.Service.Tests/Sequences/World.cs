using Edge.Opc;
using Edge.Opc.Client;

namespace Edge.Service.Tests.Sequences;

/// <summary>A link's side of the world, which is told when the PLC's values are due.</summary>
internal interface IPublisher
{
    void Publish();
}

/// <summary>
/// The time, the network and the PLC of one sequence, all on the worker's own thread, so that a seed always plays the same.
/// Time passes when the worker sleeps, sends a request, or is stalled, which can be at any look at the clock and in any request.
/// </summary>
/// <param name="careful">A PLC that is not careful is spared the heartbeats that are delayed after Edge's last look at the clock: no sender can help those.</param>
internal sealed class World(JudgingPlc[] plcs, bool careful, Random random) : TimeProvider
{
    public static readonly DateTimeOffset Origin = new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);

    private const int TicksAPeriod = 8;

    private readonly TimeSpan _period = plcs.Min(plc => plc.Period);
    private readonly TimeSpan _slowest = plcs.Max(plc => plc.Period);
    private readonly double _trouble = 0.02 + (0.2 * random.NextDouble());
    private readonly PriorityQueue<Action, TimeSpan> _planned = new();
    private long _ticks;
    private TimeSpan _deafUntil;
    private TimeSpan _blockedUntil;
    private TimeSpan _smoothUntil;
    private TimeSpan _roughUntil;

    public TimeSpan Now { get; private set; }

    public Random Random => random;

    public IPublisher Link { get; set; }

    public bool LinkUp { get; private set; } = true;

    public int Connections { get; private set; } = 1;

    /// <summary>No new fault begins.</summary>
    public bool Calm { get; set; }

    public int Stalls { get; private set; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <summary>Nothing delays Edge around a blip of the permit. One that falls wholly within a stall leaves no trace that it could read.</summary>
    private bool MayDelay => Now >= _smoothUntil;

    public bool Happens(double weight) => !Calm && random.NextDouble() < weight * _trouble;

    public void At(TimeSpan time, Action action) => _planned.Enqueue(action, time);

    public bool IsHeartbeat(NodeAddress node) => Array.Exists(plcs, plc => plc.HeartbeatNode.Equals(node));

    public Func<TagValue> Reader(NodeAddress node) => plcs.Select(plc => plc.Reader(node)).FirstOrDefault(reader => reader is not null) ?? (() => new(0, true, StatusCode.Good));

    public void Write(IEnumerable<TagWrite> writes)
    {
        Scan();
        foreach (var write in writes)
        {
            Array.ForEach(plcs, plc => plc.Write(write.Node, write.Value));
        }

        Scan();
    }

    /// <summary>Requests keep their order, as on one connection. One may be lost, come late, or lose its answer.</summary>
    public StatusCode Request(TimeSpan timeout, bool heartbeat, Action arrive)
    {
        if (!LinkUp)
        {
            return StatusCode.BadNotConnected;
        }

        var (connection, lost) = (Connections, MayDelay && Happens(0.1));
        var delay = MayDelay && (careful || !heartbeat) && Happens(0.15) ? Length(6) : _period * (0.02 * random.NextDouble());
        delay = careful || delay < timeout ? delay : timeout * 0.99;
        var arrives = _blockedUntil = (Now > _blockedUntil ? Now : _blockedUntil) + delay + TimeSpan.FromTicks(1);
        var answered = false;
        At(arrives, () =>
        {
            if (!lost && LinkUp && connection == Connections)
            {
                arrive();
                answered = true;
            }
        });
        Pass(arrives - Now > timeout ? timeout : arrives - Now);
        MaybeStall();
        return answered && !Happens(0.05) ? StatusCode.Good : StatusCode.BadTimeout;
    }

    /// <summary>Edge has ended, and its connection with it.</summary>
    public void HangUp()
    {
        (Link, _blockedUntil) = (null, Now);
        Connections++;
    }

    public void Pass(TimeSpan span)
    {
        var end = Now + span;
        while (true)
        {
            var tick = _period * (_ticks + 1) / TicksAPeriod;
            if (_planned.TryPeek(out var action, out var due) && due <= tick && due <= end)
            {
                Now = due > Now ? due : Now;
                _planned.Dequeue();
                action();
            }
            else if (tick <= end)
            {
                Now = tick;
                Tick();
            }
            else
            {
                Now = end;
                return;
            }
        }
    }

    public override DateTimeOffset GetUtcNow() => Origin + Now;

    public override long GetTimestamp()
    {
        MaybeStall();
        var seen = Now.Ticks + 1;
        if (careful)
        {
            MaybeStall();
        }

        return seen;
    }

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        // A time-out never comes, since nothing here hangs. A sleep is over at once.
        if (state is not CancellationTokenSource)
        {
            Pass(dueTime);
            callback(state);
        }

        return new SpentTimer();
    }

    private TimeSpan Length(double periods) => _slowest * (periods * random.NextDouble());

    private void Scan() => Array.ForEach(plcs, plc => plc.Scan(Now));

    /// <summary>The subscription stays as it was through a stall, and for a moment after it.</summary>
    private void MaybeStall()
    {
        if (Link is not null && MayDelay && Happens(0.04))
        {
            var length = Length(random.Next(2) == 0 ? 4 : 10);
            (_deafUntil, Stalls) = (Now + length + (_period * (0.4 * random.NextDouble())), Stalls + 1);
            Pass(length);
        }
    }

    private void Tick()
    {
        if (++_ticks % TicksAPeriod == 0)
        {
            Disturb(plcs[random.Next(plcs.Length)]);
        }

        Scan();
        if (_ticks % 2 == 0 && Now >= _deafUntil)
        {
            Link?.Publish();
        }
    }

    private void Disturb(JudgingPlc plc)
    {
        var soon = Now + (_period * random.NextDouble());
        void For(TimeSpan length, Action<bool> set)
        {
            At(soon, () => set(true));
            At(soon + length, () => set(false));
        }

        if (Happens(0.3))
        {
            At(soon, plc.MoveLocalSetpoints);
        }

        if (Now >= _roughUntil && Happens(0.3))
        {
            var blip = random.Next(2) == 0 && Now > _deafUntil + _slowest && Now > _blockedUntil;
            var length = blip ? _period * (0.3 + random.NextDouble()) : (4 * _slowest) + Length(4);
            (_roughUntil, _smoothUntil) = (soon + length, blip ? soon + length + (2 * _slowest) : _smoothUntil);
            For(length, gone => plc.Permit = !gone);
        }

        if (LinkUp && Happens(0.1))
        {
            var restarts = random.Next(2) == 0;
            LinkUp = false;
            At(Now + Length(random.Next(2) == 0 ? 0.5 : 5), () =>
            {
                Array.ForEach(restarts ? plcs : [], one => one.Restart());
                (LinkUp, Connections, _blockedUntil) = (true, Connections + 1, Now);
            });
        }

        Action<bool>[] others = [on => plc.Hold = on, on => plc.Wash = on, on => plc.ProbeFails = on];
        if (Happens(0.3))
        {
            var which = random.Next(others.Length);
            For(Length(which == 2 ? 16 : 5), others[which]);
        }
    }

    private sealed class SpentTimer : ITimer
    {
        public bool Change(TimeSpan dueTime, TimeSpan period) => false;

        public void Dispose()
        {
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
