using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Edge.Control.Laws;
using Edge.Control.Probes;
using Edge.Control.Tags;

namespace Edge.Control.Signals;

/// <summary>One entry of a loop's <c>Inputs</c>. Numbers are in its <c>Unit</c>; one left out suits the kind of probe.</summary>
public sealed record InputOptions : TagKeys
{
    private TimeSpan? _fallbackFor;

    [Description("The tag's node id, such as nsu=urn:example:plc;s=FT101.")]
    public string? Node { get; set; }

    [Description("A flag that tells whether the device is well. The reading is usable only while it is true.")]
    [Tag]
    public string? Healthy { get; set; }

    [Description("The input's column in a record, for edge replay and edge assess. A flow may be a sum, such as air1+air2. The default is the input's name.")]
    public string? Column { get; set; }

    [Description("The tag's unit. A flow must state it; a concentration is in mg/L (as N), a temperature in C and power in kW unless it says otherwise.")]
    public string? Unit { get; set; }

    [Description("For a dose by volume: kg of the carbon source in a litre. Pure methanol is 0.792.")]
    [Range(0.001, 1.3)]
    public double? Strength { get; set; }

    [Description("A reading below this is unusable.")]
    public double? Min { get; set; }

    [Description("A reading above this is unusable.")]
    public double? Max { get; set; }

    [Description("A larger jump between samples counts as a spike until the third sample confirms it. 0 turns the check off.")]
    [Range(0, double.MaxValue)]
    public double? MaxStep { get; set; }

    [Description("A probe that gives exactly the same number for this long is stuck. 00:00:00 turns the check off.")]
    public TimeSpan? StuckAfter { get; set; }

    [Description("How long the loop may go on without a usable reading. For the AmmoniumOut of an Intermittent loop the default is 7 days.")]
    public TimeSpan FallbackFor
    {
        get => _fallbackFor ?? TimeSpan.FromMinutes(30);
        set => _fallbackFor = value;
    }

    [Description("For a concentration: how its probe is checked against grab samples, and corrected by them.")]
    public LabOptions? Lab { get; set; }

    /// <summary>With the defaults of the loop's type for the keys that were left out.</summary>
    internal InputOptions Under(InputSpec? spec) =>
        _fallbackFor is null && spec?.FallbackFor is { } usual ? this with { FallbackFor = usual } : this;
}
