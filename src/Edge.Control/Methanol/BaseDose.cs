using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol;

/// <summary>The dose before feedback, g COD/m³: the predictive one while the bed's model is trusted, else a line in the inlet nitrate.</summary>
internal sealed class BaseDose(MethanolTuning tuning, BedTracker? tracker) : IPersistent
{
    // The model's adaptation already answers most of an error, so feedback over it is gentler, and gentler still as the delay grows.
    private const double TrimShare = 0.25;
    private const double TrimDelayHours = 0.3;

    private readonly PredictiveDose? _plan = tracker is not null && tuning.Predictive ? new PredictiveDose(tuning, tracker.Bed) : null;
    private bool _isPredictive;

    public double Value { get; private set; }

    public bool IsPredictive => _isPredictive;

    /// <summary>How far the base jumped in this sample because its source changed; NaN when it did not change.</summary>
    public double Jump { get; private set; }

    /// <summary>The share of its configured gain that feedback has over this base.</summary>
    public double FeedbackShare { get; private set; }

    /// <param name="modelMoved">Whether the model has moved on, so that a new plan is due.</param>
    public void Update(LawInput input, bool modelMoved)
    {
        // base = β·(inlet nitrate − allowance)
        var nitrate = input[Role.NitrateIn].Value;
        var linear = Math.Clamp(tuning.CarbonPerNitrate * (nitrate - tuning.NitrateAllowance), 0, tuning.MaxDose);
        (Value, Jump, FeedbackShare) = (linear, double.NaN, 1);
        if (_plan is null || tracker is null)
        {
            return;
        }

        var (wasPredictive, velocity) = (_isPredictive, tracker.Velocity(input[Role.WaterFlow].Value));
        _isPredictive = tracker.IsTrusted;
        if (!_isPredictive)
        {
            _plan.Forget();
        }
        else if (modelMoved || !wasPredictive)
        {
            _plan.Plan(velocity, nitrate, input.Target);
        }

        var predicted = _plan.For(nitrate);
        Value = _isPredictive ? predicted : linear;
        FeedbackShare = _isPredictive ? TrimShare * Math.Min(1, TrimDelayHours / tracker.Bed.Model.ResidenceTime(velocity)) : 1;
        Jump = _isPredictive == wasPredictive ? double.NaN : Value - (wasPredictive ? predicted : linear);
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("plan", _plan);
        archive.Value("isPredictive", ref _isPredictive);
    }
}
