using Edge.Opc.Binary;
using Edge.Opc.Client;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.FieldFaults;

public class AccessFaultTests
{
    [Fact]
    public async Task A_write_carries_the_value_and_nothing_else()
    {
        await using var rig = new Rig();
        await using var relay = new Relay(rig.Server.Port);
        var link = await rig.ConnectAsync(rig.Options with { Endpoint = relay.Endpoint, Security = Opc.Security.SecurityPolicy.None });

        Assert.Equal(StatusCode.Good, await link.WriteAsync(rig.Setpoint.Address, 1));

        // Attribute 13, no index range, mask 0x01, a Float of 1, and there the message ends.
        Assert.Single(relay.Requests, frame => Convert.ToHexString(frame).EndsWith("0D000000FFFFFFFF010A0000803F", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(OpcDataType.Boolean, 1, 1, 2)]
    [InlineData(OpcDataType.SByte, -128, -128, 128)]
    [InlineData(OpcDataType.Byte, 254.6, 255, 255.6)]
    [InlineData(OpcDataType.Int16, -2.5, -3, 32_768)]
    [InlineData(OpcDataType.UInt16, 65_535, 65_535, -1)]
    [InlineData(OpcDataType.Int32, -2e9, -2e9, 3e9)]
    [InlineData(OpcDataType.UInt32, 4e9, 4e9, 5e9)]
    [InlineData(OpcDataType.Int64, -5e15, -5e15, 1e19)]
    [InlineData(OpcDataType.UInt64, 5e15, 5e15, -1)]
    [InlineData(OpcDataType.Float, 0.1, 0.1f, 1e39)]
    [InlineData(OpcDataType.Double, 0.1, 0.1, double.PositiveInfinity)]
    public async Task A_write_is_in_the_tags_own_type_and_refused_outside_its_range(OpcDataType type, double value, double stored, double excessive)
    {
        await using var rig = new Rig();
        var tag = rig.Server.Objects.AddVariable(new("Typed", type) { Writable = true });
        var link = await rig.ConnectAsync();

        Assert.Equal([StatusCode.Good, StatusCode.BadOutOfRange], await link.WriteAsync([new(tag.Address, value), new(tag.Address, excessive)], default));
        Assert.Equal(stored, (await link.ReadAsync([tag.Address], default))[0].Value);
    }

    [Theory]
    [InlineData(26, true)] // Number
    [InlineData(3002, true)] // A vendor's type, with no supertype to browse
    [InlineData(852, false)] // An enumeration
    public async Task An_abstract_or_derived_type_is_traced_to_a_built_in_one(uint declared, bool readable)
    {
        await using var rig = new Rig();
        var tag = rig.Server.Objects.AddVariable(new("Mode", OpcDataType.Int32) { Writable = true });
        rig.RewriteRead(tag.Node.Id, _ => new(Variant.Of(new NodeId(declared))), AttributeId.DataType);
        rig.RewriteRead(tag.Node.Id, value => readable ? value : new(default, StatusCode.BadNotReadable));

        Assert.Equal(StatusCode.Good, await (await rig.ConnectAsync()).WriteAsync(tag.Address, 7));
        Assert.Equal(7, tag.Value);
    }

    [Fact]
    public async Task A_type_that_a_download_changed_is_read_again()
    {
        await using var rig = new Rig();
        var link = await rig.ConnectAsync();
        await link.WriteAsync(rig.Setpoint.Address, 3);
        rig.Setpoint.Node.DataType = (uint)OpcDataType.Int16;

        Assert.Equal(StatusCode.BadTypeMismatch, await link.WriteAsync(rig.Setpoint.Address, 4));
        Assert.Equal(StatusCode.Good, await link.WriteAsync(rig.Setpoint.Address, 5));
    }

    [Fact]
    public async Task Odd_but_legal_values_are_told_apart_and_harm_no_neighbour()
    {
        var seven = Variant.Of(OpcDataType.Float, 7);
        (DataValue Sent, bool Usable)[] cases =
        [
            (new(seven, StatusCode.GoodLocalOverride), true), (new(seven, new(0x00000480)), true),
            (new(seven, SourceTime: new(long.MaxValue), ServerTime: new(-1)), true),
            (new(seven, StatusCode.UncertainLastUsableValue), false), (new(seven, new(0xC0000000)), false), (default, false),
            (new(Variant.Of(OpcDataType.Float, double.NaN)), false), (new(Variant.Of("7")), false), (new(Variant.Of(new UaTime(7))), false),
            (new(new(OpcDataType.Float, 0, Enumerable.Repeat(seven, Limits.ArrayLength + 1).ToArray(), IsArray: true)), false),
            (new(Variant.Of(new ExtensionObject(new(3, "TE_Motor"), new byte[9]))), false), (new(seven), true),
        ];
        await using var rig = new Rig();
        var variables = rig.AddVariables(cases.Length);
        foreach (var (variable, (sent, _)) in variables.Zip(cases))
        {
            variable.Node.Value = sent;
        }

        var tags = (await rig.ConnectAsync()).Subscribe([.. variables.Select(variable => variable.Address)], Rig.Fast);
        await Wait.Until(() => tags.IsLive);

        Assert.Equal(cases.Select(entry => entry.Usable), cases.Select((_, i) => tags[i] is { IsUsable: true, Value: 7 }));
    }

    [Theory]
    [InlineData("s=\"DB 1\".\"Überlauf;2\"[3]")]
    [InlineData("s=|var|CODESYS Control.Application.GVL.水位")]
    [InlineData("i=4294967295")]
    [InlineData("g=72962b91-fa75-4ae6-8d28-b404dc7daf63")]
    [InlineData("b=AAEC/w==")]
    public async Task Every_kind_of_identifier_is_browsed_pasted_and_written(string identifier)
    {
        await using var rig = new Rig();
        var node = new Opc.Server.Node(NodeAddress.Parse($"ns=2;{identifier}").Id, NodeClass.Variable, new(2, "Odd\u001b[2J"), StandardNodes.BaseDataVariableType)
        {
            DataType = (uint)OpcDataType.Double,
            Writable = true,
        };
        rig.Server.Space.Add(rig.Server.Space.Find(StandardNodes.Objects), StandardNodes.HasComponent, node);
        var link = await rig.ConnectAsync();

        var entry = (await link.BrowseAsync(NodeAddress.Objects, default))[^1];

        Assert.Equal(($"nsu={Rig.Namespace};{identifier}", "Odd [2J"), (entry.Node.ToString(), entry.Name));
        Assert.Equal(StatusCode.Good, await link.WriteAsync(NodeAddress.Parse(entry.Node.ToString()), 4));
        Assert.Equal(4, node.Value.Value.Number);
    }

    [Theory]
    [InlineData("advertised")]
    [InlineData("configured")]
    [InlineData("unknown")]
    public async Task Calls_keep_to_a_limit_of_100_counted_across_pending_requests(string limit)
    {
        await using var rig = new Rig();
        var (pending, refusals) = (0, 0);
        foreach (var node in new[] { StandardNodes.MaxNodesPerRead, StandardNodes.MaxNodesPerWrite, StandardNodes.MaxMonitoredItemsPerCall })
        {
            rig.RewriteRead(node, _ => new(new(OpcDataType.UInt32, limit == "advertised" ? 100 : 0)));
        }

        // Answers are held back for a moment, so that a second request would find the first still pending.
        var rewrite = rig.Server.Rewrite;
        rig.Server.Rewrite = (exchange, response) =>
        {
            var final = rewrite(exchange, response);
            _ = Task.Delay(2).ContinueWith(_ =>
            {
                Interlocked.Add(ref pending, -Operations(exchange.Request));
                exchange.Connection.Respond(exchange.RequestId, exchange.Header.Handle, StatusCode.Good, final);
            }, TaskScheduler.Default);
            return null;
        };
        rig.Refuse(exchange =>
        {
            var excess = pending + Operations(exchange.Request) > 100;
            Interlocked.Add(ref excess ? ref refusals : ref pending, excess ? 1 : Operations(exchange.Request));
            return excess ? StatusCode.BadTooManyOperations : null;
        });
        NodeAddress[] nodes = [.. rig.AddVariables(450).Select(variable => variable.Address)];
        var link = await rig.ConnectAsync(rig.Options with { MaxNodesPerCall = limit == "configured" ? 100 : 0 });

        var tags = link.Subscribe(nodes, Rig.Fast);
        var (reading, writing) = (link.ReadAsync(nodes, default), link.WriteAsync([.. nodes.Select(node => new TagWrite(node, -1))], default));

        Assert.All(await reading, value => Assert.True(value.IsUsable));
        Assert.All(await writing, status => Assert.Equal(StatusCode.Good, status));
        await tags.Shows(-1, index: 449);

        // At worst each call halves by itself: three times for 450 values, items or writes, and four for the 900 attributes that give the types.
        Assert.InRange(refusals, limit == "unknown" ? 9 : 0, limit == "unknown" ? 13 : 0);
    }

    [Fact]
    public async Task Browsing_follows_pages_of_100_with_a_single_continuation_point()
    {
        await using var rig = new Rig();
        rig.AddVariables(250, rig.Server.Objects.AddFolder("Tags"));
        var open = false;
        rig.Rewrite<BrowseResponse>((exchange, response) =>
        {
            var paged = rig.Server.Sessions.All.Single().Browsing.Browse((BrowseRequest)exchange.Request with { MaxReferences = 100 });
            return Interlocked.Exchange(ref open, true) ? new([new(StatusCode.BadNoContinuationPoints, null, [])]) : paged;
        });
        rig.Rewrite<BrowseNextResponse>(response =>
        {
            open = response.Results[0].ContinuationPoint is not null;
            return open ? response : new([response.Results[0] with { ContinuationPoint = [] }]);
        });
        var link = await rig.ConnectAsync();

        var lists = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => link.BrowseAsync(Rig.Node("Tags"), default)));

        Assert.All(lists, list => Assert.Equal(Enumerable.Range(0, 250).Select(i => $"Tag{i}"), list.Select(entry => entry.Name)));
    }

