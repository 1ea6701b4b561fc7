using System.Collections.Concurrent;
using Edge.Opc.Binary;
using Edge.Opc.Client.Connecting;
using Edge.Opc.Client.Tags;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Subscribing;

/// <summary>The items of one server-side subscription. Each succeeds or fails by itself, and one that finds no room is read instead.</summary>
internal sealed class MonitoredItems(ClientSession session, PublishPump pump, TagReader reader, TagTable table, uint subscriptionId, LinkEvents events) : IFeedSource
{
    /// <summary>Refusals that are about the node, so that reading it would fail too.</summary>
    private static readonly StatusCode[] OfTheNode =
    [
        StatusCode.BadNodeIdUnknown, StatusCode.BadNodeIdInvalid, StatusCode.BadAttributeIdInvalid, StatusCode.BadNotReadable,
        StatusCode.BadUserAccessDenied, StatusCode.BadConfigurationError,
    ];

    private readonly Item?[] _items = new Item?[table.Nodes.Count];

    // A read can catch a pulse that the server's sampling misses, and whose end it then never reports.
    private readonly ConcurrentDictionary<int, TagValue> _onlyRead = new();
    private Task _creating = Task.CompletedTask;
    private int _refused, _layouts;

    /// <summary>True when the server took the subscription, but has no service to put items in it.</summary>
    public bool AreUnsupported { get; private set; }

    /// <summary>Creates each item that the server lacks, and creates anew each whose node has vanished, whose value it has never reported, or whose layout has changed.</summary>
    public async Task MendAsync(SubscriptionFeed feed, GrantedIntervals granted, CancellationToken cancellation)
    {
        var layouts = await reader.RelearnAsync([.. table.Map.Structures.SelectMany(table.Map.SlotsOf).Select(slot => table.Nodes[slot])], cancellation).ConfigureAwait(false);
        var relaid = table.Map.Structures.Where(index => layouts != _layouts && _items[index] is not null);
        var broken = table.Map.Items.Where(index => IsUnconfirmed(index) || IsBroken(index, granted)).Union(relaid).ToArray();
        _layouts = layouts;
        await session.Batches.CallAsync<uint, DeleteItemsResponse, StatusCode>(
            StandardNodes.MaxMonitoredItemsPerCall, [.. broken.Select(index => _items[index]!.Id)],
            batch => new DeleteItemsRequest(subscriptionId, batch), status => status, cancellation).ConfigureAwait(false);
        Array.ForEach(broken, index => _items[index] = null);

        // A mute item keeps its bad status, but no longer holds up the others' being live.
        feed.Amend(_ => table.Apply([.. broken.SelectMany(table.Map.SlotsOf).Select(slot => new TagChange(slot, table[slot]))]));
        var created = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _creating = created.Task;
        var refusals = await CreateMissingAsync(cancellation).ConfigureAwait(false);
        created.SetResult();
        cancellation.ThrowIfCancellationRequested();
        session.ThrowIfEnded();
        var monitored = _items.OfType<Item>().ToList();
        var counted = granted with { Items = table.Nodes.Count - refusals.Length, Sampling = monitored.Select(item => item.Sampling).DefaultIfEmpty().Max() };
        AreUnsupported = monitored.Count == 0 && refusals.Any(refusal => refusal.Value.Status.Is(StatusCode.BadServiceUnsupported) || refusal.Value.Status.Is(StatusCode.BadNotImplemented));
        if (AreUnsupported)
        {
            feed.End(StatusCode.BadWaitingForInitialData, "The server monitors no items.");
            return;
        }

        var failures = Array.FindAll(refusals, refusal => IsOfTheNode(refusal.Value.Status));
        var polled = refusals.Length - failures.Length;
        feed.Amend(_ =>
        {
            Array.ForEach(refusals, refusal => table.Polled[refusal.Index] = !IsOfTheNode(refusal.Value.Status));
            table.Apply(failures, counted with { PolledItems = polled });
        });
        Report(refusals, polled);
    }

    /// <summary>Reads the items that the server would not monitor. Not to be called at the same time as <see cref="MendAsync"/>.</summary>
    /// <returns>Whether there are any.</returns>
    public async Task<bool> PollAsync(SubscriptionFeed feed, CancellationToken cancellation)
    {
        var wanted = table.Map.Items.Where(item => table.Polled[item])
            .SelectMany(table.Map.SlotsOf, (item, slot) => (Item: item, Slot: slot)).ToList();
        if (wanted.Count == 0)
        {
            return false;
        }

        var values = await reader.ReadAsync(wanted.ConvertAll(tag => table.Nodes[tag.Slot]), anew: false, cancellation).ConfigureAwait(false);

        // A report that came meanwhile may be newer than the reading, and would not come again.
        feed.Amend(_ => table.Apply(
        [
            .. from tag in wanted.Index()
               where table.Polled[tag.Item.Item]
               select new TagChange(tag.Item.Slot, values[tag.Index]),
        ]));
        return true;
    }

