using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Server;

/// <summary>Its queue holds one value: the latest.</summary>
internal sealed class MonitoredItem(Subscription subscription, Node node, ItemRequest request, Timestamps timestamps)
{
    private readonly uint _handle = request.ClientHandle;
    private readonly AttributeId _attribute = request.Item.Attribute;

    public Subscription Subscription { get; } = subscription;

    public Node Node { get; } = node;

    public bool Changed { get; set; }

    public ItemNotification Sample(UaTime now) => new(_handle, Node.Read(_attribute, timestamps, now));
}

/// <summary>Collects changes and says when a message is due. With an interval of 0 that is at the end of every batch.</summary>
internal sealed class Subscription(uint id, OpcServer server, SubscriptionServices owner) : IDisposable
{
    private const double ShortestIntervalMs = 10, LongestIntervalMs = 3_600_000;

    /// <summary>What keep-alive and lifetime are counted in when the interval is 0.</summary>
    private const double ImmediateTickMs = 100;

    private readonly Dictionary<uint, MonitoredItem> _items = [];
    private readonly List<MonitoredItem> _changed = [];
    private ITimer? _timer;
    private uint _lastItemId, _quietTicks = uint.MaxValue - 1, _unservedTicks;

    public uint Id { get; } = id;

    public ModifySubscriptionResponse Timing { get; private set; } = new(0, 0, 0);

    public NotificationQueue Queue { get; } = new();

    public bool Enabled { get; set; }

    public bool IsDue { get; private set; }

    /// <summary>No Publish came within its lifetime. It remains only to say so.</summary>
    public bool HasExpired { get; private set; }

    public int ItemCount => _items.Count;

    private bool HasChanges => Enabled && _changed.Count > 0;

    public void Configure(double intervalMs, uint lifetimeCount, uint keepAliveCount, uint maxNotifications)
    {
        intervalMs = intervalMs > 0 ? Math.Clamp(intervalMs, ShortestIntervalMs, LongestIntervalMs) : 0;
        var tick = TimeSpan.FromMilliseconds(intervalMs > 0 ? intervalMs : ImmediateTickMs);
        keepAliveCount = Math.Clamp(keepAliveCount, 1, 100_000);
        Timing = new(intervalMs, Math.Max(lifetimeCount, 3 * keepAliveCount), keepAliveCount);
        Queue.MaxNotifications = maxNotifications;
        _timer?.Dispose();
        _timer = server.Time.CreateTimer(_ => Tick(), null, tick, tick);
    }

    public ItemResult Add(Node node, ItemRequest request, Timestamps timestamps)
    {
        var item = _items[++_lastItemId] = new(this, node, request, timestamps);
        server.MonitoredItems++;
        if (request.Mode == MonitoringMode.Reporting)
        {
            (node.Watchers ??= []).Add(item);
            MarkChanged(item);
        }

        return new(StatusCode.Good, _lastItemId, request.SamplingMs >= 0 ? request.SamplingMs : Timing.IntervalMs, QueueSize: 1);
    }

    public DeleteItemsResponse Remove(uint[] itemIds)
    {
        var results = Operations.Each(itemIds, Limits.NodesPerCall, itemId => Remove(itemId) ? StatusCode.Good : StatusCode.BadMonitoredItemIdInvalid);
        _changed.RemoveAll(item => !item.Changed);
        return new(results);
    }

    public void MarkChanged(MonitoredItem item)
    {
        if (item.Changed)
        {
            return;
        }

        item.Changed = true;
        _changed.Add(item);
        if (_changed.Count == 1 && Timing.IntervalMs == 0)
        {
            server.Space.PublishAtEndOfBatch(this);
        }
    }

    public void PublishNow()
    {
        IsDue |= HasChanges;
        owner.Serve();
    }

    /// <summary>Takes the next message. All changes are sampled at once, so the messages up to the last of More show one instant.</summary>
    public NotificationMessage Take(int maxBytes)
    {
        var now = server.Space.Now;
        if (HasExpired)
        {
            return Queue.Announce(StatusCode.BadTimeout, now);
        }

        if (Queue.IsEmpty && Enabled)
        {
            foreach (var item in _changed)
            {
                item.Changed = false;
                Queue.Add(item.Sample(now));
            }

            _changed.Clear();
        }

        var message = Queue.Take(maxBytes, now);
        (_quietTicks, _unservedTicks) = (0, 0);
        IsDue = !Queue.IsEmpty || (HasChanges && Timing.IntervalMs == 0);
        return message;
    }

    public void Dispose()
    {
        _timer?.Dispose();
        _timer = null;
        _changed.Clear();
        foreach (var itemId in _items.Keys)
        {
            Remove(itemId);
        }
    }

    private bool Remove(uint itemId)
    {
        if (!_items.Remove(itemId, out var item))
        {
            return false;
        }

        item.Changed = false;
        item.Node.Watchers?.Remove(item);
        server.MonitoredItems--;
        return true;
    }

    private void Tick()
    {
        using var batch = server.Batch();
        if (_timer is null || server.Frozen)
        {
            return;
        }

        _unservedTicks = owner.HasPublishQueued ? 0 : _unservedTicks + 1;
        if (_unservedTicks >= Timing.LifetimeCount)
        {
            HasExpired = true;
            Dispose();
        }

        IsDue = IsDue || HasExpired || HasChanges || ++_quietTicks >= Timing.KeepAliveCount;
        owner.Serve();
    }
}
