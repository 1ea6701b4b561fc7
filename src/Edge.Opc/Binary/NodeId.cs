using System.Text;
using System.Text.Unicode;

namespace Edge.Opc.Binary;

internal enum IdKind : byte
{
    Numeric,
    String,
    Guid,
    Opaque,

    /// <summary>A string whose bytes are not UTF-8. Latin-1 has a letter for every byte, so they all go back as they came.</summary>
    Latin1,
}

/// <summary>A GUID or opaque identifier is held as its text, so that all kinds compare by value.</summary>
internal readonly record struct NodeId(ushort Namespace, IdKind Kind, uint Number, string? Text)
{
    public const string Latin1Prefix = "latin1=";

    public NodeId(uint number, ushort namespaceIndex = 0) : this(namespaceIndex, IdKind.Numeric, number, null) { }

    public NodeId(ushort namespaceIndex, string text) : this(namespaceIndex, IdKind.String, 0, text) { }

    public NodeId(ushort namespaceIndex, Guid guid) : this(namespaceIndex, IdKind.Guid, 0, guid.ToString()) { }

    /// <summary>The number of a node that the specification defines; otherwise 0.</summary>
    public uint Standard => Namespace == 0 ? Number : 0;

    public static implicit operator NodeId(uint number) => new(number);

    public static NodeId Opaque(ushort namespaceIndex, ReadOnlySpan<byte> bytes) => new(namespaceIndex, IdKind.Opaque, 0, Convert.ToBase64String(bytes));

    public static NodeId OfString(ushort namespaceIndex, ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes)
        ? new(namespaceIndex, Encoding.UTF8.GetString(bytes))
        : new(namespaceIndex, IdKind.Latin1, 0, Encoding.Latin1.GetString(bytes));

    public override string ToString() => (Namespace == 0 ? "" : $"ns={Namespace};") + Kind switch
    {
        IdKind.Numeric => $"i={Number}",
        IdKind.String => $"s={Text}",
        IdKind.Guid => $"g={Text}",
        IdKind.Latin1 => $"{Latin1Prefix}{Text}",
        _ => $"b={Text}",
    };
}

internal readonly record struct ExpandedNodeId(NodeId Id, string? NamespaceUri = null, uint ServerIndex = 0);
