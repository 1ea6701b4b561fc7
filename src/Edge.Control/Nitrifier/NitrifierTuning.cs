using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Edge.Control.Nitrifier;

/// <summary>The <c>Tuning</c> section of a nitrifier loop.</summary>
public sealed class NitrifierTuning
{
    [Description("The model itself, in place of a file: the object \"model\" of what edge identify lpv saves.")]
    public NitrifierModel? Model { get; set; }

    [Description("The time constant with which the model's offset follows the outlet analyser.")]
    [Range(typeof(TimeSpan), "00:10:00", "30.00:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan OffsetTime { get; set; } = TimeSpan.FromMinutes(140);

    [Description("The largest offset, mg N/L. 0 leaves the model uncorrected.")]
    [Range(0.0, 50.0)]
    public double MaxOffset { get; set; } = 3;

    [Description("The time in which the trim adds the air that a lasting error calls for.")]
    [Range(typeof(TimeSpan), "00:30:00", "30.00:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan TrimTime { get; set; } = TimeSpan.FromHours(6);

    [Description("The largest trim, as a share of the middle of the model's air range. 0 turns the trim off.")]
    [Range(0.0, 2.0)]
    public double MaxTrim { get; set; } = 0.5;

    [Description("The time constant that smooths the flow and the inlet ammonium for the feedforward.")]
    [Range(typeof(TimeSpan), "00:00:00", "06:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan LoadSmoothing { get; set; } = TimeSpan.FromMinutes(5);
}
