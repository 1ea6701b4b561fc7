using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Edge.Control.Guard;

/// <summary>A loop's <c>Limits</c>: what the discharge permit allows of the controlled value. They never steer.</summary>
public sealed record LimitOptions
{
    [Description("The highest flow-weighted mean over a day, in mg N/L.")]
    [Range(0.0, 200.0, MinimumIsExclusive = true)]
    public double? Daily { get; set; }

    [Description("The highest value at any moment, in mg N/L.")]
    [Range(0.0, 200.0, MinimumIsExclusive = true)]
    public double? Peak { get; set; }
}
