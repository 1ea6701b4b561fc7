using System.Collections.Concurrent;
using Edge.Opc.Binary;
using Edge.Opc.Client.Connecting;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Tags;

/// <param name="Status">Why the type is Unknown, if it is.</param>
internal readonly record struct TypedTag(NodeId Id, OpcDataType Type, StatusCode Status);

/// <summary>Finds the built-in type behind each tag, and remembers it for one session.</summary>
internal sealed class TagTypes(ClientSession session, TagBrowser browser)
{
    private readonly ConcurrentDictionary<NodeAddress, TypedTag> _known = new();

    public void Forget(NodeAddress node) => _known.TryRemove(node, out _);

    /// <summary>Never throws.</summary>
    public async ValueTask<TypedTag[]> GetAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation)
    {
        var tags = new TypedTag[nodes.Count];
        List<int>? unknown = null;
        for (var i = 0; i < tags.Length; i++)
        {
            if (!_known.TryGetValue(nodes[i], out tags[i]))
            {
                var id = session.Namespaces.Resolve(nodes[i]);
                tags[i] = new(id ?? default, OpcDataType.Unknown, StatusCode.BadNodeIdUnknown);
                if (id is not null)
                {
                    (unknown ??= []).Add(i);
                }
            }
        }

        if (unknown is not null)
        {
            await LearnAsync(nodes, tags, unknown, cancellation).ConfigureAwait(false);
        }

        return tags;
    }

    /// <summary>
    /// A declared type may be abstract (Number), a vendor's (WORD, TIME) or an enumeration. Then the present value shows
    /// what the server takes, and failing that the type's ancestors do.
    /// </summary>
    public async ValueTask<OpcDataType> BuiltInOfAsync(DataValue declared, DataValue value, CancellationToken cancellation)
    {
        var type = declared.Value.Content as NodeId?;
        if (Concrete(type) == OpcDataType.Unknown && value.Value.Type != OpcDataType.Unknown)
        {
            return value.Value.Type;
        }

        for (var depth = 0; depth < Limits.Nesting && type is { } id && Concrete(id) == OpcDataType.Unknown; depth++)
        {
            type = await browser.SupertypeAsync(id, cancellation).ConfigureAwait(false);
        }

        return Concrete(type);
    }

    private static OpcDataType Concrete(NodeId? type) => type?.Standard switch
    {
        StandardNodes.Enumeration => OpcDataType.Int32,
        <= (uint)OpcDataType.ExtensionObject and var number => (OpcDataType)number,
        _ => OpcDataType.Unknown,
    };

    private async Task LearnAsync(IReadOnlyList<NodeAddress> nodes, TypedTag[] tags, List<int> unknown, CancellationToken cancellation)
    {
        var reads = unknown.SelectMany(i => new ReadValueId[] { new(tags[i].Id, AttributeId.DataType), new(tags[i].Id) });
        var values = await session.ReadAsync([.. reads], cancellation).ConfigureAwait(false);
        foreach (var (k, i) in unknown.Index())
        {
            var declared = values[2 * k];
            var type = await BuiltInOfAsync(declared, values[(2 * k) + 1], cancellation).ConfigureAwait(false);
            tags[i] = type != OpcDataType.Unknown ? _known[nodes[i]] = new(tags[i].Id, type, StatusCode.Good)
                : tags[i] with { Status = declared.Status.IsBad ? declared.Status : StatusCode.BadTypeMismatch };
        }
    }
}
