using System.Text;
using Edge.Opc.Binary;
using Edge.Opc.Security;
using Edge.Opc.Server;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.FieldFaults;

/// <summary>What open62541, the OPC Foundation's stack and small PLCs do, played by our own server.</summary>
public class SmallServerTests
{
    private static readonly NodeId Derived = new(5000, 2), Encoded = new(5001, 2), Parent = new(5002, 2), Grandparent = new(5003, 2);

    [Theory]
    [InlineData(0x80B90000u)] // BadResponseTooLarge
    [InlineData(0x80080000u)] // BadEncodingLimitsExceeded
    public async Task A_folder_whose_list_does_not_fit_a_message_is_browsed_in_smaller_pages(uint status)
    {
        await using var rig = new Rig();
        var variables = rig.AddVariables(412, rig.Server.Objects.AddFolder("Large"));
        rig.Refuse(exchange => exchange.Request is BrowseRequest { MaxReferences: 0 or > 90 } ? new StatusCode(status) : null);

        var entries = await (await rig.ConnectAsync()).BrowseAsync(Rig.Node("Large"), default);

        Assert.Equal(variables.Select(variable => variable.Address), entries.Select(entry => entry.Node));
    }

    [Fact]
    public async Task An_id_that_is_not_UTF8_is_browsed_pasted_and_sent_back_with_its_own_bytes()
    {
        await using var rig = new Rig();
        var bytes = Encoding.Latin1.GetBytes("\"DB\".\"Füllstand\"");
        var node = new Node(NodeId.OfString(2, bytes), NodeClass.Variable, new(2, "Odd"), StandardNodes.BaseDataVariableType);
        using (rig.Server.Batch())
        {
            rig.Server.Space.Set(rig.Server.Space.Add(rig.Level.Node.Parent, StandardNodes.Organizes, node), Variant.Of(OpcDataType.Double, 7));
        }

        await using var relay = new Relay(new Uri(rig.Server.Endpoint).Port);
        var link = await rig.ConnectAsync(rig.Options with { Endpoint = relay.Endpoint, Security = SecurityPolicy.None });
        var printed = (await link.BrowseAsync(NodeAddress.Parse("i=85"), default)).Single(entry => entry.Name == "Odd").Node.ToString();
        relay.Requests.Clear();

        Assert.Equal($"nsu={Rig.Namespace};latin1=\"DB\".\"Füllstand\"", printed);
        Assert.Equal(7, (await link.ReadAsync([NodeAddress.Parse(printed)], default))[0].Value);
        Assert.Contains(relay.Requests, frame => frame.AsSpan().IndexOf(bytes) > 0);
    }

    [Fact]
    public async Task Our_server_has_the_mandatory_attributes_of_every_type()
    {
        await using var rig = new Rig();
        static IEnumerable<Node> Below(Node node) => (node.Children ?? []).SelectMany(Below).Prepend(node);
        ReadValueId[] wanted =
        [
            .. from node in Below(rig.Server.Space.Find(StandardNodes.Types))
               from attribute in node.Class switch
               {
                   NodeClass.ReferenceType => [AttributeId.IsAbstract, AttributeId.Symmetric],
                   NodeClass.VariableType => [AttributeId.IsAbstract, AttributeId.DataType, AttributeId.ValueRank],
                   NodeClass.ObjectType or NodeClass.DataType => [AttributeId.IsAbstract],
                   _ => Array.Empty<AttributeId>(),
               }
               select new ReadValueId(node.Id, attribute),
        ];

        var values = await (await rig.ConnectAsync()).Live.Session.ReadOrThrowAsync(wanted, default);

        Assert.All(values, value => Assert.True(value.Status.IsGood));
        Assert.Equal(0, values[Array.IndexOf(wanted, new(StandardNodes.Organizes, AttributeId.Symmetric))].Value.Number);
        Assert.Contains(wanted, item => item.Attribute == AttributeId.DataType);
    }

    [Theory]
    [InlineData(0x80550000u)] // BadSecurityPolicyRejected
    [InlineData(0x80540000u)] // BadSecurityModeRejected
    [InlineData(0x80130000u)] // BadSecurityChecksFailed
    public async Task A_server_that_refuses_unsecured_discovery_is_reached_by_a_trusted_certificate(uint status)
    {
        await using var rig = new Rig();
        rig.ClientStore.Trust(Pki.Store(rig.Folder.File("other"), [Pki.Application("other")]).Own.File);
        RefuseUnsecured(rig, new(status));

        var link = await rig.ConnectAsync();

        Assert.Equal(1, (await link.ReadAsync([rig.Level.Address], default))[0].Value);
    }

