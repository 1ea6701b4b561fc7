using Edge.Opc.Channel;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Opc.Tests.Server;

public class ServerLimitTests
{
    private static readonly CreateSubscriptionRequest Idle = new(3_600_000, 100, 10, 0, true, 0);
    private static readonly ReadRequest ReadState = new(0, Timestamps.Neither, [new(StandardNodes.State)]);

    [Theory]
    [InlineData("474554202F20485454502F312E310D0A", "BadTcpMessageTypeInvalid")] // GET / HTTP/1.1
    [InlineData("48454C46FFFFFFFF", "BadTcpMessageTooLarge")]
    [InlineData("48454C4600000000", "BadTcpMessageTypeInvalid")]
    [InlineData("48454C460C00000000000000", "BadDecodingError")]
    [InlineData("4D5347460C00000000000000", "BadTcpMessageTypeInvalid")]
    public async Task A_wrong_first_frame_is_refused_without_waiting_for_the_rest(string hex, string status)
    {
        await using var rig = new Rig();
        using var client = new RawClient(rig);

        client.Send(Convert.FromHexString(hex));

        Assert.Equal(status, (await client.HangupAsync()).ToString());
    }

    [Theory]
    [InlineData(Limits.MinChunkBytes - 1, 0, "BadTcpNotEnoughResources")]
    [InlineData(Limits.MinChunkBytes, Limits.UrlBytes, "BadTcpEndpointUrlInvalid")]
    public async Task A_greeting_outside_the_limits_is_refused(uint buffer, int urlBytes, string status)
    {
        await using var rig = new Rig();
        using var client = new RawClient(rig);

        client.Greet(new(0, buffer, buffer, 0, 0), new('u', urlBytes));

        Assert.Equal(status, (await client.HangupAsync()).ToString());
    }

    [Fact]
    public async Task A_large_message_is_taken_only_after_a_login()
    {
        await using var rig = new Rig();
        using var stranger = await RawClient.OpenAsync(rig);
        using var user = await RawClient.LogInAsync(rig);
        var large = new GetEndpointsRequest(new('u', Limits.MessageBytesBeforeLogin), [], []);

        stranger.Send(large);

        Assert.Equal(StatusCode.BadTcpMessageTooLarge, await stranger.HangupAsync());
        Assert.Equal(StatusCode.Good, await user.StatusOfAsync(large));
    }

    [Fact]
    public async Task A_request_past_a_limit_fails_alone()
    {
        await using var rig = new Rig();
        using var client = await RawClient.LogInAsync(rig, TransportLimits.Ours with { MessageBytes = 20_000 });
        Task<StatusCode> Read(int nodes) => client.StatusOfAsync(ReadState with { Nodes = [.. Enumerable.Repeat(ReadState.Nodes[0], nodes)] });

        Assert.Equal(StatusCode.BadEncodingLimitsExceeded, await Read(Limits.ArrayLength + 1));
        Assert.Equal(StatusCode.BadTooManyOperations, await Read(Limits.NodesPerCall + 1));
        Assert.Equal(StatusCode.BadResponseTooLarge, await Read(Limits.NodesPerCall));
        Assert.Equal(StatusCode.BadNothingToDo, await Read(0));
        Assert.Equal(StatusCode.Good, await Read(1));
    }

    [Fact]
    public async Task Subscriptions_waiting_publishes_and_continuation_points_are_bounded()
    {
        await using var rig = new Rig();
        using var client = await RawClient.LogInAsync(rig);
        for (var i = 0; i < Limits.SubscriptionsPerSession; i++)
        {
            await client.CallAsync(Idle);
        }

        Assert.Equal(StatusCode.BadTooManySubscriptions, await client.StatusOfAsync(Idle));

        var publishes = Enumerable.Range(0, Limits.QueuedPublishes + 1).Select(_ => client.Send(new PublishRequest([]))).ToList();
        var oldest = await client.ReceiveAsync();
        Assert.Equal((publishes[0], StatusCode.BadTooManyPublishRequests), (oldest.RequestId, oldest.Status));

        var query = new BrowseDescription(StandardNodes.Objects, BrowseDirection.Forward, default);
        var pages = await client.CallAsync(new BrowseRequest(default, 1, [.. Enumerable.Repeat(query, Limits.ContinuationPoints + 1)]));
        Assert.Equal([StatusCode.Good, StatusCode.BadNoContinuationPoints], pages.Results[^2..].Select(page => page.Status));
    }

    [Fact]
    public async Task Sessions_are_bounded_and_those_never_activated_give_way()
    {
        await using var rig = new Rig((_, server) => server with { MaxSessions = 2 });
        using var stranger = await RawClient.OpenAsync(rig);
        for (var i = 0; i < 5; i++)
        {
            await stranger.CallAsync(RawClient.NewSession);
        }

        await rig.ConnectAsync();
        await rig.ConnectAsync();

        Assert.Equal(StatusCode.BadTooManySessions, await stranger.StatusOfAsync(RawClient.NewSession));
    }

    [Fact]
    public async Task Connections_without_a_session_cannot_lock_a_user_out()
    {
        await using var rig = new Rig();
        using var first = await RawClient.LogInAsync(rig);
        var idlers = new List<RawClient>();
        for (var i = 0; i < Limits.Connections + 5; i++)
        {
            idlers.Add(await RawClient.OpenAsync(rig));
        }

        await rig.WatchLevelAsync(await rig.ConnectAsync());

        Assert.Equal(StatusCode.BadTcpServerTooBusy, await idlers[0].HangupAsync());
        Assert.Equal(StatusCode.Good, await first.StatusOfAsync(ReadState));
        idlers.ForEach(idler => idler.Dispose());
    }

    [Fact]
    public async Task A_session_serves_only_once_activated_and_only_on_its_own_channel()
    {
        await using var rig = new Rig();
        using var owner = await RawClient.LogInAsync(rig);
        using var other = await RawClient.OpenAsync(rig);

        Assert.Equal(StatusCode.BadSessionIdInvalid, await other.StatusOfAsync(ReadState));
        other.Session = (await other.CallAsync(RawClient.NewSession)).AuthenticationToken;
        Assert.Equal(StatusCode.BadSessionNotActivated, await other.StatusOfAsync(ReadState));
        other.Session = owner.Session;
        Assert.Equal(StatusCode.BadSecureChannelIdInvalid, await other.StatusOfAsync(ReadState));
    }

    [Fact]
    public async Task An_unfinished_handshake_and_an_abandoned_session_time_out()
    {
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var rig = new Rig(serverTime: time);
        using var mute = new RawClient(rig);
        (await RawClient.LogInAsync(rig)).Dispose();

        time.Advance(Limits.Handshake + TimeSpan.FromSeconds(2));
        Assert.Equal((StatusCode.BadTimeout, 1), (await mute.HangupAsync(), rig.Server.SessionCount));
        time.Advance(TimeSpan.FromMilliseconds(RawClient.NewSession.TimeoutMs));
        Assert.Equal(0, rig.Server.SessionCount);
    }

    [Fact]
    public async Task A_client_that_stops_reading_is_dropped_and_holds_up_no_other()
    {
        await using var rig = new Rig();
        var text = rig.Server.Objects.AddVariable(new("Text", OpcDataType.String));
        text.SetText(new('x', 4 << 20));
        var tags = await rig.WatchLevelAsync(await rig.ConnectAsync());
        using var deaf = await RawClient.LogInAsync(rig);

        await Wait.Until(() => Record.Exception(() => deaf.Send(ReadState with { Nodes = [new(text.Node.Id)] })) is IOException);

        await rig.StepLevelAsync(tags);
    }
}
