using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Edge.Estimators.MultiObserver;

namespace Edge.Control.Biomass;

/// <summary>The <c>Tuning</c> section of a biomass loop: the tank, its kinetics, and the range that the gains are designed for.</summary>
public sealed class BiomassTuning
{
    private static readonly TankModel Reference = new();

    [Description("OxygenOnly infers growth from the oxygen balance. Published also needs a Substrate input, and is slower.")]
    public ObserverDesign Design { get; set; }

    [Description("The aerated volume, m³. Left out, it is the simulated tank's 2000.")]
    [Range(0.001, 1e7)]
    public double? Volume { get; set; }

    [Description("kLa in 1/h for each Nm³/h of air, so in 1/Nm³. Left out, it is 2 divided by the volume.")]
    [Range(1e-9, 1e4)]
    public double? OxygenTransfer { get; set; }

    [Description("The oxygen concentration at saturation, mg/L.")]
    [Range(1.0, 50.0)]
    public double OxygenSaturation { get; set; } = Reference.OxygenSaturation;

    [Description("The return sludge flow, as a share of the feed.")]
    [Range(0.0, 10.0)]
    public double ReturnRatio { get; set; } = Reference.ReturnRatio;

    [Description("The waste sludge flow from the settler's underflow, as a share of the feed.")]
    [Range(0.0001, 1.0)]
    public double WasteRatio { get; set; } = Reference.WasteRatio;

    [Description("The laboratory's usual figure for the feed's biodegradable COD, mg/L, when no SubstrateIn input gives it.")]
    [Range(1.0, 1e5)]
    public double? SubstrateIn { get; set; }

    [Description("With ammonium probes: the feed's organic nitrogen (TKN less ammonium) over its biodegradable COD, g N/g.")]
    [Range(0.0, 0.2)]
    public double OrganicNitrogen { get; set; } = 0.05;

    [Description("The heterotrophic biomass in the feed when no BiomassIn input gives it, mg COD/L.")]
    [Range(0.0, 1e5)]
    public double BiomassIn { get; set; } = 30;

    [Description("The first estimate, mg COD/L. Left out, it is what the first sample's feed would sustain.")]
    [Range(1.0, 1e5)]
    public double? InitialBiomass { get; set; }

    [Description("μH, the heterotrophs' highest growth rate, 1/d.")]
    [Range(0.1, 30.0)]
    public double GrowthRate { get; set; } = Reference.GrowthRate;

    [Description("bH, their decay rate, 1/d.")]
    [Range(0.01, 5.0)]
    public double DecayRate { get; set; } = Reference.DecayRate;

    [Description("YH, the biomass grown on a gram of substrate, both as COD.")]
    [Range(0.1, 0.9)]
    public double Yield { get; set; } = Reference.Yield;

    [Description("fP, the share of decayed biomass that stays inert.")]
    [Range(0.0, 1.0)]
    public double InertFraction { get; set; } = Reference.InertFraction;

    [Description("KS, mg COD/L.")]
    [Range(0.5, 500.0)]
    public double SubstrateHalfSaturation { get; set; } = Reference.SubstrateHalfSaturation;

    [Description("KOH, mg/L.")]
    [Range(0.01, 5.0)]
    public double OxygenHalfSaturation { get; set; } = Reference.OxygenHalfSaturation;

    [Description("The design's lowest water flow, m³/h. Left out, it fills the tank in 48 hours.")]
    [Range(0.0, 1e7, MinimumIsExclusive = true)]
    public double? MinWaterFlow { get; set; }

    [Description("The design's highest water flow, m³/h. Left out, it fills the tank in 30 minutes.")]
    [Range(0.0, 1e8, MinimumIsExclusive = true)]
    public double? MaxWaterFlow { get; set; }

    [Description("The design's lowest air flow, Nm³/h.")]
    [Range(0.0, 1e8)]
    public double MinAirFlow { get; set; }

    [Description("The design's highest air flow, Nm³/h. Left out, it gives a kLa of 25 an hour.")]
    [Range(0.0, 1e8, MinimumIsExclusive = true)]
    public double? MaxAirFlow { get; set; }

    [Description("The design's lowest activity, O/(KOH + O)·X/(KS + S).")]
    [Range(0.0, 1e4)]
    public double MinActivity { get; set; }

    [Description("The design's highest activity.")]
    [Range(0.0, 1e4, MinimumIsExclusive = true)]
    public double MaxActivity { get; set; } = 400;

    [Description("The share by which Biomass and BiomassFromFeed may differ for two days before an alarm. 0 turns it off.")]
    [Range(0.0, 1.0)]
    public double CrossCheck { get; set; } = 0.25;

    internal TankModel Tank() => new()
    {
        Volume = Volume ?? Reference.Volume,
        OxygenTransfer = OxygenTransfer ?? 2 / (Volume ?? Reference.Volume),
        OxygenSaturation = OxygenSaturation,
        ReturnRatio = ReturnRatio,
        WasteRatio = WasteRatio,
        GrowthRate = GrowthRate,
        DecayRate = DecayRate,
        Yield = Yield,
        InertFraction = InertFraction,
        SubstrateHalfSaturation = SubstrateHalfSaturation,
        OxygenHalfSaturation = OxygenHalfSaturation,
    };

    /// <summary>In the model's units, which are per day.</summary>
    internal DesignBox Box(TankModel tank) => new(
        new Scheduling(24 * MinWaterFlow / tank.Volume ?? 0.5, MinActivity, 24 * MinAirFlow),
        new Scheduling(24 * MaxWaterFlow / tank.Volume ?? 48, MaxActivity, 24 * (MaxAirFlow ?? 25 / tank.OxygenTransfer)));
}
