using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Edge.Control.Methanol;

public enum MethanolFeedback
{
    /// <summary>The model-free "intelligent proportional" controller.</summary>
    Ip,

    Pi,

    /// <summary>Feedforward alone.</summary>
    None,
}

/// <summary>How the iP estimates F in ẏ = F + α·u.</summary>
public enum SlopeEstimator
{
    LeastSquares,

    /// <summary>From the two ends of the window: twice as noisy.</summary>
    EndPoints,
}

/// <summary>The <c>Tuning</c> section of a methanol loop. A dose is the carbon added to the feed, in g COD/m³.</summary>
public sealed class MethanolTuning : IValidatableObject
{
    [Description("Feedforward slope β, g COD per g of inlet nitrate N. Full removal costs about 6.3.")]
    [Range(0.0, 30.0)]
    public double CarbonPerNitrate { get; set; } = 7;

    [Description("Inlet nitrate that the feedforward leaves to the correction, mg N/L. The correction only adds, so the feedforward must under-dose.")]
    [Range(0.0, 100.0)]
    public double NitrateAllowance { get; set; } = 4.5;

    [Description("The highest dose, g COD/m³.")]
    [Range(1.0, 1000.0)]
    public double MaxDose { get; set; } = 250;

    [Description("The most that feedback may add, g COD/m³.")]
    [Range(1.0, 1000.0)]
    public double MaxCorrection { get; set; } = 100;

    [Description("The feedback law: Ip, Pi or None.")]
    public MethanolFeedback Feedback { get; set; } = MethanolFeedback.Ip;

    [Description("The iP's α, (mg N/L per hour) per g COD/m³. Negative, since more methanol lowers nitrite. Further from zero is gentler.")]
    [Range(-10000.0, 10000.0)]
    public double Alpha { get; set; } = -25;

    [Description("The iP's Kp, 1/h.")]
    [Range(0.01, 10000.0)]
    public double Kp { get; set; } = 100;

    [Description("The window over which the iP estimates F, minutes.")]
    [Range(1.0, 360.0)]
    public double WindowMinutes { get; set; } = 28.8;

    [Description("How the iP estimates F: LeastSquares or EndPoints.")]
    public SlopeEstimator Estimator { get; set; } = SlopeEstimator.LeastSquares;

    [Description("The PI's proportional gain, g COD/m³ per mg N/L.")]
    [Range(0.0, 1000.0)]
    public double ProportionalGain { get; set; } = 3;

    [Description("The PI's integral gain, g COD/m³ per mg N/L per hour.")]
    [Range(0.0, 1000.0)]
    public double IntegralGain { get; set; } = 15;

    [Description("Whether outlet nitrate above GuardNitrate counts as nitrite, which keeps the loop on the right side of the nitrite peak.")]
    public bool Guard { get; set; } = true;

    [Description("Outlet nitrate above which the guard acts, mg N/L. Keep it a little below the outlet nitrate at the nitrite peak.")]
    [Range(0.0, 50.0)]
    public double GuardNitrate { get; set; } = 1.5;

    [Description("How long feedback stays frozen after a wash, a pump fault or a stop of the flow, minutes.")]
    [Range(0.0, 360.0)]
    public double SettleMinutes { get; set; } = 28.8;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Math.Abs(Alpha) < 0.001)
        {
            yield return new ValidationResult("is 0, but the iP divides by it. Start from -25, or run edge tune methanol.", [nameof(Alpha)]);
        }
    }

    /// <summary>y = nitrite + max(0, nitrate − threshold), which falls with the dose on both sides of the nitrite peak.</summary>
    internal double Guarded(double nitrite, double nitrate) => Guard && nitrate > GuardNitrate ? nitrite + nitrate - GuardNitrate : nitrite;
}
