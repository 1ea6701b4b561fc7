using Edge.Opc.Binary;
using Edge.Opc.Client;
using Edge.Opc.Client.Redundancy;
using Edge.Opc.Security;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.FieldFaults;

public sealed class RedundantPairTests : IAsyncDisposable
{
    private readonly Rig _first = new(), _second = new();

    public RedundantPairTests() => _second.Level.Set(2);

    public async ValueTask DisposeAsync()
    {
        await _first.DisposeAsync();
        await _second.DisposeAsync();
    }

    [Theory]
    [InlineData(255, 255, null, 0)]
    [InlineData(227, 255, null, 1)]
    [InlineData(255, 200, 1, 1)]
    [InlineData(199, 200, 0, 1)]
    [InlineData(2, 199, 0, 0)]
    [InlineData(1, 2, 0, 1)]
    [InlineData(1, 0, 0, null)]
    [InlineData(-1, 1, null, null)]
    public void The_choice_follows_the_ranges_of_ServiceLevel(int first, int second, int? inUse, int? chosen) => Assert.Equal(chosen, ServiceLevel.Choose([first, second], inUse));

    [Fact]
    public async Task A_degraded_server_gives_way_and_gets_no_write_after_the_other_s_first()
    {
        var (link, tags) = await RunAsync();
        Assert.Equal((StatusCode.Good, 5, 2), (await link.WriteAsync(_first.Setpoint.Address, 5), _first.Setpoint.Value, _second.Setpoint.Value));

        SetLevel(_first, 100);
        var value = 5;
        await Wait.Until(async () => (await link.WriteAsync(_first.Setpoint.Address, ++value)).IsGood && _second.Setpoint.Value == value);
        var switched = value;
        await tags.Shows(2);

        SetLevel(_first, 255);
        var checks = HealthChecks(_first);
        await Wait.Until(async () => (await link.WriteAsync(_first.Setpoint.Address, ++value)).IsGood && HealthChecks(_first) > checks + 3);
        Assert.InRange(_first.Setpoint.Value, 5, switched - 1);
        Assert.Equal((value, 2, null), (_second.Setpoint.Value, link.Status.Connections, link.Status.SpareProblem));
    }

    [Theory]
    [InlineData((int)RedundancySupport.Warm, true)]
    [InlineData((int)RedundancySupport.Cold, true)]
    [InlineData((int)RedundancySupport.Hot, false)]
    public async Task Where_one_is_in_charge_the_higher_of_two_healthy_levels_is_followed(int kind, bool follows)
    {
        Array.ForEach([_first, _second], rig => rig.RewriteRead(StandardNodes.RedundancySupport, _ => new(new(OpcDataType.Int32, kind))));
        SetLevel(_second, 210);
        var (link, tags) = await RunAsync();

        SetLevel(_first, 210);
        SetLevel(_second, 255);
        var checks = HealthChecks(_second);
        await (follows ? tags.Shows(2) : Wait.Until(() => HealthChecks(_second) > checks + 5));

        await Wait.Until(async () => (await link.WriteAsync(_first.Setpoint.Address, 5)).IsGood);
        Assert.Equal(follows ? (2, 5) : (5, 2), (_first.Setpoint.Value, _second.Setpoint.Value));
    }

    [Theory]
    [InlineData(0x80050000u)] // BadCommunicationError
    [InlineData(0x80310000u)] // BadNoCommunication
    [InlineData(0x408F0000u)] // UncertainNoCommunicationLastUsableValue
    public async Task A_gateway_that_has_lost_its_PLC_is_left_and_is_a_spare_again_once_it_has_values(uint status)
    {
        var (link, tags) = await RunAsync();

        SetStatus(_first, new(status));
        await tags.Shows(2);
        Assert.Equal((StatusCode.Good, 2, 5), (await link.WriteAsync(_first.Setpoint.Address, 5), _first.Setpoint.Value, _second.Setpoint.Value));
        await Wait.Until(() => link.Status.SpareProblem?.Contains("lost its PLC") == true);

        SetStatus(_first, StatusCode.Good);
        await Wait.Until(() => link.Status.SpareProblem is null);
        Assert.Equal((2, 2), (tags[0].Value, link.Status.Connections));
    }

