using Edge.Opc.Binary;
using Edge.Opc.Security;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.FieldFaults;

public class ConnectingFaultTests
{
    [Theory]
    [InlineData("opc.tcp://plc.invalid:1")]
    [InlineData("opc.tcp://CX_1A2B 3C.invalid:1/UA/Server")]
    [InlineData("")]
    public async Task The_configured_address_is_dialled_whatever_the_server_advertises(string advertised)
    {
        await using var rig = new Rig();
        rig.RewriteEndpoints(endpoint => endpoint with { Url = advertised });

        var link = await rig.ConnectAsync();

        await rig.WatchLevelAsync(link);
        Assert.Equal(advertised, link.Status.AdvertisedEndpoint);
        Assert.True(rig.ClientLog.Has($"advertises itself as {advertised}"));
    }

    [Theory]
    [InlineData("/discovery", "/ua")]
    [InlineData("/discovery", "")]
    [InlineData("", "")]
    public async Task Discovery_and_sessions_may_live_at_different_paths(string configured, string sessions)
    {
        await using var rig = new Rig();
        rig.RewriteEndpoints(endpoint => endpoint with { Url = rig.Server.Endpoint + sessions });
        rig.Refuse(exchange => exchange.Connection.DialledUrl == rig.Server.Endpoint + (exchange.Request is GetEndpointsRequest ? "/discovery" : sessions)
            ? null : StatusCode.BadServiceUnsupported);

        await rig.WatchLevelAsync(await rig.ConnectAsync(rig.Options with { Endpoint = rig.Server.Endpoint + configured, Security = SecurityPolicy.None }));
    }

    [Theory]
    [InlineData(true, false, "nonce")]
    [InlineData(false, true, "certificate")]
    public async Task A_nonce_and_a_certificate_are_demanded_only_when_something_is_secured_with_them(bool noNonce, bool noCertificate, string complaint)
    {
        await using var rig = new Rig();
        rig.Rewrite<CreateSessionResponse>(response => response with { Nonce = noNonce ? null : response.Nonce, Certificate = noCertificate ? null : response.Certificate });

        await rig.WatchLevelAsync(await rig.ConnectAsync(rig.Options with { Security = SecurityPolicy.None }));
        Assert.Contains(complaint, (await rig.RefusalAsync(rig.Options with { Mode = SecurityMode.Sign })).Message);
        Assert.Equal(1, rig.Server.SessionCount);
    }

    [Fact]
    public async Task The_login_takes_its_policy_id_and_cipher_from_the_chosen_endpoint()
    {
        await using var rig = new Rig();
        rig.RewriteEndpoints(endpoint => endpoint with { Logins = [.. endpoint.Logins.Select(login => login with { PolicyId = $"{endpoint.Mode}/{login.Type}" })] });

        await rig.ConnectAsync(rig.Options with { Security = SecurityPolicy.None, UserName = "edge", Password = "sécret" });
        await rig.ConnectAsync(rig.Options with { Mode = SecurityMode.Sign });

        var logins = rig.Requests.OfType<ActivateSessionRequest>().Select(request => request.Identity).ToList();
        Assert.True(logins[0].As<UserNameToken>() is { PolicyId: "None/UserName", Password.Length: 256 });
        Assert.Equal("Sign/Anonymous", logins[1].As<AnonymousToken>().PolicyId);
    }

    [Fact]
    public async Task A_login_that_is_not_offered_is_refused_with_those_that_are()
    {
        await using var rig = new Rig((_, server) => server with { AllowAnonymous = false });

        Assert.EndsWith("It offers: UserName.", (await rig.RefusalAsync()).Message);
    }

    [Fact]
    public async Task Twenty_cuts_never_take_a_second_session_and_a_stop_leaves_none()
    {
        await using var rig = new Rig((_, server) => server with { MaxSessions = 2 });
        var link = rig.Run(rig.Options with { MaxReconnectDelay = Rig.Fast });
        var tags = await rig.WatchLevelAsync(link);

        for (var cuts = 1; cuts <= 20; cuts++)
        {
            rig.Server.DropConnections();
            await Wait.Until(() => link.Status.Connections > cuts);
            Assert.Equal(1, rig.Server.SessionCount);
        }

        await rig.StepLevelAsync(tags);
        await link.DisposeAsync();
        Assert.Equal(0, rig.Server.SessionCount);
    }

    [Fact]
    public async Task A_stop_between_two_connections_still_closes_the_session()
    {
        await using var rig = new Rig();
        var link = rig.Run(time: new Microsoft.Extensions.Time.Testing.FakeTimeProvider(DateTimeOffset.UtcNow));
        await Wait.Until(() => link.Status.Connected);
        rig.Server.DropConnections();
        await Wait.Until(() => !link.Status.Connected);

        await link.DisposeAsync();

        Assert.Equal(0, rig.Server.SessionCount);
    }

    [Fact]
    public async Task A_server_without_a_free_session_is_reported_once_and_tried_until_it_has_one()
    {
        await using var rig = new Rig((_, server) => server with { MaxSessions = 1 });
        var other = await rig.ConnectAsync();
        var link = rig.Run();
        await Wait.Until(() => rig.Requests.OfType<CreateSessionRequest>().Count() > 4);
        Assert.Single(rig.ClientLog.Lines, line => line.Contains("no session free"));

        await other.DisposeAsync();

        await rig.WatchLevelAsync(link);
    }

    [Fact]
    public async Task A_server_that_lacks_its_optional_standard_nodes_is_still_used()
    {
        await using var rig = new Rig();
        rig.RewriteRead(StandardNodes.State, _ => new(default, StatusCode.BadNodeIdUnknown));
        rig.RewriteRead(StandardNodes.MaxNodesPerRead, _ => new(new(OpcDataType.UInt32, 0)));
        rig.RewriteRead(StandardNodes.MaxNodesPerWrite, _ => new(Variant.Of("none")));
        rig.RewriteRead(StandardNodes.MaxMonitoredItemsPerCall, _ => new(new(OpcDataType.UInt32, uint.MaxValue)));
        rig.Rewrite<CreateSessionResponse>(response => response with { TimeoutMs = double.NaN, Endpoints = [] });
        var link = await rig.ConnectAsync();

        await rig.WatchLevelAsync(link);
        Assert.Equal(StatusCode.Good, await link.WriteAsync(rig.Setpoint.Address, 3));
    }
}
