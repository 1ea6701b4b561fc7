using Edge.Estimators.State;

namespace Edge.Control.Methanol.BedModelling;

internal enum Trust
{
    /// <summary>The model has not yet shown that it agrees with the probes.</summary>
    Untried,
    Trusted,
    Dropped,
}

/// <summary>Decides whether the bed's model may choose the dose or stand in for a probe. It must earn that first.</summary>
internal sealed class ModelTrust(MethanolTuning tuning) : IPersistent
{
    private const double SmoothingHours = 0.5;
    private const double TrialHours = 2;

    // A whole day, so that a model that fails at every wash or load peak does not come and go.
    private const double ReturnHours = 24;

    private Trust _state;
    private double _gap;
    private double _agreedHours;
    private double _doubtHours;

    public Trust State => _state;

    /// <summary>The mean distance between the model and the probes, mg N/L.</summary>
    public double Gap => _gap;

    /// <param name="error">The reading less the model's, mg N/L; NaN when the model cannot describe the filter at all.</param>
    public void Observe(double error, double hours)
    {
        if (!double.IsNaN(error))
        {
            _gap += (1 - Math.Exp(-hours / SmoothingHours)) * (Math.Abs(error) - _gap);
        }

        // Doubt drains more slowly than it builds, so a model that swings in and out of tolerance is dropped too.
        var agrees = !double.IsNaN(error) && _gap <= tuning.ModelTolerance;
        var patience = tuning.ModelPatienceMinutes / 60;
        _agreedHours = agrees ? _agreedHours + hours : 0;
        _doubtHours = Math.Clamp(_doubtHours + (agrees ? -hours / 2 : hours), 0, patience);
        if (_doubtHours >= patience)
        {
            _state = Trust.Dropped;
        }
        else if (_agreedHours >= (_state == Trust.Untried ? TrialHours : ReturnHours))
        {
            _state = Trust.Trusted;
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Choice("state", ref _state);
        archive.Value("gap", ref _gap);
        archive.Value("agreedHours", ref _agreedHours);
        archive.Value("doubtHours", ref _doubtHours);
    }
}
