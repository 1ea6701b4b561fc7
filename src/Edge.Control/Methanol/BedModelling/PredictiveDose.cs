using Edge.Estimators.Biofilter;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.BedModelling;

/// <summary>The dose with which the water now entering the bed will leave it at the target, by the adaptive model.</summary>
internal sealed class PredictiveDose(MethanolTuning tuning, ControlledValue held, AdaptiveBed bed) : IPersistent
{
    private const double HorizonInResidenceTimes = 1.5;
    private const double LargestStep = 10;
    private const int StepsFromCold = 20;

    // The dose less the stoichiometric cost of the inlet nitrate, g COD/m³. Between plans the dose follows the nitrate at that cost.
    private double _excess;
    private bool _warm;

    /// <summary>Whether there is a plan to go on from.</summary>
    public bool IsWarm => _warm;

    /// <summary>g COD/m³ for an inlet nitrate in mg N/L.</summary>
    public double For(double nitrate) => Math.Clamp(Cost(nitrate) + _excess, 0, tuning.MaxDose);

    /// <summary>Makes the next plan search afresh.</summary>
    public void Forget() => _warm = false;

    public void Plan(double velocity, double nitrate, double target)
    {
        // The answer moves little between plans, so one Newton step keeps up with it. A long step is followed by more.
        var (steps, change) = (0, 0.0);
        do
        {
            change = Improve(new BedFeed(velocity, Math.Max(0, nitrate), For(nitrate)), target);
        }
        while (Math.Abs(change) > (_warm ? 2 : 0.1) && ++steps < (_warm ? 4 : StepsFromCold));

        _warm = true;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("excess", ref _excess);
        archive.Value("warm", ref _warm);
    }

    // Nitrite falls about exponentially with the dose near the target, so its logarithm is nearly a straight line.
    private static double Straighten(double nitrite) => Math.Log(nitrite + 0.05);

    private double Cost(double nitrate) => bed.Fit.Demand * BedModel.FullRemovalCost * nitrate;

    private double Improve(BedFeed feed, double target)
    {
        // d ← d + (G(y*) − G(y(d)))/G′. The model's own nitrate guards y, so the slope is negative even with no nitrate probe.
        var horizon = HorizonInResidenceTimes * bed.Model.ResidenceTime(feed.Velocity);
        var here = Straighten(held.In(bed.Predict(horizon, feed), tuning.GuardNitrate));
        var richer = Straighten(held.In(bed.Predict(horizon, feed with { Carbon = feed.Carbon + 1 }), tuning.GuardNitrate));
        var step = Math.Clamp((Straighten(target) - here) / Math.Min(richer - here, -0.005), -LargestStep, LargestStep);
        var dose = Math.Clamp(feed.Carbon + step, 0, tuning.MaxDose);
        _excess = dose - Cost(feed.Nitrate);
        return dose - feed.Carbon;
    }
}
