using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Edge.Control.Methanol.Feedback;
using Edge.Estimators.Biofilter;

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
    private static readonly BedModel Published = new();

    [Description("What the pump doses: Methanol, Ethanol, AceticAcid or Glycerol. It sets CodPerKg and CarbonDemand.")]
    public CarbonSource CarbonSource { get; set; }

    [Description("kg of COD in a kg of the carbon source, in place of CarbonSource's. Methanol has 1.5.")]
    [Range(0.05, 5.0)]
    public double? CodPerKg { get; set; }

    [Description("g COD to remove a g of nitrate N, in place of CarbonSource's. Methanol takes 4.8. The ceiling rests on it, and the learned base starts from it.")]
    [Range(2.86, 30.0)]
    public double? CarbonDemand { get; set; }

    [Description("The carbon that may be left at the outlet by the mass balance, g COD/m³. It sets the ceiling of every dose.")]
    [Range(0.0, 1000.0)]
    public double MaxCarbonOut { get; set; } = 30;

    [Description("Leave it out, and the base is learned. If it is set, the base is this many g COD per g of inlet nitrate N above NitrateAllowance.")]
    [Range(0.0, 30.0)]
    [DefaultValue(null)]
    [JsonIgnore]
    public double CarbonPerNitrate
    {
        get => GivenSlope ?? 7;
        set => GivenSlope = value;
    }

    [Description("With CarbonPerNitrate: the inlet nitrate that the base leaves to the correction, mg N/L. That correction only adds, so the base must under-dose.")]
    [Range(0.0, 100.0)]
    public double NitrateAllowance { get; set; } = 4.5;

    [Description("The highest dose, g COD/m³.")]
    [Range(1.0, 1000.0)]
    public double MaxDose { get; set; } = 250;

    [Description("The most that feedback may add or take away, g COD/m³.")]
    [Range(1.0, 1000.0)]
    public double MaxCorrection { get; set; } = 100;

    [Description("A dose above this multiple of what the inlet nitrate can use, plus 15 g COD/m³ for the feed's oxygen, is an overdose and raises an alarm.")]
    [Range(1.0, 10.0)]
    public double OverdoseRatio { get; set; } = 1.5;

    [Description("Whether the dose is also held at that level. It bounds the harm of a nitrite probe that reads high, but starves a weak filter.")]
    public bool LimitOverdose { get; set; }

    [Description("The feedback law: Ip, Pi or None.")]
    public MethanolFeedback Feedback { get; set; } = MethanolFeedback.Ip;

    [Description("The iP's α, (mg N/L per hour) per g COD/m³. Negative, since more carbon lowers nitrite. Further from zero is gentler. Left out, it is -25, and gentler over a learned base if the analyser is slow.")]
    [Range(-10000.0, 10000.0)]
    [DefaultValue(null)]
    [JsonIgnore]
    public double Alpha
    {
        get => GivenAlpha ?? -25;
        set => GivenAlpha = value;
    }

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

    [Description("The bed's area, m². With BedDepth it switches on the observer and the predictive dose.")]
    [Range(0.001, 100000.0)]
    public double? BedArea { get; set; }

    [Description("The depth of the media, m.")]
    [Range(0.5, 10.0)]
    public double? BedDepth { get; set; }

    [Description("Whether the bed's model chooses the dose once it agrees with the probes. If not, it only estimates.")]
    public bool Predictive { get; set; } = true;

    [Description("The mean gap between the model and the outlet probes that counts as disagreement, mg N/L.")]
    [Range(0.01, 20.0)]
    public double ModelTolerance { get; set; } = 0.5;

    [Description("How long the model may disagree before the loop drops it, minutes.")]
    [Range(1.0, 1440.0)]
    public double ModelPatienceMinutes { get; set; } = 120;

    [Description("The outlet probes' time constant, minutes. For an analyser, its delay plus half its cycle.")]
    [Range(0.1, 60.0)]
    public double ProbeLagMinutes { get; set; } = 3;

    [Description("Where NitrateBed and NitriteBed sit, as a share of the depth from the inlet.")]
    [Range(0.05, 0.95)]
    public double BedProbePosition { get; set; } = 0.5;

    [Description("How many modes the observer keeps for each solute, of 51.")]
    [Range(5, 51)]
    public int Modes { get; set; } = 10;

    [Description("Whether the observer's modes describe the difference from the feed. Plain modes need all 51.")]
    public bool LiftedModes { get; set; } = true;

    [Description("The share of the bed's volume that is water.")]
    [Range(0.2, 0.95)]
    public double Porosity { get; set; } = Published.Porosity;

    [Description("Axial dispersion in the bed, m²/h.")]
    [Range(0.05, 5.0)]
    public double Dispersion { get; set; } = Published.Dispersion;

    [Description("The model's maximum growth rate on nitrate, 1/h.")]
    [Range(0.02, 2.0)]
    public double NitrateGrowthRate { get; set; } = Published.NitrateGrowthRate;

    [Description("The model's maximum growth rate on nitrite, 1/h.")]
    [Range(0.02, 2.0)]
    public double NitriteGrowthRate { get; set; } = Published.NitriteGrowthRate;

    [Description("The model's half-saturation constant for nitrate, mg N/L.")]
    [Range(0.1, 20.0)]
    public double NitrateHalfSaturation { get; set; } = Published.NitrateHalfSaturation;

    [Description("The model's half-saturation constant for nitrite, mg N/L.")]
    [Range(0.1, 20.0)]
    public double NitriteHalfSaturation { get; set; } = Published.NitriteHalfSaturation;

    [Description("The model's half-saturation constant for carbon, mg COD/L.")]
    [Range(1.0, 200.0)]
    public double CarbonHalfSaturation { get; set; } = Published.CarbonHalfSaturation;

    [Description("The share of the biomass that the model keeps in a wash.")]
    [Range(0.3, 1.0)]
    public double WashRetention { get; set; } = Published.WashRetention;

    // These two keys mean something else when they are left out, so that is how they are stored.
    [JsonInclude]
    [JsonPropertyName(nameof(CarbonPerNitrate))]
    internal double? GivenSlope { get; set; }

    [JsonInclude]
    [JsonPropertyName(nameof(Alpha))]
    internal double? GivenAlpha { get; set; }

    internal bool LearnsBase => GivenSlope is null;

    /// <summary>Whether nothing in the configuration says what this filter needs.</summary>
    internal bool AssumesDemand => CarbonDemand is null && !(GivenSlope >= Carbon.Of(CarbonSource).Demand);

    internal bool SetsGain => GivenAlpha is not null || Feedback != MethanolFeedback.Ip;

    /// <summary>The source's figures as the keys have them. A configured slope is a demand that somebody has found, so the ceiling allows for it.</summary>
    internal Carbon Carbon => new(CodPerKg ?? Carbon.Of(CarbonSource).CodPerKg, CarbonDemand ?? Math.Max(Carbon.Of(CarbonSource).Demand, GivenSlope ?? 0));

    /// <summary>How fast the feedback integrates, g COD/m³ per mg N/L per hour. For the iP that is 2·Kp/(−α·(n+1)·Ts).</summary>
    internal double IntegralAction => Feedback switch
    {
        MethanolFeedback.Ip => 2 * Kp / (-Alpha * (WindowMinutes / 60 + IntelligentProportional.NominalPeriod)),
        MethanolFeedback.Pi => IntegralGain,
        _ => 0,
    };

    /// <summary>The outlet nitrate above which the guard acts; infinite when it is off.</summary>
    internal double GuardThreshold => Guard ? GuardNitrate : double.PositiveInfinity;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Math.Abs(Alpha) < 0.001)
        {
            yield return new ValidationResult("is 0, but the iP divides by it. Start from -25, or run edge tune methanol.", [nameof(Alpha)]);
        }

        if (BedArea.HasValue != BedDepth.HasValue)
        {
            yield return new ValidationResult(
                "is missing. The observer needs both BedArea (m²) and BedDepth (m).", [BedArea.HasValue ? nameof(BedDepth) : nameof(BedArea)]);
        }
    }

    /// <summary>g COD/m³, for an inlet nitrate in mg N/L.</summary>
    internal double Overdose(double nitrate) => OverdoseRatio * Math.Max(BedModel.FullRemovalCost, CarbonDemand ?? 0) * Math.Max(0, nitrate) + 15;

    /// <returns>Null when the bed's size is not given.</returns>
    public BedModel? ToBedModel() => BedDepth is not { } depth || BedArea is null ? null : new BedModel
    {
        Depth = depth,
        Porosity = Porosity,
        Dispersion = Dispersion,
        NitrateGrowthRate = NitrateGrowthRate,
        NitriteGrowthRate = NitriteGrowthRate,
        NitrateHalfSaturation = NitrateHalfSaturation,
        NitriteHalfSaturation = NitriteHalfSaturation,
        CarbonHalfSaturation = CarbonHalfSaturation,
        WashRetention = WashRetention,
    };
}
