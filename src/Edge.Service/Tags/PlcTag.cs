using Edge.Control.Signals;
using Edge.Control.Tags;
using Edge.Service.Links;

namespace Edge.Service.Tags;

/// <summary>A number or a flag as a loop sees it. The link picks the part that the address names; the rest is done here.</summary>
/// <param name="Healthy">A flag without which the reading is unusable.</param>
internal sealed record PlcTag(TagAddress Address, bool Invert = false, ScaleOptions? Scale = null, PlcTag? Healthy = null)
{
    /// <summary>An analogue card tells of an overflow or a broken wire by an end of its 16-bit word, and the server calls that Good.</summary>
    public bool IsFaultCode(double raw) =>
        Scale is { } scale && raw is short.MaxValue or short.MinValue or -short.MinValue or ushort.MaxValue
        && (raw > Math.Max(scale.RawMin, scale.RawMax) || raw < Math.Min(scale.RawMin, scale.RawMax));

    /// <param name="value">The tag's.</param>
    /// <param name="health">That of <see cref="Healthy"/>, if there is one.</param>
    public Reading Read(Reading value, Reading health = default)
    {
        var number = Invert && double.IsFinite(value.Value) ? (value.Value == 0 ? 1 : 0) : IsFaultCode(value.Value) ? double.NaN : Scale?.ToUnit(value.Value) ?? value.Value;
        return new(number, value.Good && (Healthy is null || Healthy.Read(health) is { IsNumber: true, Value: not 0 }));
    }

    /// <summary>The limits go into raw numbers with the value, so that rounding stays inside them.</summary>
    public PlcWrite Write(double value, double min = double.NegativeInfinity, double max = double.PositiveInfinity)
    {
        var (one, other) = (ToRaw(min), ToRaw(max));
        return new(Address, ToRaw(value), Math.Min(one, other), Math.Max(one, other));
    }

    /// <summary>A limit of 1.1 in tenths must be 11, and not the double next to it.</summary>
    private double ToRaw(double value) => Scale?.ToRaw(value) is not { } raw ? value : Math.Abs(raw - Math.Round(raw)) < 1e-9 ? Math.Round(raw) : raw;
}
