using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using Edge.Opc.Binary;

namespace Edge.Opc;

/// <summary>A node as a configuration names it. With a namespace URI it survives a server's renumbering; with an index it does not.</summary>
public sealed class NodeAddress : IEquatable<NodeAddress>
{
    private readonly int _hash;

    internal NodeAddress(string? namespaceUri, NodeId id) => (NamespaceUri, Id, Whole, _hash) = (namespaceUri, id, this, HashCode.Combine(namespaceUri, id));

    private NodeAddress(NodeAddress whole, TagPart part) => (NamespaceUri, Id, Whole, Part, _hash) = (whole.NamespaceUri, whole.Id, whole, part, HashCode.Combine(whole, part));

    /// <summary>The folder under which a server keeps its tags.</summary>
    public static NodeAddress Objects { get; } = new(null, new NodeId(85));

    public string? NamespaceUri { get; }

    /// <summary>Its namespace index counts only when there is no URI.</summary>
    internal NodeId Id { get; }

    /// <summary>Null for the node's whole value. A link reads any part, and writes an element.</summary>
    internal TagPart? Part { get; }

    internal NodeAddress Whole { get; }

    /// <exception cref="FormatException">With the problem that <see cref="TryParse"/> gives.</exception>
    public static NodeAddress Parse(string text) => TryParse(text, out var address, out var problem) ? address : throw new FormatException(problem);

    /// <summary>Reads an optional <c>nsu=URI;</c> or <c>ns=INDEX;</c>, then <c>s=</c>, <c>i=</c>, <c>g=</c>, <c>b=</c> or <c>latin1=</c>.</summary>
    public static bool TryParse(string? text, [NotNullWhen(true)] out NodeAddress? address, [NotNullWhen(false)] out string? problem)
    {
        var flaw = Read((text ?? "").TrimStart(), out address);
        problem = address is null ? $"'{text}' is not a node address: {flaw}. Write it like nsu=urn:example:plc;s=FT101 or ns=2;i=1001." : null;
        return address is not null;
    }

    public bool Equals(NodeAddress? other) => other is not null && Id == other.Id && NamespaceUri == other.NamespaceUri && Part == other.Part;

    public override bool Equals(object? obj) => Equals(obj as NodeAddress);

    public override int GetHashCode() => _hash;

    public override string ToString() =>
        Part?.ToString() is { Length: > 0 } part ? $"{Whole}, {part}"
        : NamespaceUri is null ? Id.ToString()
        : $"nsu={NamespaceUri.Replace("%", "%25").Replace(";", "%3B")};{Id}";

    internal NodeAddress With(TagPart part) => part == TagPart.Whole ? Whole : new(Whole, part);

    private static string? Read(string text, out NodeAddress? address)
    {
        address = null;
        string? uri = null;
        ushort index = 0;
        var byUri = text.StartsWith("nsu=", StringComparison.Ordinal);
        if (byUri || text.StartsWith("ns=", StringComparison.Ordinal))
        {
            var end = text.IndexOf(';');
            if (end < 0)
            {
                return "a semicolon and an identifier must follow the namespace";
            }

            if (byUri)
            {
                uri = text[4..end].Replace("%3B", ";", StringComparison.OrdinalIgnoreCase).Replace("%25", "%");
                if (uri.Length == 0)
                {
                    return "the namespace URI is empty";
                }
            }
            else if (!ushort.TryParse(text[3..end], NumberStyles.None, CultureInfo.InvariantCulture, out index))
            {
                return "ns= takes an index from 0 to 65535, and a URI goes after nsu=";
            }

            text = text[(end + 1)..];
        }

        var flaw = ReadIdentifier(text, out var id);
        address = flaw is null ? new(uri, id with { Namespace = index }) : null;
        return flaw;
    }

    private static string? ReadIdentifier(string text, out NodeId id)
    {
        id = default;
        var value = text.Length < 2 ? "" : text[2..];
        switch (text)
        {
            case ['s', '=', ..]:
                id = new(0, value);
                return value.Length > 0 ? null : "nothing follows s=";
            case ['i', '=', ..]:
                var isNumber = uint.TryParse(value, NumberStyles.AllowTrailingWhite, CultureInfo.InvariantCulture, out var number);
                id = new(number);
                return isNumber ? null : "i= takes a whole number from 0 to 4294967295, and a name goes after s=";
            case ['g', '=', ..]:
                var isGuid = Guid.TryParse(value, out var guid);
                id = new(0, guid);
                return isGuid ? null : "g= takes a GUID";
            case ['b', '=', ..]:
                var bytes = new byte[value.Length];
                var isBase64 = Convert.TryFromBase64String(value, bytes, out var length) && length > 0;
                id = NodeId.Opaque(0, bytes.AsSpan(0, length));
                return isBase64 ? null : "b= takes Base64";
            case var _ when text.StartsWith(NodeId.Latin1Prefix, StringComparison.Ordinal):
                var letters = text[NodeId.Latin1Prefix.Length..];
                id = NodeId.OfString(0, Encoding.Latin1.GetBytes(letters));
                return letters.Length > 0 && letters.All(letter => letter <= byte.MaxValue) ? null : "latin1= takes a name in the letters of Latin-1";
            default:
                return "the identifier must start with s=, i=, g= or b=";
        }
    }
}
