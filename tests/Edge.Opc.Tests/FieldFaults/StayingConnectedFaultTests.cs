using Edge.Opc.Binary;
using Edge.Opc.Client;
using Edge.Opc.Server;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Opc.Tests.FieldFaults;

public class StayingConnectedFaultTests
{
    [Fact]
    public async Task Keys_are_renewed_by_the_revised_lifetime_on_the_same_channel()
    {
        await using var rig = new Rig((_, server) => server with { MaxTokenLifetime = TimeSpan.FromMilliseconds(200) });
        var link = rig.Run();
        var tags = await rig.WatchLevelAsync(link);

        await Wait.Until(() => link.Status.TokenRenewals >= 10);

        await rig.StepLevelAsync(tags);
        Assert.Equal(1, link.Status.Connections);
    }

    [Fact]
    public async Task Responses_under_the_old_token_are_taken_after_a_renewal()
    {
        // The server's clock stands still, so it keeps to the old token until the client has used the new one.
        await using var rig = new Rig((_, server) => server with { MaxTokenLifetime = TimeSpan.FromMilliseconds(200) }, new FakeTimeProvider(DateTimeOffset.UtcNow));
        var link = rig.Run(rig.Options with { RetryInterval = Rig.Patient });
        var tags = link.Subscribe([rig.Level.Address], TimeSpan.Zero);
        var underOldToken = 0;
        rig.Rewrite<PublishResponse>((exchange, response) =>
        {
            underOldToken += exchange.Connection.Channel.Tokens.ForSending.Id <= link.Status.TokenRenewals ? 1 : 0;
            return response;
        });

        await Wait.Until(async () =>
        {
            await rig.StepLevelAsync(tags);
            return underOldToken >= 3;
        });

        Assert.True(link.Status is { Connections: 1, Gaps: 0 });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(-2)]
    [InlineData(-480_000)]
    public async Task A_wrong_clock_on_either_side_is_reported_and_breaks_nothing(int hours)
    {
        var (serverTime, ownTime) = (new SteppedTime { Offset = TimeSpan.FromHours(hours) }, new SteppedTime());
        await using var rig = new Rig((_, server) => server with { MaxTokenLifetime = TimeSpan.FromMilliseconds(200) }, serverTime);
        var link = rig.Run(time: ownTime);
        var tags = await rig.WatchLevelAsync(link);
        Assert.Equal(hours, link.Status.ClockSkew.Value.TotalHours, 0.1);

        ownTime.Offset = TimeSpan.FromHours(1);
        var renewals = link.Status.TokenRenewals;
        await Wait.Until(() => link.Status.TokenRenewals > renewals + 1 && link.Status.ClockSkew.Value.TotalHours < hours - 0.9);

        await rig.StepLevelAsync(tags);
        Assert.Equal(1, link.Status.Connections);
    }

    [Theory]
    [InlineData("restart")]
    [InlineData("session closed")]
    [InlineData("subscription deleted")]
    [InlineData("subscription silent")]
    [InlineData("subscription timed out")]
    public async Task A_lost_subscription_is_rebuilt(string loss)
    {
        await using var rig = new Rig();
        var tags = await rig.WatchLevelAsync(rig.Run(rig.Options with { RequestTimeout = loss == "subscription silent" ? TimeSpan.FromSeconds(2) : Rig.Patient }));
        await (loss == "restart" ? rig.Server.StopAsync() : Task.CompletedTask);
        rig.Server.Start();
        using (rig.Server.Batch())
        {
            foreach (var (session, subscription) in rig.Server.Sessions.All.SelectMany(session => session.Subscriptions.All, ValueTuple.Create).ToList())
            {
                Lose(rig, session, subscription, loss);
            }
        }

        await rig.StepLevelAsync(tags);

        Assert.True(rig.Requests.OfType<CreateSubscriptionRequest>().Count() > 1);
        await Wait.Until(() => rig.Server.MonitoredItems == 1);
    }

    [Fact]
    public async Task A_frozen_server_turns_every_tag_bad_within_seven_seconds_and_holds_up_no_other()
    {
        await using var frozen = new Rig();
        await using var healthy = new Rig();
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        var link = frozen.Run(new OpcLinkOptions { Endpoint = frozen.Server.Endpoint, Certificates = frozen.ClientStore }, time);
        var tags = await frozen.WatchLevelAsync(link);
        var others = await healthy.WatchLevelAsync(healthy.Run());

        frozen.Server.Frozen = true;
        var write = link.WriteAsync(frozen.Setpoint.Address, 9);
        await healthy.StepLevelAsync(others);
        time.Advance(TimeSpan.FromSeconds(7));

        await Wait.Until(() => tags[0].Status.IsBad && !tags.IsLive && !link.Status.Connected);
        Assert.True((await write).IsBad);
        frozen.Server.Frozen = false;
        await Wait.Until(() =>
        {
            time.Advance(TimeSpan.FromMilliseconds(50));
            return tags[0].IsUsable;
        });
    }

