using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Edge.Control.Laws;
using Edge.Estimators.Hammerstein;
using Edge.Estimators.Lane;

namespace Edge.Control.Aeration;

/// <summary>The <c>Tuning</c> section of an aeration loop. DO and ammonium are in mg/L.</summary>
public sealed class AerationTuning : IValidatableObject
{
    [Description("The lane's tanks, in the order of flow. With them the loop plans its air, and Target is the flow-weighted mean over weeks.")]
    public List<TankTuning> Tanks { get; set; } = [];

    [Description("The return sludge, m³/h. A ReturnFlow input replaces it. With neither, it is taken to equal the mean feed.")]
    [Range(0.0, 1e6)]
    public double? ReturnFlow { get; set; }

    [Description("The internal recycle, m³/h. A RecycleFlow input replaces it. Where Edge sets the recycle, it rests here while the cascade controls.")]
    [Range(0.0, 1e6)]
    public double? RecycleFlow { get; set; }

    [Description("The most ammonium at the probe as the flow-weighted mean of any 24 hours, mg N/L. It needs Tanks.")]
    [Range(0.0, 100.0, MinimumIsExclusive = true)]
    public double? DailyLimit { get; set; }

    [Description("The most ammonium at the probe at any moment, mg N/L. It needs Tanks.")]
    [Range(0.0, 100.0, MinimumIsExclusive = true)]
    public double? PeakLimit { get; set; }

    [Description("24 prices of electricity in any one unit, an hour each from midnight in Edge:TimeZone. It needs Tanks.")]
    public List<double> Tariff { get; set; } = [];

    [Description("The DO setpoint at the mean load with no feedback, mg/L. A negative one keeps a swing zone unaerated until the load is high.")]
    [Range(-10.0, 10.0)]
    public double Bias { get; set; } = 1.5;

    [Description("DO added when the load is twice its mean, mg/L. The load is WaterFlow times AmmoniumIn, or whichever of them the loop has.")]
    [Range(0.0, 20.0)]
    public double LoadGain { get; set; } = 1.5;

    [Description("DO added when the water flow is twice its mean, mg/L. Rain shortens the time in the tanks without adding load.")]
    [Range(0.0, 20.0)]
    public double FlowGain { get; set; }

    [Description("The time constant that smooths the load and the flow.")]
    public TimeSpan LoadFilter { get; set; } = TimeSpan.FromMinutes(15);

    [Description("The long-run mean of the ammonium load, kg N/d. Left out, it is learned over the last two weeks.")]
    [Range(0.0, 1e7, MinimumIsExclusive = true)]
    public double? MeanLoad { get; set; }

    [Description("The long-run mean of the water flow, m³/h. Left out, it is learned over the last two weeks.")]
    [Range(0.0, 1e6, MinimumIsExclusive = true)]
    public double? MeanFlow { get; set; }

    [Description("Proportional gain: mg/L of ammonium removal asked for each mg/L of error. Without a model, 1 mg/L of DO counts as 1 mg/L of removal.")]
    [Range(0.0, 10.0)]
    public double Kp { get; set; } = 0.25;

    [Description("Integral gain, in the same terms, per day.")]
    [Range(0.0, 100.0)]
    public double Ki { get; set; } = 1.5;

    [Description("How fast the integral fades, per day.")]
    [Range(0.01, 100.0)]
    public double Leak { get; set; } = 0.5;

    [Description("How much of the feedback the main output takes.")]
    [Range(0.0, 10.0)]
    public double FeedbackShare { get; set; } = 1;

    [Description("Settings for single zones, by their keys under the loop's Zones.")]
    public Dictionary<string, ZoneTuning> Zones { get; set; } = [];

    [Description("From a change of the setpoint to the first change at the ammonium probe: 15 minutes in the tank, hours behind a settler. A Model brings its own.")]
    public TimeSpan Delay { get; set; } = TimeSpan.FromMinutes(15);

