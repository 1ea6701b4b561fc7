using Edge.Opc.Binary;

namespace Edge.Opc.Services;

internal enum BrowseDirection { Forward, Inverse, Both }

/// <summary>Also the bits of a mask, in which 0 stands for all.</summary>
[Flags]
internal enum NodeClass { Object = 1, Variable = 2, Method = 4, ObjectType = 8, VariableType = 16, ReferenceType = 32, DataType = 64 }

internal readonly record struct ViewDescription(NodeId View, UaTime Timestamp, uint Version);

internal readonly record struct BrowseDescription(
    NodeId Node, BrowseDirection Direction, NodeId ReferenceType, bool IncludeSubtypes = true, NodeClass Classes = 0, uint ResultMask = 63);

internal sealed record ReferenceDescription(
    NodeId ReferenceType, bool IsForward, ExpandedNodeId Target, QualifiedName BrowseName, LocalizedText DisplayName, NodeClass Class,
    ExpandedNodeId TypeDefinition);

internal sealed record BrowseResult(StatusCode Status, byte[]? ContinuationPoint, ReferenceDescription[] References);

[EncodingId(527)]
internal sealed record BrowseRequest(ViewDescription View, uint MaxReferences, BrowseDescription[] Nodes) : IRequest<BrowseResponse>;

[EncodingId(530)]
internal sealed record BrowseResponse(BrowseResult[] Results, DiagnosticInfo[]? Diagnostics = null) : IResults<BrowseResult>;

[EncodingId(533)]
internal sealed record BrowseNextRequest(bool Release, byte[]?[] ContinuationPoints) : IRequest<BrowseNextResponse>;

[EncodingId(536)]
internal sealed record BrowseNextResponse(BrowseResult[] Results, DiagnosticInfo[]? Diagnostics = null) : IResults<BrowseResult>;

internal readonly record struct PathElement(NodeId ReferenceType, bool IsInverse, bool IncludeSubtypes, QualifiedName Name);

internal sealed record BrowsePath(NodeId Start, PathElement[] Elements);

internal readonly record struct PathTarget(ExpandedNodeId Target, uint RemainingIndex = uint.MaxValue);

internal sealed record PathResult(StatusCode Status, PathTarget[] Targets);

[EncodingId(554)]
internal sealed record TranslatePathsRequest(BrowsePath[] Paths) : IRequest<TranslatePathsResponse>;

[EncodingId(557)]
internal sealed record TranslatePathsResponse(PathResult[] Results, DiagnosticInfo[]? Diagnostics = null) : IResults<PathResult>;
