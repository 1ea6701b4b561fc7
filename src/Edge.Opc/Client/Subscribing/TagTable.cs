namespace Edge.Opc.Client.Subscribing;

internal readonly record struct TagChange(int Index, TagValue Value);

/// <summary>What the caller reads. It outlives sessions, and the server-side subscriptions that feed it.</summary>
internal sealed class TagTable : ITagSubscription
{
    private readonly Lock _gate = new();
    private readonly TagValue[] _values;
    private readonly bool[] _heard;
    private int _unheard;
    private bool _counting;
    private long _version;
    private TaskCompletionSource? _changed;

    public TagTable(IReadOnlyList<NodeAddress> nodes, TimeSpan interval)
    {
        (Nodes, Interval, _values, _heard) = ([.. nodes], interval, new TagValue[nodes.Count], new bool[nodes.Count]);
        Map = new(Nodes);
        Polled = new bool[nodes.Count];
        Invalidate(StatusCode.BadNotConnected);
    }

    public IReadOnlyList<NodeAddress> Nodes { get; }

    public TimeSpan Interval { get; }

    public ItemMap Map { get; }

    /// <summary>By item: the server would not monitor it, so it is read at intervals until a subscription reports it.</summary>
    public bool[] Polled { get; }

    public long Version => Interlocked.Read(ref _version);

    public bool IsLive { get; private set; }

    public GrantedIntervals? Granted { get; private set; }

    public TagValue this[int index]
    {
        get
        {
            lock (_gate)
            {
                return _values[index];
            }
        }
    }

    public long CopyTo(Span<TagValue> destination)
    {
        lock (_gate)
        {
            _values.CopyTo(destination);
            return _version;
        }
    }

    public bool Any(Predicate<TagValue> match)
    {
        lock (_gate)
        {
            return Array.Exists(_values, match);
        }
    }

    public Task WaitForChangeAsync(long version, CancellationToken cancellation)
    {
        lock (_gate)
        {
            return _version != version ? Task.CompletedTask : (_changed ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task.WaitAsync(cancellation);
        }
    }

    public async Task WaitUntilLiveAsync(CancellationToken cancellation)
    {
        for (var version = Version; !IsLive; version = Version)
        {
            await WaitForChangeAsync(version, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Values can come before the answer that counts the items. The table is not live until <see cref="Apply"/> has been given that count.</summary>
    public void Await(GrantedIntervals granted)
    {
        lock (_gate)
        {
            Invalidate(StatusCode.BadWaitingForInitialData);
            (Granted, _counting) = (granted, true);
        }
    }

    public void Apply(ReadOnlySpan<TagChange> changes, GrantedIntervals? granted = null)
    {
        lock (_gate)
        {
            (Granted, _counting) = (granted ?? Granted, _counting && granted is null);
            var changed = false;
            foreach (var (index, value) in changes)
            {
                changed |= _values[index] != value;
                _unheard -= _heard[index] ? 0 : 1;
                (_values[index], _heard[index]) = (value, true);
            }

            if (changed || IsLive != (_unheard == 0 && !_counting))
            {
                IsLive = _unheard == 0 && !_counting;
                Announce();
            }
        }
    }

    public void Invalidate(StatusCode status)
    {
        lock (_gate)
        {
            Array.Fill(_values, TagValue.Bad(status));
            Array.Clear(_heard);
            Array.Clear(Polled);
            (_unheard, IsLive, Granted) = (_values.Length, false, null);
            Announce();
        }
    }

    private void Announce()
    {
        Interlocked.Increment(ref _version);
        _changed?.SetResult();
        _changed = null;
    }
}
