namespace Edge.Service.Links;

/// <summary>A raw value for a tag. Rounding to the tag's type stays within the limits, or the write is refused.</summary>
internal readonly record struct PlcWrite(
    TagAddress Address, double Value, double Min = double.NegativeInfinity, double Max = double.PositiveInfinity)
{
    /// <summary>A timestamp after which the value is not sent. The link may have other requests to make first.</summary>
    public long? Deadline { get; init; }

    /// <summary>
    /// In place of the value, write that there is none: NaN to a floating-point tag, the lowest number to a signed integer,
    /// the highest to an unsigned one, and false to a flag.
    /// </summary>
    public bool IsBlank { get; init; }
}

/// <param name="Refusal">Why the write does not count; null if it does. One that timed out may still have arrived.</param>
internal readonly record struct WriteResult(string? Refusal)
{
    public bool IsAccepted => Refusal is null;
}
