using System.Collections.Concurrent;
using Edge.Opc.Binary;
using Edge.Opc.Client.Connecting;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Subscribing;

/// <summary>The items of one server-side subscription. Each succeeds or fails by itself.</summary>
internal sealed class MonitoredItems(ClientSession session, PublishPump pump, TagTable table, uint subscriptionId, LinkEvents events) : IFeedSource
{
    private readonly Item?[] _items = new Item?[table.Nodes.Count];

    // A read can catch a pulse that the server's sampling misses, and whose end it then never reports.
    private readonly ConcurrentDictionary<int, TagValue> _onlyRead = new();
    private Task _creating = Task.CompletedTask;
    private int _refused;

    /// <summary>Creates each item that the server lacks, and creates anew each whose node has vanished or whose value it has never reported.</summary>
    public async Task MendAsync(SubscriptionFeed feed, GrantedIntervals granted, CancellationToken cancellation)
    {
        var broken = Enumerable.Range(0, _items.Length).Where(index => IsUnconfirmed(index) || IsBroken(index, granted)).ToArray();
        await session.Batches.CallAsync<uint, DeleteItemsResponse, StatusCode>(
            StandardNodes.MaxMonitoredItemsPerCall, [.. broken.Select(index => _items[index]!.Id)],
            batch => new DeleteItemsRequest(subscriptionId, batch), status => status, cancellation).ConfigureAwait(false);
        Array.ForEach(broken, index => _items[index] = null);

        // A mute item keeps its bad status, but no longer holds up the others' being live.
        feed.Amend(_ => table.Apply([.. broken.Select(index => new TagChange(index, table[index]))]));
        var created = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _creating = created.Task;
        var refusals = await CreateMissingAsync(cancellation).ConfigureAwait(false);
        created.SetResult();
        cancellation.ThrowIfCancellationRequested();
        session.ThrowIfEnded();
        var monitored = _items.OfType<Item>().ToList();
        feed.Amend(_ =>
        {
            table.Granted = granted with { Items = monitored.Count, Sampling = monitored.Select(item => item.Sampling).DefaultIfEmpty().Max() };
            table.Apply(refusals);
        });
        Report(refusals);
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
        TagChange[] changes = [.. monitored.Zip(values, (entry, value) => new TagChange(entry.Index, TagValue.Of(value)))];
        foreach (var (index, value) in changes.Where(change => change.Value != table[change.Index]))
        {
            _onlyRead[index] = value;
        }

        return changes;
    }

    private bool IsUnconfirmed(int index) => !_onlyRead.IsEmpty && _onlyRead.TryRemove(index, out var read) && _items[index] is not null && table[index] == read;

    private bool IsBroken(int index, GrantedIntervals granted) =>
        _items[index] is { } item && table[index].Status is var status
        && (status.Is(StatusCode.BadNodeIdUnknown) || status.Is(StatusCode.BadNodeIdInvalid) || status.Is(StatusCode.BadWaitingForInitialData))
        && session.Time.GetElapsedTime(item.Created) > session.Options.RetryInterval + (2 * (granted.Publishing + item.Sampling));

    private async Task<TagChange[]> CreateMissingAsync(CancellationToken cancellation)
    {
        var refusals = new List<TagChange>();
        var requests = new List<ItemRequest>();
        foreach (var index in Enumerable.Range(0, _items.Length).Where(index => _items[index] is null))
        {
            if (session.Namespaces.Resolve(table.Nodes[index]) is { } node)
            {
                requests.Add(new(new(node), MonitoringMode.Reporting, (uint)index + 1, table.Interval.TotalMilliseconds));
            }
            else
            {
                refusals.Add(new(index, TagValue.Bad(StatusCode.BadNodeIdUnknown)));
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
                refusals.Add(new(index, TagValue.Bad(result.Status)));
            }
            else
            {
                _items[index] = new(request.Item.Node, result.ItemId, SubscriptionKeeper.Interval(result.SamplingMs), session.Time.GetTimestamp());
            }
        }

        return [.. refusals];
    }

    private void Report(TagChange[] refusals)
    {
        const int Named = 10;
        if (refusals.Length > 0)
        {
            var names = refusals.Take(Named).Select(refusal => $"{table.Nodes[refusal.Index]} ({refusal.Value.Status})");
            events.Warn($"The server monitors {_items.Length - refusals.Length} of {_items.Length} tags. Refused, and retried: "
                + $"{string.Join(", ", names)}{(refusals.Length > Named ? $" and {refusals.Length - Named} more" : "")}.");
        }
        else if (_refused > 0)
        {
            events.Inform($"The server now monitors all {_items.Length} tags.");
        }

        _refused = refusals.Length;
    }

    private sealed record Item(NodeId Node, uint Id, TimeSpan Sampling, long Created);
}
