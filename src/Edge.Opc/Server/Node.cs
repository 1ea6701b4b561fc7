using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Server;

/// <summary>One node of the address space, which is a tree. Guarded by the server's lock.</summary>
internal sealed class Node(NodeId id, NodeClass nodeClass, QualifiedName name, uint typeDefinition)
{
    private const int AnyRank = -2;

    public NodeId Id { get; } = id;

    public NodeClass Class { get; } = nodeClass;

    public QualifiedName Name { get; } = name;

    /// <summary>0 for a node that is itself a type.</summary>
    public uint TypeDefinition { get; } = typeDefinition;

    public string? Description { get; init; }

    public Node? Parent { get; set; }

    /// <summary>The type of the reference from the parent to this node.</summary>
    public uint ParentReference { get; set; }

    public List<Node>? Children { get; set; }

    public NodeId DataType { get; set; }

    /// <summary>Of a type.</summary>
    public bool IsAbstract { get; set; }

    /// <summary>Of a reference type: its name in the other direction. Null for a symmetric one.</summary>
    public string? InverseName { get; set; }

    public bool Writable { get; init; }

    public Func<double, StatusCode>? OnWrite { get; init; }

    /// <summary>Its source time is that of the last change.</summary>
    public DataValue Value { get; set; }

    public HashSet<MonitoredItem>? Watchers { get; set; }

    public DataValue Read(AttributeId attribute, Timestamps timestamps, UaTime now)
    {
        var serverTime = timestamps is Timestamps.Server or Timestamps.Both ? now : default;
        if (attribute == AttributeId.Value && Class == NodeClass.Variable)
        {
            return Value with { SourceTime = timestamps is Timestamps.Source or Timestamps.Both ? Value.SourceTime : default, ServerTime = serverTime };
        }

        return Attribute(attribute) is { } value ? new(value, ServerTime: serverTime) : new(default, StatusCode.BadAttributeIdInvalid);
    }

    private Variant? Attribute(AttributeId attribute) => (attribute, Class) switch
    {
        (AttributeId.NodeId, _) => Variant.Of(Id),
        (AttributeId.NodeClass, _) => new(OpcDataType.Int32, (int)Class),
        (AttributeId.BrowseName, _) => new(OpcDataType.QualifiedName, 0, Name),
        (AttributeId.DisplayName, _) => Variant.Of(new LocalizedText(Name.Name)),
        (AttributeId.Description, _) => Variant.Of(new LocalizedText(Description)),
        (AttributeId.WriteMask or AttributeId.UserWriteMask, _) => new(OpcDataType.UInt32, 0),
        (AttributeId.IsAbstract, >= NodeClass.ObjectType) => new(OpcDataType.Boolean, IsAbstract ? 1 : 0),
        (AttributeId.Symmetric, NodeClass.ReferenceType) => new(OpcDataType.Boolean, InverseName is null ? 1 : 0),
        (AttributeId.InverseName, NodeClass.ReferenceType) => Variant.Of(new LocalizedText(InverseName)),
        (AttributeId.DataType, NodeClass.VariableType) => Variant.Of(new NodeId((uint)OpcDataType.Variant)),
        (AttributeId.ValueRank, NodeClass.VariableType) => new(OpcDataType.Int32, AnyRank),
        (AttributeId.EventNotifier, NodeClass.Object) => new(OpcDataType.Byte, 0),
        (AttributeId.DataType, NodeClass.Variable) => Variant.Of(DataType),
        (AttributeId.ValueRank, NodeClass.Variable) => new(OpcDataType.Int32, Value.Value.IsArray ? 1 : -1),
        (AttributeId.ArrayDimensions, NodeClass.Variable) => default(Variant),
        (AttributeId.AccessLevel or AttributeId.UserAccessLevel, NodeClass.Variable) => new(OpcDataType.Byte, Writable ? 3 : 1),
        (AttributeId.MinimumSamplingInterval, NodeClass.Variable) => Variant.Of(OpcDataType.Double, 0),
        (AttributeId.Historizing, NodeClass.Variable) => new(OpcDataType.Boolean, 0),
        _ => null,
    };
}
