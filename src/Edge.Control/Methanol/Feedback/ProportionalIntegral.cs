using Edge.Estimators.State;

namespace Edge.Control.Methanol.Feedback;

/// <summary>A PI in velocity form: it goes on from the correction that was applied, so it cannot wind up.</summary>
internal sealed class ProportionalIntegral(MethanolTuning tuning, double periodHours) : IFeedbackRule
{
    private double _lastError;

    // The last error is kept: forgetting it would leave its proportional share in the integral at every freeze.
    public void Restart(double error, double correction)
    {
    }

    public double Update(double error, double applied)
    {
        // u = u₋₁ + kp·(e − e₋₁) + ki·Ts·e
        var change = tuning.ProportionalGain * (error - _lastError) + tuning.IntegralGain * periodHours * error;
        _lastError = error;
        return applied + change;
    }

    public void Persist(StateArchive archive) => archive.Value("lastError", ref _lastError);
}
