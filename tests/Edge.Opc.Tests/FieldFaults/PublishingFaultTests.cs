using Edge.Opc.Binary;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Opc.Tests.FieldFaults;

public class PublishingFaultTests
{
    public enum Copy { Kept, Gone, EmptyAndGood }

    /// <summary>The server's first number, and the one that is lost.</summary>
    public static TheoryData<uint, uint, Copy> Losses =>
    [
        .. from loss in new (uint First, uint Lost)[] { (1, 1), (1, 3), (uint.MaxValue - 1, uint.MaxValue), (uint.MaxValue - 1, 1) }
           from copy in Enum.GetValues<Copy>()
           select (loss.First, loss.Lost, copy),
    ];

    // Only a keep-alive follows the lost message, so nothing but recovery can bring its value.
    [Theory]
    [MemberData(nameof(Losses))]
    public async Task A_lost_message_is_asked_for_once_and_otherwise_made_up_for(uint first, uint lost, Copy copy)
    {
        await using var rig = new Rig();
        rig.Rewrite<CreateSubscriptionResponse>(response =>
        {
            Only(rig).Queue.NextNumber = first;
            Only(rig).Configure(20, 30_000, 1, 0);
            return response;
        });
        rig.Rewrite<PublishResponse>(response => response.Message is { Data.Length: > 0 } message && message.SequenceNumber == lost ? null : response);
        rig.Rewrite<RepublishResponse>(response => copy == Copy.EmptyAndGood ? new(new(0, default, [])) : response);
        rig.Refuse(exchange => exchange.Request is RepublishRequest && copy == Copy.Gone ? StatusCode.BadMessageNotAvailable : null);
        var link = rig.Run(rig.Options with { RetryInterval = Rig.Patient });
        var tags = await rig.WatchLevelAsync(link);

        for (var i = 0; i < 4; i++)
        {
            await rig.StepLevelAsync(tags);
        }

        Assert.Single(rig.Requests.OfType<CreateSubscriptionRequest>());
        Assert.Equal(lost, Assert.Single(rig.Requests.OfType<RepublishRequest>()).SequenceNumber);
        Assert.Equal(copy == Copy.Kept ? 0 : 1, link.Status.Gaps);
    }

    [Fact]
    public async Task A_pulse_that_only_the_read_after_a_gap_saw_does_not_stay_in_the_table()
    {
        await using var rig = new Rig();
        var tags = rig.Run().Subscribe([rig.Level.Address, rig.Setpoint.Address], Rig.Fast);
        await tags.Shows(2, index: 1);
        var lost = 0;
        rig.Rewrite<PublishResponse>(response => response.Message.Data.Length > 0 && lost++ == 0 ? null : response);
        rig.Refuse(exchange => exchange.Request is RepublishRequest ? StatusCode.BadMessageNotAvailable : null);
        rig.RewriteRead(rig.Setpoint.Node.Id, _ => new(Variant.Of(OpcDataType.Float, 99)));

        await rig.StepLevelAsync(tags);

        await tags.Shows(2, index: 1);
    }

    [Theory]
    [InlineData("the last number")]
    [InlineData("zero")]
    [InlineData("an empty list of changes")]
    [InlineData("a null notification")]
    [InlineData("a number of its own")]
    public async Task An_odd_keep_alive_hides_no_change(string showing)
    {
        await using var rig = new Rig();
        var keepAlives = 0;
        rig.Rewrite<PublishResponse>(response =>
        {
            var (message, subscription) = (response.Message, Only(rig));
            subscription.Configure(20, 30_000, 1, 0);
            keepAlives += message.Data.Length == 0 ? 1 : 0;
            return message.Data.Length > 0 ? response : response with
            {
                Message = showing switch
                {
                    "the last number" => message with { SequenceNumber = message.SequenceNumber - 1 },
                    "zero" => message with { SequenceNumber = 0 },
                    "an empty list of changes" => message with { Data = [ExtensionObject.From(new DataChangeNotification([]))] },
                    "a null notification" => message with { Data = [default] },
                    _ => new(subscription.Queue.NextNumber++, default, [ExtensionObject.From(new DataChangeNotification([]))]),
                },
            };
        });
        var link = rig.Run(rig.Options with { RetryInterval = Rig.Patient });
        var tags = await rig.WatchLevelAsync(link);

        for (var i = 0; i < 3; i++)
        {
            var before = keepAlives;
            await Wait.Until(() => keepAlives > before + 1);
            await rig.StepLevelAsync(tags);
        }

        Assert.Single(rig.Requests.OfType<CreateSubscriptionRequest>());
        Assert.Equal(0, link.Status.Gaps);
    }

    [Fact]
    public async Task Each_message_is_acknowledged_once_whatever_the_server_lists_or_answers()
    {
        await using var rig = new Rig();
        rig.Rewrite<PublishResponse>(response => response with { Available = [1, 2, 3], Results = [StatusCode.BadSequenceNumberUnknown] });
        var tags = await rig.WatchLevelAsync(rig.Run(rig.Options with { RetryInterval = Rig.Patient }));

        for (var i = 0; i < 4; i++)
        {
            await rig.StepLevelAsync(tags);
        }

        uint[] Acknowledged() => [.. rig.Requests.OfType<PublishRequest>().SelectMany(request => request.Acknowledgements, (_, entry) => entry.SequenceNumber)];
        await Wait.Until(() => Acknowledged().Contains(5u));
        Assert.Equal([1u, 2, 3, 4, 5], Acknowledged());
    }

