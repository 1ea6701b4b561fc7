using Edge.Opc;

namespace Edge.Service.Links;

/// <summary>A node of an OPC UA server, or a part of its value.</summary>
internal sealed record OpcAddress(NodeAddress Node) : TagAddress
{
    public static OpcAddress Parse(string text) => new(NodeAddress.Parse(text));

    public override string ToString() => Node.ToString();
}
