using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Methanol.Bases;
using Edge.Control.Methanol.BedModelling;
using Edge.Control.Methanol.Feedback;
using Edge.Control.Methanol.Readings;
using Edge.Control.Methanol.Reporting;
using Edge.Control.Signals;
using Edge.Estimators.Biofilter;
using Edge.Estimators.State;

namespace Edge.Control.Methanol;

/// <summary>dose = base + correction, in g COD/m³ and under the ceiling, turned into a pump rate with the flow.</summary>
internal sealed class DenitrifierLaw : IControlLaw, ILearner
{
    // How far the correction may ask above the ceiling, g COD/m³, so that noise does not work it down.
    private const double Slack = 1;

    private readonly MethanolTuning _tuning;
    private readonly Carbon _carbon;
    private readonly ControlledValue _held;
    private readonly TimeSpan _samplePeriod;
    private readonly OutputRange _pump;
    private readonly FeedMonitor _feed;
    private readonly Response _response;
    private readonly CarbonCeiling _ceiling;
    private readonly BedTracker? _tracker;
    private readonly BaseDose _base;
    private readonly Correction _correction;
    private readonly DoseWatch _watch;
    private readonly DenitrifierEstimates _estimates;

    // g COD/m³.
    private Handover _handover = new(TimeSpan.FromMinutes(15));
    private double _setpoint;

    // The highest dose that the keys allow in this sample, g COD/m³.
    private double _limit;

    // False at the start, after a gap and while the PLC controls: the dose must then go on from the PLC's.
    private bool _aligned;

    public DenitrifierLaw(LawSetup setup)
    {
        _tuning = (MethanolTuning)setup.Tuning;
        _samplePeriod = setup.SamplePeriod;
        _pump = setup.Outputs[0];
        _carbon = _tuning.Carbon;
        _held = ControlledValues.Of(setup);
        _feed = new FeedMonitor(TimeSpan.FromSeconds(Math.Round(60 * _tuning.SettleMinutes)));
        _response = new Response(_tuning, _held);
        _ceiling = new CarbonCeiling(_tuning, _response);
        _tracker = _tuning.ToBedModel() is { } model ? new BedTracker(_tuning, _held, model, _samplePeriod) : null;
        _base = new BaseDose(_tuning, _held, _response, _ceiling, _tracker);
        _correction = new Correction(_tuning, _samplePeriod);
        _watch = new DoseWatch(_tuning, _pump, _feed, _ceiling);
        _estimates = new DenitrifierEstimates(_held, _tracker, _base, _ceiling);
    }

    public IReadOnlyList<EstimateInfo> Estimates => _estimates.All;

    // Over the configured line the correction only adds. Over the other bases it is a trim of either sign.
    private double Bottom => _base.Underdoses ? 0 : -Math.Min(Room, _base.Value);

    private double Top => Math.Clamp(_limit - _base.Value, 0, Room);

    private double Room => _tuning.Feedback == MethanolFeedback.None ? 0 : _tuning.MaxCorrection;

    public void Step(LawInput input, LawOutput output)
    {
        _correction.RestartIfBaseChanged();
        _feed.Observe(input);
        _base.Plain.Observe(input);
        _response.Observe(input);
        var modelMoved = _tracker?.Step(input, _feed) ?? false;
        _aligned &= input.Authority != Authority.Tracking && !Gap.IsLong(input.Elapsed, _samplePeriod);
        if (!input.Wash && input[Role.WaterFlow].Value > 0)
        {
            ChooseDose(input, output, modelMoved);
        }
        else
        {
            _correction.Freeze(_correction.Value);
            output.Setpoints[0] = _setpoint = input.Wash ? _setpoint : 0;
            output[input.Wash ? SetpointPart.Held : SetpointPart.Feedforward] = _setpoint;
        }

        _watch.CheckFeed(input, output);
        _estimates.WriteLearned(output.Estimates);
        if (_tracker?.Trust.State == Trust.Dropped)
        {
            output.Raise(DenitrifierAlarms.ModelDropped);
            output.Fallback = _base.WantsModel ? DenitrifierAlarms.ModelDropped.Cause : null;
        }
    }

