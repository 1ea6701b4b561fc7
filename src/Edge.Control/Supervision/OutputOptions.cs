using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Edge.Control.Signals;
using Edge.Control.Tags;

namespace Edge.Control.Supervision;

/// <summary>A loop's <c>Output</c>. Numbers are in its <c>Unit</c>.</summary>
public sealed record OutputOptions : TagKeys
{
    [Description("The node id of the remote setpoint that Edge writes.")]
    public string? Node { get; set; }

    [Description("The unit of the setpoint, and of the Applied tag.")]
    public string? Unit { get; set; }

    [Description("For a volume of solution: kg of the carbon source in a litre. Pure methanol is 0.792.")]
    [Range(0.001, 1.3)]
    public double? Strength { get; set; }

    [Description("The lowest setpoint.")]
    [Range(0, double.MaxValue)]
    public double Min { get; set; }

    [Description("The highest setpoint.")]
    public double? Max { get; set; }

    [Description("The fastest change of the setpoint. The default is a tenth of its range.")]
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double? MaxChangePerMinute { get; set; }

    [Description("How far Applied may differ from the setpoint and still count as following it. The default is 2 % of the range.")]
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double? FollowTolerance { get; set; }
}

/// <summary>A further aerated zone with a setpoint of its own. It shares the loop's handshake, and the unit of its <c>Output</c>.</summary>
public sealed record ZoneOptions : TagKeys
{
    [Description("The node id of the zone's remote setpoint.")]
    public string? Node { get; set; }

    [Description("The node id of the setpoint that the PLC really uses in this zone.")]
    [Tag]
    public string? Applied { get; set; }

    [Description("The lowest setpoint. The default is the Output's.")]
    [Range(0, double.MaxValue)]
    public double? Min { get; set; }

    [Description("The highest setpoint. The default is the Output's.")]
    public double? Max { get; set; }

    [Description("The fastest change of the setpoint. The default is the Output's.")]
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double? MaxChangePerMinute { get; set; }

    [Description("The zone's own air meter. Where any zone has one, Inputs:AirFlow is that of the Output's zone alone.")]
    public InputOptions? AirFlow { get; set; }

    [Description("The zone's own DO probe.")]
    public InputOptions? Oxygen { get; set; }

    internal IEnumerable<ZoneInput> Inputs(string name)
    {
        if (AirFlow is not null)
        {
            yield return new(name, Role.AirFlow, AirFlow);
        }

        if (Oxygen is not null)
        {
            yield return new(name, Role.Oxygen, Oxygen);
        }
    }

    internal OutputOptions Over(OutputOptions main) => main with
    {
        Node = Node,
        Min = Min ?? main.Min,
        Max = Max ?? main.Max,
        MaxChangePerMinute = MaxChangePerMinute ?? main.MaxChangePerMinute,
    };
}

/// <summary>A lane's internal recycle. It shares the loop's handshake, under the same contract as a zone.</summary>
public sealed record RecycleOptions : TagKeys
{
    /// <summary>Its name among a loop's outputs.</summary>
    internal const string Zone = "Recycle";

    [Description("The node id of the recycle's remote setpoint.")]
    public string? Node { get; set; }

    [Description("The node id of the recycle setpoint that the PLC really uses.")]
    [Tag]
    public string? Applied { get; set; }

    [Description("The unit of the setpoint, and of the Applied tag.")]
    public string? Unit { get; set; }

    [Description("The lowest setpoint.")]
    [Range(0, double.MaxValue)]
    public double Min { get; set; }

    [Description("The highest setpoint.")]
    public double? Max { get; set; }

    [Description("The fastest change of the setpoint. The default is a tenth of its range.")]
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double? MaxChangePerMinute { get; set; }

    internal OutputOptions AsOutput() => new() { Node = Node, Unit = Unit, Min = Min, Max = Max, MaxChangePerMinute = MaxChangePerMinute };
}