    [Fact]
    public async Task Without_that_certificate_the_refusal_says_how_to_get_it()
    {
        await using var rig = new Rig();
        RefuseUnsecured(rig, StatusCode.BadSecurityPolicyRejected);

        var stranger = await rig.RefusalAsync(rig.Options with { Certificates = Pki.Store(rig.Folder.File("new"), [Pki.Application("client")]) });
        var unsecured = await rig.RefusalAsync(rig.Options with { Security = SecurityPolicy.None });

        Assert.Matches("BadSecurityPolicyRejected.*edge certificates trust", stranger.Message);
        Assert.Contains("set a security policy", unsecured.Message);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task Members_of_base_types_come_first_whether_or_not_the_definition_lists_them(bool listsParents, bool listsAll)
    {
        await using var rig = new Rig();
        var (a, b, c) = (Field("A", OpcDataType.Byte), Field("B", OpcDataType.Byte), Field("C", OpcDataType.Byte));
        Define(rig, Grandparent, (uint)OpcDataType.ExtensionObject, [a]);
        Define(rig, Parent, Grandparent, listsParents ? [a, b] : [b]);
        Define(rig, Derived, Parent, listsAll ? [a, b, c] : [c]);
        Serve(rig, [1, 2, 3]);

        var values = await ReadAsync(rig, "A", "B", "C");

        Assert.Equal([1, 2, 3], values);
    }

    [Fact]
    public async Task A_Range_and_an_EUInformation_in_a_structure_need_no_definition()
    {
        await using var rig = new Rig();
        StructureField[] fields = [Field("Span", StandardNodes.Range), Field("Unit", StandardNodes.EUInformation), Field("Value", OpcDataType.Byte)];
        Define(rig, Derived, (uint)OpcDataType.ExtensionObject, fields);
        var (span, unit) = (ExtensionObject.From(new ValueRange(4, 20)), ExtensionObject.From(new EUInformation("urn:units", 7, new("mA"), default)));
        Serve(rig, [.. span.Body.Span, .. unit.Body.Span, 9]);

        var values = await ReadAsync(rig, "Span.High", "Unit.UnitId", "Value");

        Assert.Equal([20, 7, 9], values);
    }

    [Theory]
    [InlineData((int)StructureKind.WithOptionalFields)]
    [InlineData((int)StructureKind.Union)]
    public async Task A_member_that_is_absent_is_called_so(int kind)
    {
        await using var rig = new Rig();
        StructureField[] fields = [Field("Here", OpcDataType.Byte) with { IsOptional = true }, Field("Away", OpcDataType.Byte) with { IsOptional = true }];
        Define(rig, Derived, (uint)OpcDataType.ExtensionObject, fields, (StructureKind)kind);
        Serve(rig, [1, 0, 0, 0, 5]);

        var tags = await (await rig.ConnectAsync()).DescribeAsync([Member(rig, "Here"), Member(rig, "Away")], default);

        Assert.Equal((5, false), (tags[0].Value.Value, tags[1].Value.IsUsable));
        Assert.Contains("'Away' is absent at present", tags[1].PartProblem);
    }

    private static void RefuseUnsecured(Rig rig, StatusCode status) => rig.Intercept = exchange =>
    {
        if (exchange.Connection.Channel.Keys is null)
        {
            exchange.Connection.Refuse(status);
        }

        return exchange.Connection.IsClosed;
    };

    private static StructureField Field(string name, OpcDataType type) => Field(name, (uint)type);

    private static StructureField Field(string name, uint type) => new(name, default, type, -1, [], 0, false);

    private static void Define(Rig rig, NodeId type, NodeId baseType, StructureField[] fields, StructureKind kind = StructureKind.Structure)
    {
        var definition = new StructureDefinition(type == Derived ? Encoded : default, baseType, kind, fields);
        rig.RewriteRead(type, _ => new(Variant.Of(ExtensionObject.From(definition))), AttributeId.DataTypeDefinition);
    }

    private static void Serve(Rig rig, byte[] body)
    {
        rig.RewriteRead(rig.Level.Node.Id, _ => new(Variant.Of(Derived)), AttributeId.DataType);
        using var batch = rig.Server.Batch();
        rig.Server.Space.Set(rig.Level.Node, Variant.Of(new ExtensionObject(Encoded, body)));
    }

    private static NodeAddress Member(Rig rig, string field) => rig.Level.Address.With(new(Field: field));

    private static async Task<IEnumerable<double>> ReadAsync(Rig rig, params string[] fields) =>
        (await (await rig.ConnectAsync()).ReadAsync([.. fields.Select(field => Member(rig, field))], default)).Select(tag => tag.Value);
}