    public IReadOnlyList<Curve> Curves() => _estimates.Profiles();

    public void Persist(StateArchive archive)
    {
        archive.Part("feed", _feed);
        _base.Plain.PersistInlet(archive);
        archive.Learned("response", _response, "the filter's delay and gain", RestsOn.Outlet);
        archive.Learned("ceiling", _ceiling, "the outlet as the ceiling last saw it", RestsOn.Outlet);
        archive.Learned("tracker", _tracker, "the bed's model", RestsOn.Bed);
        archive.Part("base", _base);
        archive.Part("correction", _correction);
        archive.Part("watch", _watch);
        _handover.Persist(archive, "handover");
        archive.Value("setpoint", ref _setpoint);
        archive.Value("aligned", ref _aligned);
    }

    public void PersistLessons(StateArchive archive)
    {
        _base.Plain.PersistFilter(archive);
        archive.Part("response", _response);
        archive.Part("ceiling", _ceiling);
        archive.Part("tracker", _tracker);
        archive.Part("contest", _base.Contest);
        archive.Part("correction", _correction);
    }

    private void ChooseDose(LawInput input, LawOutput output, bool modelMoved)
    {
        var flow = input[Role.WaterFlow].Value;
        var controlled = Controlled(input);
        var sample = UpdateBalance(input, controlled);
        var overdose = _tuning.Overdose(input[Role.NitrateIn].Value);
        _limit = _tuning.LimitOverdose ? Math.Min(overdose, _tuning.MaxDose) : _tuning.MaxDose;
        _handover.Fade(input.Elapsed);
        _base.Update(input, output, sample, Math.Min(_limit, _ceiling.Value), modelMoved);
        if (!double.IsNaN(_base.Jump))
        {
            BridgeJump(output);
        }

        Correct(input, _base.FeedbackShare * (controlled - sample.Target));
        var unbounded = _base.Value + _correction.Value + _handover.Value;
        var wanted = Math.Clamp(unbounded, 0, _limit);
        _ceiling.NoteWanted(wanted);
        var dose = Math.Min(wanted, _ceiling.Value);
        output.Setpoints[0] = _setpoint = _carbon.ToPumpRate(dose, flow);
        output.Feedforward = _carbon.ToPumpRate(_base.Value, flow);
        output.Feedback = _carbon.ToPumpRate(_correction.Value, flow);
        output[SetpointPart.Handover] = _carbon.ToPumpRate(_handover.Value, flow);
        output[SetpointPart.Cap] = _carbon.ToPumpRate(dose - unbounded, flow);
        _estimates.WriteDose(output.Estimates, dose, _correction.Value, controlled);

        // Noise lifts a correction a little off its limit, hence the margins of 1 g COD/m³.
        _watch.CheckDose(input, output, sample, controlled, new DoseLimits(
            Overdosed: dose > overdose - 1,
            AtTop: _correction.Value > Top - 1 && dose < _ceiling.Value,
            NoRoom: _base.Underdoses && _base.Value > 0 && _correction.Value < 1,
            AtZero: dose < 1));
    }

    /// <summary>The controlled value by the probes. A trusted model stands in for a lost one, for as long as the loop allows.</summary>
    private double Controlled(LawInput input)
    {
        var measured = new Solutes(input[Role.NitrateOut].Value, input[Role.NitriteOut].Value, double.NaN);
        var unknown = new Solutes(double.NaN, double.NaN, double.NaN);
        var model = !input.Hold && _tracker is { IsTrusted: true } ? _tracker.Bed.Reading : unknown;
        if (_held != ControlledValue.Nitrite)
        {
            return double.IsNaN(measured.Nitrate) ? _held.In(model, 0) : measured.Nitrate;
        }

        var water = double.IsNaN(measured.Nitrite) ? measured with { Nitrite = model.Nitrite } : measured;
        return water.Guarded(_tuning.GuardThreshold);
    }