    [Theory]
    [InlineData(0x80050000u, 1)] // The other has no data.
    [InlineData(0x808C0000u, 255)] // BadSensorFailure says nothing of the way to the PLC.
    public async Task A_server_without_good_tags_is_kept_when_the_other_could_do_no_better(uint status, byte other)
    {
        var (link, tags) = await RunAsync();
        SetLevel(_second, other);
        await Wait.Until(() => (link.Status.SpareProblem is null) == (other > 1));

        SetStatus(_first, new(status));
        var checks = HealthChecks(_first);
        await Wait.Until(() => !tags[0].IsUsable && HealthChecks(_first) > checks + 10);

        Assert.Equal(1, link.Status.Connections);
    }

    [Fact]
    public async Task When_both_have_lost_their_PLC_the_first_to_get_it_back_is_used()
    {
        var (link, tags) = await RunAsync();
        Array.ForEach([_first, _second], rig => SetStatus(rig, StatusCode.BadCommunicationError));
        await Wait.Until(() => link.Status.Connections == 2);
        var checks = HealthChecks(_second);
        await Wait.Until(() => HealthChecks(_second) > checks + 10);
        Assert.Equal(2, link.Status.Connections);

        SetStatus(_first, StatusCode.Good);

        await tags.Shows(1);
    }

    [Fact]
    public async Task A_frozen_server_is_left_long_before_the_time_out()
    {
        var (link, tags) = await RunAsync(timeout: TimeSpan.FromMinutes(10));

        _first.Server.Frozen = true;
        var pending = link.WriteAsync(_first.Setpoint.Address, 5);

        await tags.Shows(2);
        Assert.True((await pending.WaitAsync(Rig.Patient)).IsBad);
        Assert.Contains(_first.Server.Endpoint, link.Status.SpareProblem);
    }

    [Fact]
    public async Task A_server_in_maintenance_is_left_alone_until_its_time_and_one_without_data_is_not_used()
    {
        _first.RewriteRead(StandardNodes.EstimatedReturnTime, _ => new(Variant.Of(new UaTime(DateTimeOffset.UtcNow.AddMinutes(30).ToFileTime()))));
        var (link, tags) = await RunAsync();

        SetLevel(_first, 0);
        await tags.Shows(2);
        await Wait.Until(() => _first.Server.SessionCount == 0 && link.Status.SpareProblem?.Contains("maintenance") == true);
        var (requests, checks) = (_first.Requests.Count, HealthChecks(_second));
        await Wait.Until(() => HealthChecks(_second) > checks + 8);
        Assert.Equal(requests, _first.Requests.Count);

        SetLevel(_second, 1);
        await Wait.Until(() => link.Status is { Connected: false, Problem: { } problem } && problem.Contains("maintenance") && problem.Contains("no data") && !tags[0].IsUsable);
        Assert.Equal(StatusCode.BadNotConnected, await link.WriteAsync(_first.Setpoint.Address, 5));
    }

    [Fact]
    public async Task The_standby_is_used_from_the_start_when_the_endpoint_is_away()
    {
        var options = Options(Rig.Patient);
        await _first.Server.StopAsync();

        await _first.Run(options).Subscribe([_first.Level.Address], Rig.Fast).Shows(2);
    }

    private static int HealthChecks(Rig rig) => rig.Requests.OfType<ReadRequest>().Count(read => read.Nodes.Any(item => item.Node == StandardNodes.ServiceLevel));

    private static void SetLevel(Rig rig, byte level)
    {
        using var batch = rig.Server.Batch();
        rig.Server.Space.Set(rig.Server.Space.Find(StandardNodes.ServiceLevel), new(OpcDataType.Byte, level));
    }

    private static void SetStatus(Rig rig, StatusCode status)
    {
        using var batch = rig.Server.Batch();
        rig.Server.Space.Set(rig.Level.Node, rig.Level.Node.Value.Value, status);
    }

    private OpcLinkOptions Options(TimeSpan timeout) => _first.Options with { Standby = _second.Server.Endpoint, Security = SecurityPolicy.None, RequestTimeout = timeout };

    private async Task<(OpcLink Link, ITagSubscription Tags)> RunAsync(TimeSpan? timeout = null)
    {
        var link = _first.Run(Options(timeout ?? Rig.Patient));
        var tags = await _first.WatchLevelAsync(link);
        await Wait.Until(() => link.Status.SpareProblem is null);
        return (link, tags);
    }
}
