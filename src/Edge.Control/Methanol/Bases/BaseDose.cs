using Edge.Control.Laws;
using Edge.Control.Methanol.BedModelling;
using Edge.Control.Methanol.Feedback;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Bases;

/// <summary>
/// The dose before feedback, g COD/m³. It is the plain base, which the predictive dose replaces while the bed's model
/// is trusted and, where there is a contest, does better.
/// </summary>
internal sealed class BaseDose : IPersistent
{
    // The model's adaptation already answers most of an error, so feedback over it is gentler, and gentler still as the delay grows.
    private const double TrimShare = 0.25;
    private const double TrimDelayHours = 0.3;

    private const double ForecastShare = 0.25;

    private readonly BedTracker? _tracker;
    private readonly PredictiveDose? _plan;
    private bool _isPredictive;
    private bool _hasDosed;

    public BaseDose(MethanolTuning tuning, ControlledValue held, Response response, CarbonCeiling ceiling, BedTracker? tracker)
    {
        _tracker = tracker;
        _plan = tracker is not null && tuning.Predictive ? new PredictiveDose(tuning, held, tracker.Bed) : null;
        Plain = tuning.LearnsBase ? new LearnedBase(tuning, response, ceiling) : new FixedBase(tuning);

        // A base that under-doses on purpose is no rival to the model.
        Contest = _plan is null || Plain.Underdoses ? null : new BaseContest(tuning, response);
    }

    public IPlainBase Plain { get; }

    public BaseContest? Contest { get; }

    public double Value { get; private set; }

    public bool IsPredictive => _isPredictive;

    /// <summary>Whether control is the worse without the model. In a contest, only if the model has ever done better.</summary>
    public bool WantsModel => _plan is not null && (Contest is null || _hasDosed);

    /// <summary>Whether the base in charge under-doses on purpose, so that the correction only adds.</summary>
    public bool Underdoses => Plain.Underdoses && !_isPredictive;

    /// <summary>How far the base jumped in this sample because its source changed; NaN when it did not change.</summary>
    public double Jump { get; private set; }

    /// <summary>The share of its configured gain that feedback has over this base.</summary>
    public double FeedbackShare { get; private set; }

    /// <param name="input">The present sample.</param>
    /// <param name="output">For events.</param>
    /// <param name="sample">What may be learned from.</param>
    /// <param name="ceiling">g COD/m³.</param>
    /// <param name="modelMoved">Whether the model has moved on, so that a new plan is due.</param>
    public void Update(LawInput input, LawOutput output, in DoseSample sample, double ceiling, bool modelMoved)
    {
        Plain.Update(sample, output);
        Value = Plain.Value;
        FeedbackShare = Plain.FeedbackShare;
        Jump = double.NaN;
        if (_plan is null || _tracker is null)
        {
            return;
        }

        // The model is fed the reading, so its plan keeps near that, and takes only a little of the forecast.
        var nitrate = double.Lerp(input[Role.NitrateIn].Value, sample.Nitrate, ForecastShare);
        var velocity = _tracker.Velocity(sample.Flow);
        if (!_tracker.IsTrusted)
        {
            _plan.Forget();
            Contest?.Pause();
        }
        else if (modelMoved || !_plan.IsWarm)
        {
            _plan.Plan(velocity, nitrate, sample.Target);
        }

        var predicted = _plan.For(nitrate);
        var share = FeedbackShare * TrimShare * Math.Min(1, TrimDelayHours / _tracker.Bed.Model.ResidenceTime(velocity));
        if (_tracker.IsTrusted)
        {
            Contest?.Observe(sample, [Plain.Value, predicted], [FeedbackShare, share], ceiling);
        }

        Choose(_tracker.IsTrusted && Contest?.ModelLeads != false, predicted, share);
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("plan", _plan);
        archive.Value("isPredictive", ref _isPredictive);
        archive.Value("hasDosed", ref _hasDosed);
        Plain.PersistFilter(archive);
        archive.Learned("contest", Contest, "how the bed's model compares with the learned base", RestsOn.Bed);
        _isPredictive &= _plan is not null;
    }

    private void Choose(bool predictive, double predicted, double share)
    {
        if (predictive)
        {
            Value = predicted;
            FeedbackShare = share;
            _hasDosed = true;
        }

        if (predictive != _isPredictive)
        {
            Jump = Value - (predictive ? Plain.Value : predicted);
            _isPredictive = predictive;
        }
    }
}