    /// <summary>Brings the ceiling up to date, and gathers what may be learned from.</summary>
    private DoseSample UpdateBalance(LawInput input, double controlled)
    {
        var flow = input[Role.WaterFlow];
        var nitrate = _base.Plain.InletNitrate(input);
        var hours = _feed.Flowing ? Gap.Watched(input.Elapsed, _samplePeriod).TotalHours : 0;
        var applied = _feed.Flowing ? Math.Clamp(_carbon.FromPumpRate(_feed.Rate(input), flow.Value), 0, 4 * _tuning.MaxDose) : double.NaN;
        _ceiling.Update(input, nitrate, applied, _feed.Settled && !input.Hold, hours);

        var probe = input[_held.LawRole()];
        var sound = _feed.Settled && !input.Hold && probe.IsMeasured && flow.IsMeasured && input[Role.NitrateIn].IsMeasured;
        var aim = _base.Plain.UpdateAim(input.Target, sound ? controlled : double.NaN, hours);
        return new DoseSample
        {
            Hours = hours,
            Clock = input.Clock.TotalHours,
            Flow = flow.Value,
            Nitrate = nitrate,
            Applied = applied,
            Target = aim,
            Error = sound ? controlled - aim : double.NaN,
            Left = _ceiling.Left,
            Controlling = input.Authority == Authority.Controlling && input.Followed && Math.Abs(_handover.Value) < 1,
            AtCeiling = _ceiling.Binds || applied > _ceiling.Value,
        };
    }

    /// <summary>The base has changed its source. The dose goes on from where it was.</summary>
    private void BridgeJump(LawOutput output)
    {
        var aboveBase = _correction.Value + _handover.Value - _base.Jump;
        var withoutContest = _base.IsPredictive ? 0 : aboveBase;
        Inherit(aboveBase, kept: _base.Contest?.TrimOf(_base.IsPredictive) ?? withoutContest);
        output.Note(_base.IsPredictive
            ? "The bed's model agrees with the probes, and now chooses the dose."
            : "The bed's model no longer chooses the dose.");
    }

    /// <summary>Goes on without a bump from a dose this far above the base. The correction keeps some of that, and the rest fades.</summary>
    private void Inherit(double aboveBase, double kept)
    {
        _correction.Inherit(Math.Clamp(kept, Bottom, Top));
        _handover.Value = aboveBase - _correction.Value;
    }

    private void Correct(LawInput input, double error)
    {
        var flow = input[Role.WaterFlow].Value;
        var applied = AboveBase(double.IsNaN(input.Applied[0]) ? input[Role.Dose].Value : input.Applied[0]);
        var before = _correction.Value;
        if (input.Authority != Authority.Shadow && !_aligned && _feed.Flowing && double.IsFinite(applied))
        {
            // Only the configured line needs a standing correction. The other bases know better than the PLC what the filter needs.
            Inherit(applied, kept: _base.Underdoses ? applied : before);
        }
        else if (input.Hold || !input.Followed || !_feed.Settled || double.IsNaN(error))
        {
            _correction.Freeze(before);
        }
        else if (input.Authority == Authority.Controlling)
        {
            // The correction may not push further into the ceiling or a limit of the pump, but neither drags it back.
            var (low, high) = Reach(input);
            var highest = Math.Min(AboveBase(high), _ceiling.Value + Slack - _base.Value);
            _correction.Update(error, before);
            _correction.Limit(Math.Min(before, AboveBase(low) - _handover.Value), Math.Max(before, highest - _handover.Value));
        }
        else
        {
            // Nobody follows a shadow. Its feedback goes on from what the plant had, and a learned or predictive dose stands alone.
            _correction.Update(error, double.IsFinite(applied) && _base.Underdoses ? applied : 0);
        }

        _correction.Limit(Bottom, Top);
        _aligned |= _feed.Flowing;

        double AboveBase(double rate) => Math.Min(_carbon.FromPumpRate(rate, flow), _tuning.MaxDose) - _base.Value;
    }

    /// <summary>The pump rates that can be reached before the feedback's next update, which may be many samples away.</summary>
    private (double Low, double High) Reach(LawInput input)
    {
        var laterSamples = Correction.SamplesPerUpdate(_samplePeriod) - 1;
        var further = laterSamples == 0 ? 0 : laterSamples * (input.High[0] - input.Low[0]) / 2;
        return (Math.Max(_pump.Min, input.Low[0] - further), Math.Min(_pump.Max, input.High[0] + further));
    }
}