    [Fact]
    public async Task A_list_that_never_ends_is_given_up_and_its_continuation_point_released()
    {
        await using var rig = new Rig();
        rig.Rewrite<BrowseResponse>(_ => new([new(StatusCode.Good, [1], [])]));
        rig.Rewrite<BrowseNextResponse>(_ => new([new(StatusCode.Good, [1], [])]));
        var link = await rig.ConnectAsync();

        Assert.Contains("does not end", (await Assert.ThrowsAsync<OpcException>(() => link.BrowseAsync(NodeAddress.Objects, default))).Message);
        Assert.True(rig.Requests.OfType<BrowseNextRequest>().Last().Release);
    }

    [Fact]
    public async Task A_server_that_says_it_has_stopped_is_not_believed_about_its_values()
    {
        await using var rig = new Rig();
        var link = rig.Run();
        var tags = await rig.WatchLevelAsync(link);

        rig.RewriteRead(StandardNodes.State, _ => new(new(OpcDataType.Int32, (int)ServerState.Suspended)));

        await Wait.Until(() => tags[0].Status.IsBad && link.Status.Problem?.Contains("Suspended") == true);
        rig.Server.Rewrite = null;
        await rig.StepLevelAsync(tags);
    }

    [Fact]
    public async Task Our_server_keeps_to_a_clients_small_buffers_and_serves_its_service_level()
    {
        await using var rig = new Rig();
        rig.AddVariables(900);
        using var client = await RawClient.LogInAsync(rig, new(0, 8192, 8192, 0, 0));

        var children = await client.CallAsync(new BrowseRequest(default, 0, [new(StandardNodes.Objects, BrowseDirection.Forward, StandardNodes.Organizes)]));

        Assert.Equal((8192u, 8192u, 8192), (client.Granted.ReceiveBytes, client.Granted.SendBytes, client.LargestFrame));
        Assert.Equal(903, children.Results[0].References.Length);
        Assert.Equal(new(OpcDataType.Byte, 255), (await client.CallAsync(new ReadRequest(0, Timestamps.Both, [new(StandardNodes.ServiceLevel)]))).Results[0].Value);
    }

    private static int Operations(IRequest request) =>
        request switch { ReadRequest read => read.Nodes.Length, WriteRequest write => write.Nodes.Length, CreateItemsRequest create => create.Items.Length, _ => 0 };
}
