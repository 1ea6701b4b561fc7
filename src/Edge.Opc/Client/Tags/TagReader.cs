using Edge.Opc.Binary;
using Edge.Opc.Client.Connecting;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Tags;

internal sealed class TagReader(ClientSession session, TagTypes types)
{
    private static readonly AttributeId[] Described =
    [
        AttributeId.NodeClass, AttributeId.DisplayName, AttributeId.Description, AttributeId.DataType, AttributeId.ValueRank,
        AttributeId.AccessLevel, AttributeId.UserAccessLevel, AttributeId.Value,
    ];

    public async Task<TagValue[]> ReadAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation) =>
        Array.ConvertAll(await ReadAsync(Resolve(nodes), [AttributeId.Value], cancellation).ConfigureAwait(false), TagValue.Of);

    public async Task<TagDescription[]> DescribeAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation)
    {
        var ids = Resolve(nodes);
        var values = await ReadAsync(ids, Described, cancellation).ConfigureAwait(false);
        var units = await ReadUnitsAsync(ids, cancellation).ConfigureAwait(false);
        var descriptions = new TagDescription[ids.Length];
        for (var i = 0; i < ids.Length; i++)
        {
            DataValue Of(AttributeId attribute) => values[(i * Described.Length) + Array.IndexOf(Described, attribute)];
            var value = Of(AttributeId.Value);

            // Some servers leave out the user's access level, or the general one.
            var levels = new[] { Of(AttributeId.AccessLevel).Value, Of(AttributeId.UserAccessLevel).Value }.Where(level => level.IsNumber);
            var access = levels.Select(level => level.Bits).DefaultIfEmpty(0).Aggregate((a, b) => a & b);
            descriptions[i] = new(
                nodes[i], Of(AttributeId.NodeClass).Status, Text(Of(AttributeId.DisplayName).Value), Text(Of(AttributeId.Description).Value),
                await types.BuiltInOfAsync(Of(AttributeId.DataType), value, cancellation).ConfigureAwait(false),
                IsArray: value.Value.IsArray || Of(AttributeId.ValueRank).Value.Number >= 0, Readable: (access & 1) != 0, Writable: (access & 2) != 0,
                TagValue.Of(value), PeerText.Clean(value.Value.ToString()), units[i]);
        }

        return descriptions;
    }

    private static string? Text(Variant value) => PeerText.Clean(value.Content is LocalizedText text ? text.Text : value.Content as string) is { Length: > 0 } clean ? clean : null;

    private static string? UnitOf(DataValue property)
    {
        try
        {
            return Text(property.Value.Content is ExtensionObject structure && structure.As<EUInformation>() is { } unit ? Variant.Of(unit.DisplayName) : property.Value);
        }
        catch (OpcException)
        {
            return null;
        }
    }

    private NodeId?[] Resolve(IReadOnlyList<NodeAddress> nodes) => [.. nodes.Select(session.Namespaces.Resolve)];

    private async Task<string?[]> ReadUnitsAsync(NodeId?[] ids, CancellationToken cancellation)
    {
        PathElement[] toUnit = [new(StandardNodes.Hierarchical, IsInverse: false, IncludeSubtypes: true, new(0, "EngineeringUnits"))];
        var paths = await session.Batches.CallAsync<BrowsePath, TranslatePathsResponse, PathResult>(
            StandardNodes.MaxNodesPerTranslate, [.. ids.Select(id => new BrowsePath(id ?? default, toUnit))],
            batch => new TranslatePathsRequest(batch), status => new(status, []), cancellation).ConfigureAwait(false);
        var properties = Array.ConvertAll(paths, path => path is { Status.IsGood: true, Targets: [var first, ..] } ? first.Target.Id : (NodeId?)null);
        return Array.ConvertAll(await ReadAsync(properties, [AttributeId.Value], cancellation).ConfigureAwait(false), UnitOf);
    }

    /// <summary>Node by node, each attribute in turn.</summary>
    private async Task<DataValue[]> ReadAsync(NodeId?[] ids, AttributeId[] attributes, CancellationToken cancellation)
    {
        var found = await session.ReadAsync(
            [.. from id in ids.OfType<NodeId>() from attribute in attributes select new ReadValueId(id, attribute)], cancellation).ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        session.ThrowIfEnded();
        var next = 0;
        return [.. from id in ids from attribute in attributes select id is null ? new(default, StatusCode.BadNodeIdUnknown) : found[next++]];
    }
}
