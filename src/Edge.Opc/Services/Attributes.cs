using Edge.Opc.Binary;

namespace Edge.Opc.Services;

internal enum AttributeId
{
    NodeId = 1, NodeClass, BrowseName, DisplayName, Description, WriteMask, UserWriteMask, IsAbstract, Symmetric, InverseName,
    EventNotifier = 12, Value, DataType, ValueRank, ArrayDimensions, AccessLevel, UserAccessLevel, MinimumSamplingInterval, Historizing,
    DataTypeDefinition = 23,
}

internal enum Timestamps { Source, Server, Both, Neither }

internal readonly record struct ReadValueId(NodeId Node, AttributeId Attribute = AttributeId.Value, string? IndexRange = null, QualifiedName Encoding = default);

[EncodingId(631)]
internal sealed record ReadRequest(double MaxAgeMs, Timestamps Timestamps, ReadValueId[] Nodes) : IRequest<ReadResponse>;

[EncodingId(634)]
internal sealed record ReadResponse(DataValue[] Results, DiagnosticInfo[]? Diagnostics = null) : IResults<DataValue>;

internal readonly record struct WriteValue(NodeId Node, AttributeId Attribute, string? IndexRange, DataValue Value);

[EncodingId(673)]
internal sealed record WriteRequest(WriteValue[] Nodes) : IRequest<WriteResponse>;

[EncodingId(676)]
internal sealed record WriteResponse(StatusCode[] Results, DiagnosticInfo[]? Diagnostics = null) : IResults<StatusCode>;

[EncodingId(889)]
internal sealed record EUInformation(string? NamespaceUri, int UnitId, LocalizedText DisplayName, LocalizedText Description);

[EncodingId(886)]
internal sealed record ValueRange(double Low, double High);

[EncodingId(864)]
internal sealed record ServerStatus(
    UaTime StartTime, UaTime CurrentTime, ServerState State, string? ProductUri, string? Manufacturer, string? ProductName, string? Version,
    string? BuildNumber = null, UaTime BuildDate = default, uint SecondsTillShutdown = 0, LocalizedText ShutdownReason = default);

internal enum ServerState { Running, Failed, NoConfiguration, Suspended, Shutdown, Test, CommunicationFault, Unknown }
