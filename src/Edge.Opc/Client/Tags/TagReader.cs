using Edge.Opc.Binary;
using Edge.Opc.Client.Connecting;
using Edge.Opc.Client.Parts;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Tags;

internal sealed class TagReader(ClientSession session, TagTypes types, LayoutBook layouts)
{
    private static readonly AttributeId[] Described =
    [
        AttributeId.NodeClass, AttributeId.DisplayName, AttributeId.Description, AttributeId.DataType, AttributeId.ValueRank,
        AttributeId.AccessLevel, AttributeId.UserAccessLevel, AttributeId.Value,
    ];

    public Picker Picker { get; } = new(layouts.Find);

    /// <summary>A node is read once, however many of its parts are wanted.</summary>
    /// <param name="anew">Asks again for layouts that are known.</param>
    public async Task<TagValue[]> ReadAsync(IReadOnlyList<NodeAddress> nodes, bool anew, CancellationToken cancellation)
    {
        List<NodeAddress> wholes = [.. nodes.Select(node => node.Whole).Distinct()];
        var values = wholes.Zip(await ReadAsync(Resolve(wholes), [AttributeId.Value], cancellation, wholes).ConfigureAwait(false)).ToDictionary();
        var structures = nodes.Where(node => node.Part?.Field is not null).Select(node => (session.Namespaces.Resolve(node) ?? default, values[node.Whole]));
        await layouts.LearnAsync(structures, anew, cancellation).ConfigureAwait(false);
        foreach (var (node, _) in values.Where(tag => tag.Value.Status.Is(StatusCode.BadNodeIdUnknown)))
        {
            session.Names.Doubt(node);
        }

        return [.. nodes.Select(node => Picker.ValueOf(values[node.Whole], node.Part))];
    }

