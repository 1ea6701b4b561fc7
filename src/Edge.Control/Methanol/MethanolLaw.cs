using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol;

/// <summary>dose = base + correction, in g COD/m³, turned into a pump rate with the flow.</summary>
internal sealed class MethanolLaw : IControlLaw
{
    private const double HandoverHours = 0.25;

    private readonly MethanolTuning _tuning;
    private readonly TimeSpan _samplePeriod;
    private readonly OutputRange _pump;
    private readonly FeedMonitor _feed;
    private readonly Correction _correction;

    /// <summary>The part of an inherited dose that lies outside the correction's range, g COD/m³. It fades.</summary>
    private double _handover;
    private double _setpoint;
    private bool _started;

    public MethanolLaw(LawSetup setup)
    {
        (_tuning, _samplePeriod, _pump) = ((MethanolTuning)setup.Tuning, setup.SamplePeriod, setup.Outputs[0]);
        _feed = new FeedMonitor(TimeSpan.FromSeconds(Math.Round(60 * _tuning.SettleMinutes)));
        _correction = new Correction(_tuning, _samplePeriod);
    }

    public IReadOnlyList<EstimateInfo> Estimates { get; } =
    [
        new("CarbonDose", "mg COD/L", "The carbon that the setpoint adds to the feed."),
        new("Correction", "mg COD/L", "The feedback's share of the dose."),
        new("GuardedNitrite", "mg N/L", "What the feedback holds at the target: outlet nitrite, plus outlet nitrate above the guard's threshold."),
    ];

    public void Step(LawInput input, LawOutput output)
    {
        _feed.Observe(input);
        if (!_feed.Flowing)
        {
            _correction.Freeze(_correction.Value);
            output.Setpoints[0] = _setpoint = input.Wash ? _setpoint : 0;
            return;
        }

        var flow = input[Role.WaterFlow].Value;
        var guarded = _tuning.Guarded(input[Role.NitriteOut].Value, input[Role.NitrateOut].Value);
        var error = guarded - input.Target;

        // base = β·(inlet nitrate − allowance)
        var baseDose = Math.Clamp(_tuning.CarbonPerNitrate * (input[Role.NitrateIn].Value - _tuning.NitrateAllowance), 0, _tuning.MaxDose);
        var top = _tuning.Feedback == MethanolFeedback.None ? 0 : Math.Min(_tuning.MaxCorrection, _tuning.MaxDose - baseDose);
        Correct(input, error, baseDose, top);

        var dose = Math.Max(0, baseDose + _correction.Value + _handover);
        output.Setpoints[0] = _setpoint = MethanolDose.ToPumpRate(dose, flow);
        output.Feedforward = MethanolDose.ToPumpRate(baseDose, flow);
        output.Feedback = _setpoint - output.Feedforward;
        (output.Estimates[0], output.Estimates[1], output.Estimates[2]) = (dose, _correction.Value, guarded);

        if (_feed.PumpFault)
        {
            output.Raise(MethanolAlarms.PumpFault);
        }

        if (input.Authority == Authority.Controlling && _tuning.Feedback != MethanolFeedback.None)
        {
            if (_correction.Value < 1 && error < -0.25 * input.Target && baseDose > 0)
            {
                output.Raise(MethanolAlarms.NoRoom);
            }

            if ((_correction.Value > top - 1 || _setpoint >= _pump.Max) && error > 0.25 * input.Target)
            {
                output.Raise(MethanolAlarms.AtLimit);
            }
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("feed", _feed);
        archive.Part("correction", _correction);
        archive.Value("handover", ref _handover);
        archive.Value("setpoint", ref _setpoint);
        archive.Value("started", ref _started);
    }

    private void Correct(LawInput input, double error, double baseDose, double top)
    {
        var flow = input[Role.WaterFlow].Value;
        var applied = MethanolDose.FromPumpRate(double.IsNaN(input.Applied[0]) ? input[Role.Dose].Value : input.Applied[0], flow) - baseDose;
        var resumed = !_started || input.Elapsed > 3 * _samplePeriod;
        var before = _correction.Value;
        _started = true;
        _handover *= Math.Exp(-input.Elapsed.TotalHours / HandoverHours);

        if (input.Authority != Authority.Shadow && (resumed || input.Authority == Authority.Tracking) && double.IsFinite(applied))
        {
            _correction.Freeze(Math.Clamp(applied, 0, top));
            _handover = applied - _correction.Value;
        }
        else if (input.Hold || !input.Followed || !_feed.Settled || double.IsNaN(error))
        {
            _correction.Freeze(before);
        }
        else if (input.Authority == Authority.Controlling)
        {
            _correction.Update(error, before);
            _correction.Limit(
                Math.Min(before, MethanolDose.FromPumpRate(input.Low[0], flow) - baseDose - _handover),
                Math.Max(before, MethanolDose.FromPumpRate(input.High[0], flow) - baseDose - _handover));
        }
        else
        {
            _correction.Update(error, double.IsFinite(applied) ? applied : 0);
        }

        _correction.Limit(0, top);
    }
}
