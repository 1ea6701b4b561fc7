using Edge.Control.Laws;
using Edge.Control.Methanol.Feedback;
using Edge.Control.Methanol.Readings;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Bases;

/// <summary>
/// The dose that the filter has been found to need: its demand by the mass balance, and a shape for what that leaves out.
/// Over this base the loop also forecasts the inlet, chooses its own gain, and makes up for what the ceiling costs.
/// </summary>
internal sealed class LearnedBase(MethanolTuning tuning, Response response, CarbonCeiling ceiling) : IPlainBase, IPersistent
{
    private const double MemoryHours = 24;

    // The measured demand replaces the configured one over this time.
    private const double PriorHours = 1;

    // Below this share of the target the outlet has bottomed out, and no longer shows how much carbon was too much.
    private const double Bottom = 0.25;

    private readonly InletForecast _inlet = new();
    private readonly DoseShape _shape = new();
    private readonly Transit _transit = new(2);
    private SlowMean _used = new(MemoryHours);
    private SlowMean _removed = new(MemoryHours);

    // What is left at the outlet beside the controlled value: under a nitrite target, mostly nitrate.
    private SlowMean _beside = new(MemoryHours);
    private SlowMean _error = new(1);
    private double _line = double.NaN;

    public double Value { get; private set; }

    public bool Underdoses => false;

    public double FeedbackShare => response.FeedbackShare;

    double? IPlainBase.Demand => Demand;

    /// <summary>After oxygen's share. What the pump fails to deliver, and what is left over, are in it.</summary>
    private double Demand
    {
        get
        {
            var configured = tuning.Carbon.Demand;
            var measured = Math.Clamp(_used.Value / Math.Max(1, _removed.Value), configured / 2, 2 * configured);
            return double.Lerp(configured, measured, Math.Min(1, _used.Hours / PriorHours));
        }
    }

    // A loop without feedback takes nothing from its outlet probes.
    private bool HeedsOutlet => tuning.Feedback != MethanolFeedback.None;

    public void Observe(LawInput input)
    {
        _inlet.Observe(input[Role.NitrateIn], input.Elapsed.TotalHours);
        if (input.Wash)
        {
            _shape.NoteWash();
        }
    }

    public double InletNitrate(LawInput input) => _inlet.Value;

    public double UpdateAim(double target, double controlled, double hours)
    {
        if (!HeedsOutlet)
        {
            return target;
        }

        ceiling.CountCost(target, controlled, hours);
        return ceiling.Aim(target);
    }

    public void Update(in DoseSample sample, LawOutput output)
    {
        if (HeedsOutlet && response.CalmIfHunting(sample) && !tuning.SetsGain)
        {
            output.Note("The outlet was swinging at an even pace, so the feedback is now gentler.");
        }

        if (HeedsOutlet && double.IsFinite(sample.Applied))
        {
            Learn(sample);
        }

        // base = demand·(inlet nitrate − what is left at the target) + oxygen's share + shape
        var removal = sample.Nitrate - sample.Target - _beside.Value;
        _line = Math.Max(0, Demand * removal + Carbon.ForOxygen);
        _shape.Update(sample, tuning.Carbon.Demand);
        Value = Math.Clamp(_line + _shape.Value, 0, tuning.MaxDose);
    }

    public void PersistInlet(StateArchive archive) =>
        archive.Learned("inlet", _inlet, "the forecast of the inlet nitrate", RestsOn.Inlet);

    public void PersistFilter(StateArchive archive) => archive.Learned("learned", this, "the learned base", RestsOn.Balance);

    void IPersistent.Persist(StateArchive archive)
    {
        archive.Part("shape", _shape);
        archive.Part("transit", _transit);
        _used.Persist(archive, "used");
        _removed.Persist(archive, "removed");
        _beside.Persist(archive, "beside");
        _error.Persist(archive, "error");
        archive.Value("line", ref _line);
    }

    private void Learn(in DoseSample sample)
    {
        _transit.Advance([sample.Applied, sample.Nitrate], sample.Hours, response.Delay);
        if (!double.IsNaN(_line))
        {
            _shape.Learn(sample, sample.Applied - _line, response);
        }

        if (double.IsNaN(sample.Error))
        {
            return;
        }

        _error.Add(sample.Error, sample.Hours);
        var dose = _transit.Out[0];
        var removed = _transit.Out[1] - sample.Left;

        // Carbon that the ceiling holds back, or that finds no nitrate, would pass for demand.
        // So would all of it in a filter that removes little.
        var nearTarget = _error.Value > (Bottom - 1) * sample.Target && _error.Value < 1 + sample.Target;
        if (!sample.AtCeiling && nearTarget && removed > 1)
        {
            _used.Add(dose - Carbon.ForOxygen, sample.Hours);
            _removed.Add(removed, sample.Hours);
            _beside.Add(sample.Left - sample.Error - sample.Target, sample.Hours);
        }
    }
}
