using Edge.Control.Laws;
using Edge.Control.Methanol.Bases;
using Edge.Control.Methanol.BedModelling;
using Edge.Control.Signals;

namespace Edge.Control.Methanol.Reporting;

/// <summary>What the denitrifier's loop publishes, each value in the place of its name.</summary>
internal sealed class DenitrifierEstimates
{
    private readonly ControlledValue _held;
    private readonly BedTracker? _tracker;
    private readonly BaseDose _base;
    private readonly CarbonCeiling _ceiling;

    // Where the estimates begin that follow the bed's.
    private readonly int _later;

    public DenitrifierEstimates(ControlledValue held, BedTracker? tracker, BaseDose dose, CarbonCeiling ceiling)
    {
        (_held, _tracker, _base, _ceiling) = (held, tracker, dose, ceiling);
        List<EstimateInfo> all =
        [
            new("CarbonDose", "mg COD/L", "The carbon that the law adds to the feed."),
            new("Correction", "mg COD/L", "The feedback's share of the dose."),
            held == ControlledValue.Nitrite
                ? new("GuardedNitrite", "mg N/L", "What the feedback holds at the target: outlet nitrite, plus outlet nitrate above the guard's threshold.")
                : new("ControlledValue", "mg N/L", "What the feedback holds at the target: the outlet probe, or the bed's model while that is lost."),
            .. tracker is null ? [] : OfTheBed(held),
        ];
        _later = all.Count;
        all.Add(new("CarbonCeiling", "mg COD/L", "The highest dose that leaves no more than MaxCarbonOut, by the mass balance."));
        if (dose.Plain.Demand is not null)
        {
            all.Add(new("LearnedDemand", "g COD/g N", "The carbon dosed for each gram of nitrogen removed, after oxygen's share."));
        }

        if (dose.Contest is not null)
        {
            all.Add(new("ModelErrorRatio", "", "The error of the predictive dose over that of the learned base. Above 1 the model stands aside."));
        }

        All = all;
    }

    public IReadOnlyList<EstimateInfo> All { get; }

    public void WriteDose(double[] estimates, double dose, double correction, double controlled) =>
        (estimates[0], estimates[1], estimates[2], estimates[_later]) = (dose, correction, controlled, _ceiling.Value);

    public void WriteLearned(double[] estimates)
    {
        if (_base.Plain.Demand is { } demand)
        {
            estimates[_later + 1] = demand;
        }

        if (_base.Contest is { } contest)
        {
            estimates[_later + 2] = contest.Ratio;
        }

        if (_tracker is null)
        {
            return;
        }

        estimates[9] = _base.IsPredictive ? 1 : 0;
        if (_tracker.HasEstimates)
        {
            (estimates[3], estimates[4], estimates[5]) = (_tracker.Bed.Reading.Nitrite, _tracker.Bed.Reading.Nitrate, _tracker.Observer.Outlet.Carbon);
            (estimates[6], estimates[7], estimates[8]) = (_tracker.Bed.Fit.Demand, _tracker.Bed.Fit.Activity, _tracker.Trust.Gap);
        }
    }

    public IReadOnlyList<Curve> Profiles()
    {
        if (_tracker is not { HasEstimates: true } tracker)
        {
            return [];
        }

        const string Axis = "Distance from the inlet (m)";
        var note = "Estimated by the bed's model, not measured."
            + (tracker.IsTrusted ? "" : " The model has not shown that it agrees with the probes.")
            + (_held == ControlledValue.Nitrite ? "" : " No probe checks its nitrite.");
        var water = Enumerable.Range(0, tracker.Observer.Nodes).Select(node => tracker.Observer[node]).ToArray();
        double[] depth = [.. water.Select((_, node) => tracker.Bed.Model.Depth * node / (water.Length - 1))];
        CurveLine nitrate = new("Nitrate", "mg N/L", [.. water.Select(at => at.Nitrate)]);
        CurveLine nitrite = new("Nitrite", "mg N/L", [.. water.Select(at => at.Nitrite)]);
        CurveLine carbon = new("Carbon", "mg COD/L", [.. water.Select(at => at.Carbon)]);
        return [new("Estimated nitrogen along the bed", Axis, depth, [nitrate, nitrite], note), new("Estimated carbon along the bed", Axis, depth, [carbon], note)];
    }

    private static EstimateInfo[] OfTheBed(ControlledValue held) =>
    [
        new("NitriteEstimate", "mg N/L", held == ControlledValue.Nitrite ? "Outlet nitrite by the bed's model." : "Outlet nitrite by the bed's model. An estimate that no probe checks.")
        {
            Of = Role.NitriteOut,
        },
        new("NitrateEstimate", "mg N/L", "Outlet nitrate by the bed's model.") { Of = Role.NitrateOut },
        new("ResidualCarbon", "mg COD/L", "Carbon left at the outlet. An estimate that no probe checks."),
        new("CarbonDemand", "", "The model's fitted carbon demand; 1 is nominal. A fit, not a diagnosis."),
        new("BedActivity", "", "The model's fitted reaction speed; 1 is nominal. A fit, not a diagnosis."),
        new("ModelGap", "mg N/L", "The mean distance between the model and the outlet probes."),
        new("Predictive", "", "1 while the model chooses the dose, else 0."),
    ];
}