    [Fact]
    public async Task Nodes_that_return_late_after_a_restart_are_picked_up_and_one_that_never_does_harms_no_other()
    {
        await using var rig = new Rig();
        var tags = rig.Run().Subscribe([rig.Level.Address, Rig.Node("Never")], Rig.Fast);
        await tags.Shows(1);
        await rig.Server.StopAsync();
        var loading = true;
        rig.Rewrite<CreateItemsResponse>(response => loading ? new([.. response.Results.Select(_ => new ItemResult(StatusCode.BadNodeIdUnknown))]) : response);
        rig.Server.Start();
        await Wait.Until(() => tags[0].Status == StatusCode.BadNodeIdUnknown);

        loading = false;

        await Wait.Until(() => tags.Granted?.Items == 1);
        await rig.StepLevelAsync(tags);
        Assert.Equal(StatusCode.BadNodeIdUnknown, tags[1].Status);
        Assert.True(tags.IsLive);
        Assert.True(rig.ClientLog.Has("s=Never (BadNodeIdUnknown)"));
    }

    [Fact]
    public async Task An_item_whose_node_vanishes_in_a_download_is_created_anew()
    {
        await using var rig = new Rig();
        var tags = await rig.WatchLevelAsync(rig.Run());
        using (rig.Server.Batch())
        {
            rig.Level.Set(1, StatusCode.BadNodeIdUnknown);
            rig.Level.Node.Watchers.Clear();
        }

        await Wait.Until(() => tags[0].Status == StatusCode.BadNodeIdUnknown);

        await rig.StepLevelAsync(tags);
        Assert.Equal(1, rig.Server.MonitoredItems);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Swapped_namespaces_are_followed_by_their_uri(bool restart)
    {
        await using var rig = new Rig();
        var twin = new OpcFolder(rig.Server.Space, rig.Server.Space.Find(StandardNodes.Objects), 1, Rig.Namespace)
            .AddVariable(new("Setpoint", OpcDataType.Int16) { InitialValue = 50, Writable = true });
        var link = rig.Run();
        var tags = link.Subscribe([rig.Setpoint.Address], Rig.Fast);
        await tags.Shows(2);
        Assert.Equal(StatusCode.Good, await link.WriteAsync(rig.Setpoint.Address, 3));

        await (restart ? rig.Server.StopAsync() : Task.CompletedTask);
        rig.RewriteRead(StandardNodes.NamespaceArray, _ => new(Variant.Of([StandardNodes.NamespaceUri, Rig.Namespace, "urn:other"])));
        rig.Server.Start();
        await tags.Shows(50);

        Assert.Equal(StatusCode.Good, await link.WriteAsync(rig.Setpoint.Address, 60));
        Assert.Equal((3, 60), (rig.Setpoint.Value, twin.Value));
    }

    [Fact]
    public async Task A_namespace_that_appears_later_is_found_without_a_reconnection()
    {
        await using var rig = new Rig();
        var loading = true;
        rig.RewriteRead(StandardNodes.NamespaceArray, value => loading ? new(Variant.Of([StandardNodes.NamespaceUri])) : value);
        var link = rig.Run();
        var tags = link.Subscribe([rig.Level.Address], Rig.Fast);
        await Wait.Until(() => tags[0].Status == StatusCode.BadNodeIdUnknown);

        loading = false;

        await tags.Shows(1);
        Assert.Equal(1, link.Status.Connections);
    }

    private static void Lose(Rig rig, Session session, Subscription subscription, string loss)
    {
        switch (loss)
        {
            case "session closed":
                rig.Server.Sessions.Close(session);
                break;
            case "subscription deleted":
                session.Subscriptions.Delete(new([subscription.Id]));
                break;
            case "subscription silent":
                subscription.Dispose();
                break;
            case "subscription timed out":
                rig.Rewrite<PublishResponse>(response =>
                    response.SubscriptionId == subscription.Id ? response with { Message = subscription.Queue.Announce(StatusCode.BadTimeout, default) } : response);
                break;
        }
    }
}
