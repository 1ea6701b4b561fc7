using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Server;

/// <summary>One session's subscriptions, and the Publish requests that wait for them.</summary>
internal sealed class SubscriptionServices(OpcServer server)
{
    private const int NotificationBytes = 256 << 10;

    // In the order in which they are served: one that has published goes to the back.
    private readonly List<Subscription> _subscriptions = [];
    private readonly Queue<(Exchange Exchange, StatusCode[] Results)> _publishes = new();

    public IReadOnlyList<Subscription> All => _subscriptions;

    public bool HasPublishQueued => _publishes.Count > 0;

    public CreateSubscriptionResponse Create(CreateSubscriptionRequest request)
    {
        if (_subscriptions.Count >= Limits.SubscriptionsPerSession)
        {
            throw Operations.Refusal(StatusCode.BadTooManySubscriptions);
        }

        var subscription = new Subscription(server.NextId(), server, this) { Enabled = request.Enabled };
        subscription.Configure(request.IntervalMs, request.LifetimeCount, request.KeepAliveCount, request.MaxNotifications);
        _subscriptions.Add(subscription);
        return new(subscription.Id, subscription.Timing.IntervalMs, subscription.Timing.LifetimeCount, subscription.Timing.KeepAliveCount);
    }

    public ModifySubscriptionResponse Modify(ModifySubscriptionRequest request)
    {
        var subscription = Get(request.Id);
        subscription.Configure(request.IntervalMs, request.LifetimeCount, request.KeepAliveCount, request.MaxNotifications);
        return subscription.Timing;
    }

    public SetPublishingModeResponse SetMode(SetPublishingModeRequest request) => new(Each(request.Ids, subscription => subscription.Enabled = request.Enabled));

    public DeleteSubscriptionsResponse Delete(DeleteSubscriptionsRequest request) => new(Each(request.Ids, Remove));

    public CreateItemsResponse CreateItems(CreateItemsRequest request)
    {
        var subscription = Get(request.SubscriptionId);
        return Enum.IsDefined(request.Timestamps)
            ? new(Operations.Each(request.Items, Limits.NodesPerCall, item => CreateItem(subscription, item, request.Timestamps)))
            : throw Operations.Refusal(StatusCode.BadTimestampsToReturnInvalid);
    }

    public DeleteItemsResponse DeleteItems(DeleteItemsRequest request) => Get(request.SubscriptionId).Remove(request.ItemIds);

    public RepublishResponse Republish(RepublishRequest request) =>
        new(Get(request.SubscriptionId).Queue.Find(request.SequenceNumber) ?? throw Operations.Refusal(StatusCode.BadMessageNotAvailable));

    public void Publish(Exchange exchange, PublishRequest request)
    {
        if (_subscriptions.Count == 0 || request.Acknowledgements.Length > Limits.NodesPerCall)
        {
            throw Operations.Refusal(_subscriptions.Count == 0 ? StatusCode.BadNoSubscription : StatusCode.BadTooManyOperations);
        }

        _publishes.Enqueue((exchange, Array.ConvertAll(request.Acknowledgements, acknowledgement =>
            Find(acknowledgement.SubscriptionId) is not { } subscription ? StatusCode.BadSubscriptionIdInvalid
            : subscription.Queue.Acknowledge(acknowledgement.SequenceNumber) ? StatusCode.Good
            : StatusCode.BadSequenceNumberUnknown)));
        if (_publishes.Count > Limits.QueuedPublishes)
        {
            _publishes.Dequeue().Exchange.Fail(StatusCode.BadTooManyPublishRequests);
        }

        Serve();
    }

    /// <summary>Answers waiting requests for as long as a subscription has something due.</summary>
    public void Serve()
    {
        while (!server.Frozen && HasPublishQueued && _subscriptions.Find(subscription => subscription.IsDue) is { } due)
        {
            var (exchange, results) = _publishes.Dequeue();
            var message = due.Take(Math.Min(NotificationBytes, exchange.Connection.Channel.MaxBodyBytes - 1024));
            exchange.Reply(new PublishResponse(due.Id, due.Queue.Available, More: !due.Queue.IsEmpty && !due.HasExpired, message, results));
            if (due.HasExpired)
            {
                Remove(due);
            }
            else
            {
                _subscriptions.Remove(due);
                _subscriptions.Add(due);
            }
        }
    }

    public void FailPublishes(StatusCode status)
    {
        while (_publishes.TryDequeue(out var publish))
        {
            publish.Exchange.Fail(status);
        }
    }

    public void Close()
    {
        FailPublishes(StatusCode.BadSessionClosed);
        _subscriptions.ForEach(subscription => subscription.Dispose());
        _subscriptions.Clear();
    }

    private static bool IsSupported(ExtensionObject filter) => filter.Encoding == default || filter.As<DataChangeFilter>() is { Trigger: 1 or 2, DeadbandType: 0 };

    private ItemResult CreateItem(Subscription subscription, ItemRequest request, Timestamps timestamps) =>
        server.Space.Find(request.Item.Node) is not { } node ? new(StatusCode.BadNodeIdUnknown)
        : node.Read(request.Item.Attribute, timestamps, default).Status == StatusCode.BadAttributeIdInvalid ? new(StatusCode.BadAttributeIdInvalid)
        : !string.IsNullOrEmpty(request.Item.IndexRange) ? new(StatusCode.BadIndexRangeInvalid)
        : !Enum.IsDefined(request.Mode) ? new(StatusCode.BadMonitoringModeInvalid)
        : !IsSupported(request.Filter) ? new(StatusCode.BadMonitoredItemFilterUnsupported)
        : server.MonitoredItems >= server.MaxMonitoredItems ? new(StatusCode.BadTooManyMonitoredItems)
        : subscription.Add(node, request, timestamps);

    private void Remove(Subscription subscription)
    {
        subscription.Dispose();
        _subscriptions.Remove(subscription);
        if (_subscriptions.Count == 0)
        {
            FailPublishes(StatusCode.BadNoSubscription);
        }
    }

    private StatusCode[] Each(uint[] ids, Action<Subscription> change) => Operations.Each(ids, Limits.NodesPerCall, id =>
    {
        if (Find(id) is not { } subscription)
        {
            return StatusCode.BadSubscriptionIdInvalid;
        }

        change(subscription);
        return StatusCode.Good;
    });

    private Subscription? Find(uint id) => _subscriptions.Find(subscription => subscription.Id == id);

    private Subscription Get(uint id) => Find(id) is { HasExpired: false } subscription ? subscription : throw Operations.Refusal(StatusCode.BadSubscriptionIdInvalid);
}
