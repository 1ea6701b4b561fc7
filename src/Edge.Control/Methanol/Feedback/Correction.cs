using Edge.Estimators.State;

namespace Edge.Control.Methanol.Feedback;

/// <summary>The feedback's share of the dose, g COD/m³. It averages fast samples down to the period of its rule.</summary>
internal sealed class Correction : IPersistent
{
    private readonly IFeedbackRule? _rule;
    private readonly int _samplesPerUpdate;
    private readonly double[] _design;
    private readonly bool _learnsBase;
    private bool _overLearnedBase;
    private double _value;
    private double _errorSum;
    private double _appliedSum;
    private int _samples;
    private bool _running;
    private bool _inherited;

    public Correction(MethanolTuning tuning, TimeSpan samplePeriod)
    {
        _samplesPerUpdate = SamplesPerUpdate(samplePeriod);
        var period = _samplesPerUpdate * samplePeriod.TotalHours;
        _design = [period, (int)tuning.Feedback, tuning.Alpha, tuning.WindowMinutes];
        _overLearnedBase = _learnsBase = tuning.LearnsBase;
        _rule = tuning.Feedback switch
        {
            MethanolFeedback.Ip => new IntelligentProportional(tuning, period),
            MethanolFeedback.Pi => new ProportionalIntegral(tuning, period),
            _ => null,
        };
    }

    public double Value => _value;

    /// <summary>How many samples make one step of the feedback or of the model: as many as fit in 86.4 s.</summary>
    public static int SamplesPerUpdate(TimeSpan samplePeriod) => (int)Math.Max(1, TimeSpan.FromMilliseconds(86_400).Ticks / samplePeriod.Ticks);

    /// <summary>Holds a value. The next update starts afresh from it.</summary>
    public void Freeze(double value) => (_value, _errorSum, _appliedSum, _samples, _running) = (value, 0, 0, 0, false);

    /// <summary>Holds a value that another controller left. The next update goes on from it without the rule's first kick.</summary>
    public void Inherit(double value)
    {
        Freeze(value);
        _inherited = true;
    }

    /// <summary>Starts from nothing if it was saved over the other kind of base, to which it does not add up.</summary>
    public void RestartIfBaseChanged()
    {
        if (_overLearnedBase != _learnsBase)
        {
            _overLearnedBase = _learnsBase;
            Inherit(0);
        }
    }

    /// <param name="error">The controlled value less the target, mg N/L.</param>
    /// <param name="applied">The correction that the plant had over the last sample.</param>
    public void Update(double error, double applied)
    {
        _errorSum += error;
        _appliedSum += applied;
        if (++_samples < _samplesPerUpdate)
        {
            return;
        }

        (error, applied) = (_errorSum / _samples, _appliedSum / _samples);
        (_errorSum, _appliedSum, _samples) = (0, 0, 0);
        if (!_running && _rule is not null)
        {
            _rule.Restart(error, applied);
            if (_inherited)
            {
                // A past that is lower by the kick cancels it.
                var kick = _rule.Update(error, applied) - applied;
                _rule.Restart(error, applied - kick);
            }
        }

        (_running, _inherited) = (true, false);
        _value = _rule?.Update(error, applied) ?? 0;
    }

    public void Limit(double low, double high) => _value = Math.Max(low, Math.Min(high, _value));

    public void Persist(StateArchive archive)
    {
        archive.Value("value", ref _value);
        archive.Value("errorSum", ref _errorSum);
        archive.Value("appliedSum", ref _appliedSum);
        archive.Value("samples", ref _samples);
        archive.Value("running", ref _running);
        archive.Value("inherited", ref _inherited);

        // A state that does not say is from before a base could be learned.
        _overLearnedBase &= !archive.IsRestoring;
        archive.Value("overLearnedBase", ref _overLearnedBase);

        // The rule's memory is in terms of its design. Under another, it goes on from the value alone.
        var design = _design.ToArray();
        archive.Values("design", design);
        if (design.SequenceEqual(_design))
        {
            archive.Part("rule", _rule);
        }
        else
        {
            Inherit(_value);
        }
    }
}
