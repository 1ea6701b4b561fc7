using Edge.Opc.Client.Connecting;
using Edge.Opc.Client.Tags;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Subscribing;

/// <summary>Keeps one table fed for as long as a session lasts, building its subscription anew whenever that is lost, and reading while none can be had.</summary>
internal sealed class SubscriptionKeeper(ClientSession session, PublishPump pump, TagReader reader, TagTable table, LinkEvents events)
{
    private const uint NotificationsPerPublish = 10_000;
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(1), RebuildPause = TimeSpan.FromMilliseconds(250);

    /// <summary>What the fastest interval is taken for when keep-alives are counted.</summary>
    private static readonly TimeSpan Fastest = TimeSpan.FromMilliseconds(100);

    private bool _itemsAreUnsupported;

    /// <summary>A server's figure in milliseconds, whatever it is, as a span of at most a day.</summary>
    public static TimeSpan Interval(double milliseconds) => TimeSpan.FromMilliseconds(milliseconds > 0 ? Math.Min(milliseconds, 86_400_000) : 0);

    /// <summary>Ends by cancellation, leaving the table bad.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                var created = await SubscribeOrPollAsync(cancellation).ConfigureAwait(false);
                var cause = await FeedAsync(await ShortenKeepAliveAsync(created, cancellation).ConfigureAwait(false), cancellation).ConfigureAwait(false);
                session.ThrowIfEnded();
                if (!_itemsAreUnsupported)
                {
                    events.Warn($"A subscription was lost and is being rebuilt. {cause.Message}");
                }

                await DeleteAsync(created.Id, cancellation).ConfigureAwait(false);
                await Task.Delay(RebuildPause, session.Time, cancellation).ConfigureAwait(false);
            }
        }
        finally
        {
            table.Invalidate(StatusCode.BadNotConnected);
        }
    }

    private async Task<CreateSubscriptionResponse> SubscribeOrPollAsync(CancellationToken cancellation)
    {
        var refusal = "The server has no service to monitor items.";
        try
        {
            if (!_itemsAreUnsupported)
            {
                return await SubscribeAsync(cancellation).ConfigureAwait(false);
            }
        }
        catch (OpcException e)
        {
            session.ThrowIfEnded();
            refusal = e.Message;
        }

        events.Warn($"{refusal} No subscription can be had, so the tags are read at intervals instead.");
        var asking = KeepAskingAsync(cancellation);
        await new TagPoller(session, reader, table).RunUntilAsync(asking, cancellation).ConfigureAwait(false);
        var created = await asking.ConfigureAwait(false);
        events.Inform("The server now grants a subscription.");
        return created;
    }

    private async Task<CreateSubscriptionResponse> KeepAskingAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await Task.Delay(_itemsAreUnsupported ? Timeout.InfiniteTimeSpan : session.Options.RetryInterval, session.Time, cancellation).ConfigureAwait(false);
            try
            {
                return await SubscribeAsync(cancellation).ConfigureAwait(false);
            }
            catch (OpcException)
            {
                // Still none. If the session has ended, the reading finds out.
            }
        }
    }

    private Task<CreateSubscriptionResponse> SubscribeAsync(CancellationToken cancellation)
    {
        var (lifetime, keepAlive) = CountsFor(table.Interval);
        return session.CallAsync(new CreateSubscriptionRequest(table.Interval.TotalMilliseconds, lifetime, keepAlive, NotificationsPerPublish, Enabled: true, Priority: 0), cancellation);
    }

    private (uint Lifetime, uint KeepAlive) CountsFor(TimeSpan interval)
    {
        var tick = interval > TimeSpan.Zero ? interval : Fastest;
        var keepAlive = (uint)Math.Ceiling(KeepAlive / tick);
        return (Math.Max(3 * (keepAlive + 1), (uint)Math.Ceiling(session.Options.SessionTimeout / tick)), keepAlive);
    }

    /// <summary>A count chosen for a short interval would, at a much longer one, hide a dead subscription for too long.</summary>
    private async Task<CreateSubscriptionResponse> ShortenKeepAliveAsync(CreateSubscriptionResponse created, CancellationToken cancellation)
    {
        var (lifetime, keepAlive) = CountsFor(Interval(created.IntervalMs));
        if (created.KeepAliveCount <= 2 * keepAlive)
        {
            return created;
        }

        try
        {
            var revised = await session.CallAsync(
                new ModifySubscriptionRequest(created.Id, created.IntervalMs, lifetime, keepAlive, NotificationsPerPublish, Priority: 0), cancellation).ConfigureAwait(false);
            return new(created.Id, revised.IntervalMs, revised.LifetimeCount, revised.KeepAliveCount);
        }
        catch (OpcException)
        {
            // Not every server has the service. What it granted first still holds.
            session.ThrowIfEnded();
            return created;
        }
    }

    private async Task<OpcException> FeedAsync(CreateSubscriptionResponse created, CancellationToken cancellation)
    {
        // Servers count the keep-alive from the end of an interval, some from the one after: hence two more.
        var publishing = Interval(created.IntervalMs);
        var silence = Interval((publishing > TimeSpan.Zero ? publishing : Fastest).TotalMilliseconds * (created.KeepAliveCount + 2.0));
        var granted = new GrantedIntervals(table.Interval, publishing, TimeSpan.Zero, silence + session.Options.RequestTimeout, 0);
        var items = new MonitoredItems(session, pump, reader, table, created.Id, events);
        table.Await(granted);
        var feed = new SubscriptionFeed(table, items, granted.StaleAfter, session.Time, reader.Picker);
        try
        {
            pump.Add(created.Id, feed);
            while (!feed.Ended.IsCompleted)
            {
                await items.MendAsync(feed, granted, cancellation).ConfigureAwait(false);
                await PollUntilRetryAsync(items, feed, cancellation).ConfigureAwait(false);
            }

            _itemsAreUnsupported = items.AreUnsupported;
            return await feed.Ended.ConfigureAwait(false);
        }
        finally
        {
            feed.End(StatusCode.BadNotConnected, "The session has ended.");
            pump.Remove(created.Id);
        }
    }

    /// <summary>Passes a retry interval, and meanwhile reads the items that the subscription has no room for.</summary>
    private async Task PollUntilRetryAsync(MonitoredItems items, SubscriptionFeed feed, CancellationToken cancellation)
    {
        var began = session.Time.GetTimestamp();
        bool polls;
        do
        {
            polls = await items.PollAsync(feed, cancellation).ConfigureAwait(false);
            var pause = polls ? TagPoller.IntervalOf(table) : session.Options.RetryInterval;
            await ((Task)feed.Ended).WaitAsync(pause, session.Time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }
        while (polls && session.Time.GetElapsedTime(began) < session.Options.RetryInterval);
    }

    private async Task DeleteAsync(uint id, CancellationToken cancellation) => await session.Batches.CallAsync<uint, DeleteSubscriptionsResponse, StatusCode>(
        StandardNodes.MaxMonitoredItemsPerCall, [id], ids => new DeleteSubscriptionsRequest(ids), status => status, cancellation).ConfigureAwait(false);
}
