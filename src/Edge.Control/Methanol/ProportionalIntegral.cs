using Edge.Estimators.State;

namespace Edge.Control.Methanol;

/// <summary>A PI in velocity form: it goes on from the correction that was applied, so it cannot wind up.</summary>
internal sealed class ProportionalIntegral(MethanolTuning tuning, double periodHours) : IFeedbackRule
{
    private double _lastError;

    public void Restart(double error, double correction) => _lastError = error;

    public double Update(double error, double applied)
    {
        // u = u₋₁ + kp·(e − e₋₁) + ki·Ts·e
        var change = tuning.ProportionalGain * (error - _lastError) + tuning.IntegralGain * periodHours * error;
        _lastError = error;
        return applied + change;
    }

    public void Persist(StateArchive archive) => archive.Value("lastError", ref _lastError);
}