    /// <summary>Asks again for the layouts behind some nodes.</summary>
    /// <returns>A number that rises whenever any layout is found, changed or lost.</returns>
    public async Task<int> RelearnAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation)
    {
        await (nodes.Count > 0 ? ReadAsync(nodes, anew: true, cancellation) : Task.CompletedTask).ConfigureAwait(false);
        return layouts.Version;
    }

    public async Task<TagDescription[]> DescribeAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation)
    {
        var ids = Resolve(nodes);
        var values = await ReadAsync(ids, Described, cancellation, nodes).ConfigureAwait(false);
        await layouts.LearnAsync(ids.Select((id, i) => (id ?? default, values[((i + 1) * Described.Length) - 1])), anew: false, cancellation).ConfigureAwait(false);
        var units = await ReadPropertyAsync(ids, "EngineeringUnits", cancellation).ConfigureAwait(false);
        var descriptions = new TagDescription[ids.Length];
        for (var i = 0; i < ids.Length; i++)
        {
            DataValue Of(AttributeId attribute) => values[(i * Described.Length) + Array.IndexOf(Described, attribute)];
            var (whole, part, rank) = (Of(AttributeId.Value), nodes[i].Part, Of(AttributeId.ValueRank).Value.Number);
            var picked = Picker.Pick(whole.Value, part ?? TagPart.Whole);
            var value = Picker.Apply(whole, picked);
            var isWhole = part is null or { Index: null, Field: null, Bit: null };
            var type = isWhole || picked.Value.Type == OpcDataType.Unknown ? await types.BuiltInOfAsync(Of(AttributeId.DataType), whole, cancellation).ConfigureAwait(false) : picked.Value.Type;

            // Some servers leave out the user's access level, or the general one.
            var levels = new[] { Of(AttributeId.AccessLevel).Value, Of(AttributeId.UserAccessLevel).Value }.Where(level => level.IsNumber);
            var access = levels.Select(level => level.Bits).DefaultIfEmpty(0).Aggregate((a, b) => a & b);
            descriptions[i] = new(
                nodes[i], Of(AttributeId.NodeClass).Status, Text(Of(AttributeId.DisplayName).Value), Text(Of(AttributeId.Description).Value),
                type, IsArray: value.Value.IsArray || (isWhole && rank >= 0), Readable: (access & 1) != 0, Writable: (access & 2) != 0,
                TagValue.Of(value), PeerText.Clean(value.Value.ToString()), UnitOf(units[i]))
            {
                PartProblem = whole.Status.IsGood ? picked.Problem : null,
                Parts = whole.Value.IsArray || whole.Value.Type == OpcDataType.ExtensionObject ? PartList.Of(whole.Value, Picker) : [],
                IsPacked = rank > 1 || whole.Value.Content is byte[],
            };
        }

        NodeId?[] writable = [.. ids.Select((id, i) => descriptions[i].Writable ? id : null)];
        var usual = await ReadPropertyAsync(writable, "EURange", cancellation).ConfigureAwait(false);
        var possible = await ReadPropertyAsync(writable, "InstrumentRange", cancellation).ConfigureAwait(false);
        return [.. descriptions.Select((tag, i) => tag with { UsualRange = RangeOf(usual[i]), InstrumentRange = RangeOf(possible[i]) })];
    }

    /// <summary>Whether the server answers a request for one element with the whole array.</summary>
    public async Task<bool> IgnoresIndexAsync(NodeAddress element, CancellationToken cancellation) => session.Resolve(element) is { } id
        && (await session.ReadAsync([new(id, IndexRange: $"{element.Part!.Index}")], cancellation).ConfigureAwait(false))[0].Value.Elements.Length > 1;

    private static string? Text(Variant value) => PeerText.Clean(value.Content is LocalizedText text ? text.Text : value.Content as string) is { Length: > 0 } clean ? clean : null;

    private static string? UnitOf(DataValue property) => Text(Decode<EUInformation>(property) is { } unit ? Variant.Of(unit.DisplayName) : property.Value);

    /// <summary>A range that nobody has filled in is often 0 to 0, and counts as none.</summary>
    private static ValueRange? RangeOf(DataValue property) => Decode<ValueRange>(property) is { } range && range.Low < range.High ? range : null;

    private static T? Decode<T>(DataValue property)
        where T : class
    {
        try
        {
            return property.Value.Content is ExtensionObject structure ? structure.As<T>() : null;
        }
        catch (OpcException)
        {
            return null;
        }
    }

    private NodeId?[] Resolve(IReadOnlyList<NodeAddress> nodes) => [.. nodes.Select(session.Resolve)];

    /// <summary>The value of each node's standard property of that name; a bad one where there is none.</summary>
    private async Task<DataValue[]> ReadPropertyAsync(NodeId?[] ids, string name, CancellationToken cancellation)
    {
        PathElement[] toProperty = [new(StandardNodes.Hierarchical, IsInverse: false, IncludeSubtypes: true, new(0, name))];
        var paths = await session.Batches.CallAsync<BrowsePath, TranslatePathsResponse, PathResult>(
            StandardNodes.MaxNodesPerTranslate, [.. ids.OfType<NodeId>().Select(id => new BrowsePath(id, toProperty))],
            batch => new TranslatePathsRequest(batch), status => new(status, []), cancellation).ConfigureAwait(false);
        var next = 0;
        var properties = Array.ConvertAll(
            ids, id => id is not null && paths[next++] is { Status.IsGood: true, Targets: [var first, ..] } ? first.Target.Id : (NodeId?)null);
        return await ReadAsync(properties, [AttributeId.Value], cancellation).ConfigureAwait(false);
    }

    /// <summary>Node by node, each attribute in turn.</summary>
    private async Task<DataValue[]> ReadAsync(NodeId?[] ids, AttributeId[] attributes, CancellationToken cancellation, IReadOnlyList<NodeAddress>? nodes = null)
    {
        var found = await session.ReadAsync(
            [.. from id in ids.OfType<NodeId>() from attribute in attributes select new ReadValueId(id, attribute)], cancellation).ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        session.ThrowIfEnded();
        var next = 0;
        return [.. ids.SelectMany((id, i) => attributes.Select(_ => id is not null ? found[next++] : new(default, nodes is null ? StatusCode.BadNodeIdUnknown : session.Refusal(nodes[i]))))];
    }
}