    [Description("The largest random offset added to the setpoint so that its effect can be learned, mg/L. 0 is off; 0.25 to 0.5 is enough.")]
    [Range(0.0, 1.0)]
    public double Dither { get; set; }

    [Description("Whether control adopts a learned model that passes the gate.")]
    public bool Adapt { get; set; } = true;

    [Description("A learned model is adopted only if its gain is within this factor of the commissioned model's.")]
    [Range(1.0, 5.0)]
    public double GainBand { get; set; } = 2;

    [Description("The cumulative sum, in standard deviations, at which ammonium that departs from the model raises an alarm. 0 is off.")]
    [Range(0.0, 1000.0)]
    public double FaultThreshold { get; set; } = 40;

    internal bool Plans => Tanks.Count > 0;

    internal int DelaySteps => (int)Math.Round(Delay / HammersteinStructure.Step);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (LoadFilter < TimeSpan.Zero || LoadFilter > TimeSpan.FromHours(12))
        {
            yield return new($"is {LoadFilter}. Set it between 00:00:00 and 12:00:00.", [nameof(LoadFilter)]);
        }

        if (DelaySteps is < 1 or > HammersteinStructure.LongestLag)
        {
            yield return new($"is {Delay}. Set it between 00:15:00 and 12:00:00.", [nameof(Delay)]);
        }

        foreach (var (key, problem) in LaneProblems())
        {
            yield return new(problem, [key]);
        }
    }

    internal IEnumerable<KeyProblem> LaneProblems()
    {
        if (Tanks.Count > LaneLayout.MostTanks)
        {
            yield return new(nameof(Tanks), $"lists {Tanks.Count} tanks, and a lane may have {LaneLayout.MostTanks}. Join neighbours that share a zone, and add their volumes.");
        }

        foreach (var (i, _) in Tanks.Index().Where(tank => !(tank.Item.Volume > 0)))
        {
            yield return new($"{nameof(Tanks)}:{i}:{nameof(TankTuning.Volume)}", "is missing. Set it to the water in that tank, in m³.");
        }

        if (Tanks.Count(tank => tank.Probe) > 1)
        {
            yield return new(nameof(Tanks), "has more than one tank with Probe. Mark only that of the AmmoniumOut probe.");
        }

        if (Prices.Problem(Tariff) is { } wrongPrices)
        {
            yield return new(nameof(Tariff), wrongPrices);
        }

        (string Key, bool IsSet)[] planned = [(nameof(DailyLimit), DailyLimit is not null), (nameof(PeakLimit), PeakLimit is not null), (nameof(Tariff), Tariff.Count > 0)];
        foreach (var (key, _) in planned.Where(key => key.IsSet && !Plans))
        {
            yield return new(key, "is honoured only by the plan, which needs Tanks. Give the lane's tanks, or remove it.");
        }
    }
}

/// <summary>One stirred tank of a lane, or one stretch of a long one.</summary>
public sealed class TankTuning
{
    [Description("The water in the tank, m³.")]
    [Range(0.0, 1e6, MinimumIsExclusive = true)]
    public double Volume { get; set; }

    [Description("What sets its DO: Output, or a name under the loop's Zones. Left out, the tank has no air.")]
    public string? Zone { get; set; }

    [Description("Whether the AmmoniumOut probe stands in this tank. By default it stands in the last.")]
    public bool Probe { get; set; }
}

/// <summary>What one zone does differently from the main output.</summary>
public sealed class ZoneTuning
{
    [Description("The zone's DO setpoint at the mean load with no feedback, mg/L. The default is the loop's.")]
    [Range(-10.0, 10.0)]
    public double? Bias { get; set; }

    [Description("DO added in this zone when the load is twice its mean, mg/L. The default is the loop's.")]
    [Range(0.0, 20.0)]
    public double? LoadGain { get; set; }

    [Description("How much of the feedback this zone takes. The default is the loop's.")]
    [Range(0.0, 10.0)]
    public double? FeedbackShare { get; set; }
}