    [Fact]
    public async Task A_server_that_queues_one_publish_is_soon_sent_only_one()
    {
        await using var rig = new Rig();
        var refused = 0;
        rig.Intercept = exchange =>
        {
            using var batch = rig.Server.Batch();
            if (exchange.Request is PublishRequest && rig.Server.Sessions.All.Single().Subscriptions is { HasPublishQueued: true } full)
            {
                refused++;
                full.FailPublishes(StatusCode.BadTooManyPublishRequests);
            }

            return false;
        };
        var link = rig.Run();
        var tags = await rig.WatchLevelAsync(link);

        for (var i = 0; i < 20; i++)
        {
            await rig.StepLevelAsync(tags);
        }

        Assert.InRange(refused, 1, 2);
        Assert.Equal(1, link.Status.Connections);
    }

    [Theory]
    [InlineData(0x80780000)] // BadTooManyPublishRequests
    [InlineData(0x800A0000)] // BadTimeout
    [InlineData(0x80020000)] // BadInternalError
    public async Task A_publish_that_is_refused_at_once_is_sent_again_only_when_time_has_passed(uint status)
    {
        await using var rig = new Rig();
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        rig.Refuse(exchange => exchange.Request is PublishRequest ? new StatusCode(status) : null);
        var link = rig.Run(time: time);
        var tags = link.Subscribe([rig.Level.Address], Rig.Fast);
        await Wait.Until(() => tags.Granted?.Items == 1);

        for (var i = 0; i < 10; i++)
        {
            await link.ReadAsync([rig.Level.Address], default);
        }

        Assert.InRange(rig.Requests.OfType<PublishRequest>().Count(), 1, 3);
        rig.Intercept = null;
        time.Advance(TimeSpan.FromMilliseconds(500));
        await tags.Shows(1);
    }

    [Fact]
    public async Task A_constant_tag_with_an_old_timestamp_stays_good_until_the_link_goes()
    {
        await using var rig = new Rig(serverTime: new SteppedTime { Offset = TimeSpan.FromDays(-1) });
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        var tags = await rig.WatchLevelAsync(rig.Run(time: time));
        var version = tags.Version;

        await PassKeepAlivesAsync(rig, time, 2 * tags.Granted.StaleAfter);

        Assert.Equal((version, true), (tags.Version, tags[0].IsUsable));
        await rig.Server.StopAsync();
        await Wait.Until(() => tags[0].Status == StatusCode.BadNotConnected);
    }

    [Theory]
    [InlineData(true, 3)]
    [InlineData(false, 12)]
    public async Task The_watchdog_goes_by_the_granted_intervals(bool canModify, int silentSeconds)
    {
        await using var rig = new Rig();
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        rig.Rewrite<CreateSubscriptionResponse>(response => response with { IntervalMs = 1000 });
        rig.Rewrite<CreateItemsResponse>(response => new([.. response.Results.Select(result => result with { SamplingMs = 2000 })]));
        rig.Refuse(exchange => exchange.Request is ModifySubscriptionRequest && !canModify ? StatusCode.BadServiceUnsupported : null);
        var link = rig.Run(time: time);
        var tags = link.Subscribe([rig.Level.Address], TimeSpan.FromMilliseconds(100));
        await Wait.Until(() => tags.IsLive && tags.Granted.Items == 1);

        Assert.Equal(
            new(TimeSpan.FromMilliseconds(100), TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(2), Rig.Patient + TimeSpan.FromSeconds(silentSeconds), 1),
            Assert.Single(link.Status.Intervals));
        await PassKeepAlivesAsync(rig, time, 2 * tags.Granted.StaleAfter);
        Assert.True(tags.IsLive);
        Assert.False(rig.ClientLog.Has("Warning"));
    }

    [Fact]
    public async Task Items_beyond_the_servers_capacity_are_polled_named_once_and_taken_when_there_is_room()
    {
        await using var rig = new Rig();
        rig.Server.MaxMonitoredItems = 3;
        var variables = rig.AddVariables(5);
        var tags = rig.Run().Subscribe([.. variables.Select(variable => variable.Address), Rig.Node("Missing")], Rig.Fast);
        await Wait.Until(() => tags.IsLive && rig.Requests.OfType<CreateItemsRequest>().Count() > 2);

        Assert.Equal((2, 3, false), (tags[2].Value, tags[3].Value, tags[5].IsUsable));
        Assert.Equal(3, tags.Granted.Items);
        Assert.Matches("3 of 6.*Tag3.*Tag4", Assert.Single(rig.ClientLog.Lines, line => line.StartsWith("Warning", StringComparison.Ordinal)));
        variables[4].Set(40);
        await tags.Shows(40, index: 4);

        rig.Server.MaxMonitoredItems = 6;
        await Wait.Until(() => tags.Granted is { Items: 5, PolledItems: 0 });
        variables[4].Set(41);
        await tags.Shows(41, index: 4);
    }

    private static Opc.Server.Subscription Only(Rig rig) => rig.Server.Sessions.All.Single().Subscriptions.All.Single();

    /// <summary>Moves the client's clock in steps shorter than its time-out, with a keep-alive after each.</summary>
    private static async Task PassKeepAlivesAsync(Rig rig, FakeTimeProvider time, TimeSpan span)
    {
        using (rig.Server.Batch())
        {
            Only(rig).Configure(10, 60_000, 1, 0);
        }

        for (var end = time.GetUtcNow() + span; time.GetUtcNow() < end;)
        {
            time.Advance(Rig.Patient / 6);
            var before = rig.Requests.OfType<PublishRequest>().Count();
            await Wait.Until(() => rig.Requests.OfType<PublishRequest>().Count() > before + 3);
        }
    }
}
