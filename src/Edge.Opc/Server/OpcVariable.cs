using Edge.Opc.Binary;

namespace Edge.Opc.Server;

/// <summary>A change outside a batch is a batch of its own. A value and status that do not change are not published.</summary>
public sealed class OpcVariable
{
    private readonly AddressSpace _space;

    internal OpcVariable(AddressSpace space, Node node, OpcDataType type, NodeAddress address) => (_space, Node, Type, Address) = (space, node, type, address);

    public NodeAddress Address { get; }

    public OpcDataType Type { get; }

    /// <summary>As last set, or written by a client. NaN for a String.</summary>
    public double Value => Current.Value.Number;

    public StatusCode Status => Current.Status;

    internal Node Node { get; }

    private DataValue Current
    {
        get
        {
            using var batch = _space.Batch();
            return Node.Value;
        }
    }

    /// <summary>An integer type rounds the value and saturates; Float and Double also carry NaN and infinity.</summary>
    public void Set(double value, StatusCode status = default)
    {
        if (Type.IsInteger())
        {
            var (min, max) = Type.Range();
            value = double.IsNaN(value) ? 0 : Math.Clamp(Math.Round(value, MidpointRounding.AwayFromZero), min, max);
        }

        Store(Type.IsNumeric() ? Variant.Of(Type, value) : throw new InvalidOperationException($"{Address} holds text."), status);
    }

    public void SetText(string text, StatusCode status = default) =>
        Store(Type == OpcDataType.String ? Variant.Of(text) : throw new InvalidOperationException($"{Address} holds a number."), status);

    private void Store(Variant value, StatusCode status)
    {
        using var batch = _space.Batch();
        _space.Set(Node, value, status);
    }
}
