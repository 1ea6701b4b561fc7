using Edge.Estimators.State;

namespace Edge.Control.Methanol.Feedback;

/// <summary>The model-free iP of Join et al. (2017).</summary>
internal sealed class IntelligentProportional(MethanolTuning tuning, double periodHours) : IFeedbackRule
{
    /// <summary>The period for which the window is stated, hours.</summary>
    public const double NominalPeriod = 0.024;

    private readonly UltraLocalEstimator _estimator = new(periodHours, Intervals(tuning, periodHours), tuning.Alpha, tuning.Estimator);

    public void Restart(double error, double correction) => _estimator.Reset(error, correction);

    // u = −(F̂ − ẏ* + Kp·e)/α. Estimating on e = y − y* yields F̂ − ẏ* at once, and spreads a step of the target over the window.
    public double Update(double error, double applied) => -(_estimator.Update(error, applied) + tuning.Kp * error) / tuning.Alpha;

    public void Persist(StateArchive archive) => _estimator.Persist(archive);

    // The iP integrates with ki = 2·Kp/(|α|·(n+1)·Ts), so it is (n+1)·Ts that must not change with the period.
    public static int Intervals(MethanolTuning tuning, double period) =>
        Math.Max(1, (int)Math.Round((tuning.WindowMinutes / 60 + NominalPeriod) / period) - 1);
}
