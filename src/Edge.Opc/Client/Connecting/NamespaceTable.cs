using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Connecting;

/// <summary>The server's namespace URIs by index, as of one reading.</summary>
internal sealed class NamespaceTable
{
    private readonly string[] _uris;
    private readonly Dictionary<string, ushort> _indexes = new() { [StandardNodes.NamespaceUri] = 0 };

    public NamespaceTable(Variant namespaceArray)
    {
        _uris = [.. namespaceArray.Elements.Take(ushort.MaxValue).Select(element => element.Content as string ?? "")];
        for (var index = 0; index < _uris.Length; index++)
        {
            _indexes.TryAdd(_uris[index], (ushort)index);
        }
    }

    /// <summary>Whether every index of the earlier table still means the same.</summary>
    public bool Extends(NamespaceTable earlier) => _uris.AsSpan().StartsWith(earlier._uris);

    /// <summary>Null if the server lacks the namespace.</summary>
    public NodeId? Resolve(NodeAddress address) =>
        address.NamespaceUri is null ? address.Id : _indexes.TryGetValue(address.NamespaceUri, out var index) ? address.Id with { Namespace = index } : (NodeId?)null;

    /// <summary>By URI, unless the index has none of its own.</summary>
    public NodeAddress AddressOf(ExpandedNodeId node)
    {
        var index = node.Id.Namespace;
        var uri = !string.IsNullOrEmpty(node.NamespaceUri) ? node.NamespaceUri
            : index > 0 && index < _uris.Length && _uris[index].Length > 0 && _indexes[_uris[index]] == index ? _uris[index]
            : null;
        return new(uri, uri is null ? node.Id : node.Id with { Namespace = 0 });
    }
}
