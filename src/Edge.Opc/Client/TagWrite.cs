namespace Edge.Opc.Client;

/// <summary>Rounding to the tag's type stays within the limits (<see cref="NumericTypes.TryFit"/>); what cannot is refused with BadOutOfRange.</summary>
public readonly record struct TagWrite(NodeAddress Node, double Value, double Min = double.NegativeInfinity, double Max = double.PositiveInfinity);