    public void Acknowledge(uint number) => pump.Acknowledge(subscriptionId, number);

    public async Task<NotificationMessage?> RepublishAsync(uint number)
    {
        pump.ReplaceLostRequest();
        try
        {
            return (await session.CallAsync(new RepublishRequest(subscriptionId, number), CancellationToken.None).ConfigureAwait(false)).Message;
        }
        catch (OpcException)
        {
            return null;
        }
    }

    public async Task<TagChange[]> RefreshAsync()
    {
        events.Gap();

        // The lost message may have held the first values of items whose creation we have yet to hear of.
        await _creating.ConfigureAwait(false);
        var monitored = _items.Index().Where(entry => entry.Item is not null).ToArray();
        var values = await session.Batches.CallAsync<ReadValueId, ReadResponse, DataValue>(
            StandardNodes.MaxNodesPerRead, [.. monitored.Select(entry => new ReadValueId(entry.Item!.Node))], batch => new ReadRequest(0, Timestamps.Neither, batch),
            status => throw new OpcException(status, $"A message was lost, and reading the values instead failed with {status}."), CancellationToken.None).ConfigureAwait(false);
        TagChange[] changes = [.. monitored.Zip(values, (entry, value) => table.Map.Changes(entry.Index, value, reader.Picker)).SelectMany(some => some)];
        foreach (var (index, value) in changes.Where(change => change.Value != table[change.Index]))
        {
            _onlyRead[index] = value;
        }

        return changes;
    }

    private static bool IsOfTheNode(StatusCode refusal) => Array.Exists(OfTheNode, refusal.Is);

    private bool IsUnconfirmed(int index) =>
        !_onlyRead.IsEmpty && Array.FindAll(table.Map.SlotsOf(index), slot => _onlyRead.TryRemove(slot, out var read) && table[slot] == read).Length > 0 && _items[index] is not null;

    private bool IsBroken(int index, GrantedIntervals granted)
    {
        var (item, status) = (_items[index], table[index].Status);
        var vanished = status.Is(StatusCode.BadNodeIdUnknown) || status.Is(StatusCode.BadNodeIdInvalid);
        if (item is not null && vanished)
        {
            session.Names.Doubt(table.Nodes[index]);
        }

        return item is not null && (session.Names.Refusal(table.Nodes[index]) is not null || ((vanished || status.Is(StatusCode.BadWaitingForInitialData))
            && session.Time.GetElapsedTime(item.Created) > session.Options.RetryInterval + (2 * (granted.Publishing + item.Sampling))));
    }

    private async Task<TagChange[]> CreateMissingAsync(CancellationToken cancellation)
    {
        var refusals = new List<TagChange>();
        var requests = new List<ItemRequest>();
        foreach (var index in table.Map.Items.Where(index => _items[index] is null))
        {
            if (session.Resolve(table.Nodes[index]) is { } node)
            {
                requests.Add(new(new(node), MonitoringMode.Reporting, (uint)index + 1, table.Interval.TotalMilliseconds));
            }
            else
            {
                refusals.AddRange(table.Map.Failures(index, session.Refusal(table.Nodes[index])));
            }
        }

        var results = await session.Batches.CallAsync<ItemRequest, CreateItemsResponse, ItemResult>(
            StandardNodes.MaxMonitoredItemsPerCall, [.. requests], batch => new CreateItemsRequest(subscriptionId, Timestamps.Source, batch),
            status => new(status), cancellation).ConfigureAwait(false);
        foreach (var (request, result) in requests.Zip(results))
        {
            var index = (int)request.ClientHandle - 1;
            if (result.Status.IsBad)
            {
                refusals.AddRange(table.Map.Failures(index, result.Status));
            }
            else
            {
                _items[index] = new(request.Item.Node, result.ItemId, SubscriptionKeeper.Interval(result.SamplingMs), session.Time.GetTimestamp());
            }
        }

        return [.. refusals];
    }

    private void Report(TagChange[] refusals, int polled)
    {
        const int Named = 10;
        if (refusals.Length > 0)
        {
            var names = refusals.Take(Named).Select(refusal => $"{table.Nodes[refusal.Index]} ({refusal.Value.Status})");
            events.Warn($"The server monitors {_items.Length - refusals.Length} of {_items.Length} tags. Refused, and retried: "
                + $"{string.Join(", ", names)}{(refusals.Length > Named ? $" and {refusals.Length - Named} more" : "")}."
                + (polled > 0 ? $" Edge reads {polled} of them at intervals instead." : ""));
        }
        else if (_refused > 0)
        {
            events.Inform($"The server now monitors all {_items.Length} tags.");
        }

        _refused = refusals.Length;
    }

    private sealed record Item(NodeId Node, uint Id, TimeSpan Sampling, long Created);
}
