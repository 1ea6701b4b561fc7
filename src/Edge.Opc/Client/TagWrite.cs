namespace Edge.Opc.Client;

/// <summary>Rounding to the tag's type stays within the limits (<see cref="NumericTypes.TryFit"/>); what cannot is refused with BadOutOfRange.</summary>
public readonly record struct TagWrite(NodeAddress Node, double Value, double Min = double.NegativeInfinity, double Max = double.PositiveInfinity)
{
    /// <summary>A timestamp of the link's clock, after which the value is not sent. The link may have to ask the server other things first.</summary>
    internal long? Deadline { get; init; }

    /// <summary>In place of the value, write what stands for "no value" in the tag's type.</summary>
    internal bool IsBlank { get; init; }

    internal bool TryFit(OpcDataType type, out double fitted)
    {
        fitted = type.Blank();
        return IsBlank || type.TryFit(Value, Min, Max, out fitted);
    }

    internal bool IsOverdue(TimeProvider time) => Deadline is { } deadline && time.GetTimestamp() > deadline;
}
