using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.Lpv;
using Edge.Estimators.State;

namespace Edge.Control.Nitrifier;

/// <summary>Joins the soft sensor and the air controller, and decides when either may learn.</summary>
internal sealed class NitrifierLaw : IControlLaw, ILearner
{
    // Shares of the middle of an input's range: beyond a meter's noise, and far enough to matter.
    private const double FlaggedExcess = 0.03, SeriousExcess = 0.2;

    // Below this share of the model's lowest flow the filter is out of service.
    private const double StoppedFlow = 0.25;

    private static readonly TimeSpan SettlingAfterAStop = TimeSpan.FromMinutes(30);

    private static readonly EstimateInfo[] Published =
    [
        new("Ammonium", "mg/L", "The outlet ammonium by the model and its offset, as N.") { Of = Role.AmmoniumOut },
        new("Offset", "mg/L", "The analyser less the model."),
        new("OffsetAge", "h", "The time since the analyser last corrected the offset."),
        new("WarmingUp", "", "1 while the model still remembers its starting guess."),
        new("OutsideRange", "", "1 while an input is outside the range that the model was identified on."),
        new("OutOfReach", "", "1 when the target needs more air than the model covers, −1 when it needs less."),
    ];

    private readonly FilterModel _model;
    private readonly SoftSensor _sensor;
    private readonly AirController _air;
    private readonly TimeSpan _samplePeriod;
    private bool _running;
    private TimeSpan _settling;
    private double _offsetAge = double.NaN;
    private double _water = double.NaN;
    private double _ammoniumIn = double.NaN;

    public NitrifierLaw(LawSetup setup, FilterModel model, Interval airLimits)
    {
        var tuning = (NitrifierTuning)setup.Tuning;
        (_model, _samplePeriod) = (model, setup.SamplePeriod);
        _sensor = new SoftSensor(model, tuning.OffsetTime, tuning.MaxOffset);
        _air = new AirController(tuning, model, airLimits, setup.Outputs[0]);
    }

    public IReadOnlyList<EstimateInfo> Estimates => Published;

    public void Step(LawInput input, LawOutput output)
    {
        var (air, water, ammoniumIn, analyser) = (input[Role.AirFlow], input[Role.WaterFlow], input[Role.AmmoniumIn], input[Role.AmmoniumOut]);
        var inputs = new FilterInputs(air.Value, water.Value, ammoniumIn.Value);
        var stopped = input.Wash || water.Value < StoppedFlow * _model.Range.WaterFlow.Min;

        // No controller integrates over time in which it did not run.
        var elapsed = Gap.Watched(input.Elapsed, _samplePeriod);
        _settling = stopped ? SettlingAfterAStop : _settling > input.Elapsed ? _settling - input.Elapsed : TimeSpan.Zero;
        var reading = analyser.IsMeasured && !input.Hold && _settling == TimeSpan.Zero ? analyser.Value : double.NaN;
        _offsetAge += input.Elapsed.TotalHours;
        if (!stopped)
        {
            Estimate(input.Elapsed, inputs, air.IsMeasured && water.IsMeasured && ammoniumIn.IsMeasured ? reading : double.NaN);
            _air.Plan(elapsed, inputs, input.Target - _sensor.Offset);
        }

        _running = !stopped;
        output.Setpoints[0] = _air.Setpoint(input, elapsed, air.Value, reading - input.Target);
        (output.Feedforward, output.Feedback) = (_air.Feedforward, _air.Trim);
        output[SetpointPart.Handover] = _air.Handover;
        Publish(input, output, input.Wash ? 0 : _model.Range.Excess(inputs), reading);
    }

    public IReadOnlyList<Curve> Curves()
    {
        double[] air = [.. Enumerable.Range(0, 41).Select(i => _model.Range.AirFlow.At(i / 40.0))];
        return double.IsNaN(_water) ? [] :
        [
            new("Steady outlet ammonium at the present load", "Air, Nm3/h", air,
                [new("Model and offset", "mg/L", [.. air.Select(flow => Math.Max(0, _model.Steady(new(flow, _water, _ammoniumIn)) + _sensor.Offset))])]),
        ];
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("running", ref _running);
        archive.Value("settling", ref _settling);
        archive.Value("offsetAge", ref _offsetAge);
        archive.Value("water", ref _water);
        archive.Value("ammoniumIn", ref _ammoniumIn);
        PersistLessons(archive);
    }

    public void PersistLessons(StateArchive archive)
    {
        var sensorKept = archive.Learned("sensor", _sensor, "the model's offset", "Model", "Tuning:Model", "Inputs:AirFlow", "Inputs:WaterFlow", "Inputs:AmmoniumIn", "Inputs:AmmoniumOut");
        archive.Learned("air", _air, "the air's trim", "Model", "Tuning:Model", "Output", "Inputs:WaterFlow", "Inputs:AmmoniumIn", "Inputs:AmmoniumOut");
        (_running, _offsetAge) = sensorKept ? (_running, _offsetAge) : (false, double.NaN);
    }

    private void Estimate(TimeSpan elapsed, in FilterInputs inputs, double reading)
    {
        // As in identification, no simulation crosses a wash or a gap.
        if (!_running || elapsed > _model.Step + _samplePeriod)
        {
            _sensor.Reset(inputs, reading);
            _air.ForgetLoad();
        }
        else
        {
            _sensor.Add(elapsed, inputs, reading);
        }

        (_water, _ammoniumIn) = (inputs.WaterFlow, inputs.AmmoniumIn);
        _offsetAge = double.IsNaN(reading) ? _offsetAge : 0;
    }

    private void Publish(LawInput input, LawOutput output, double excess, double reading)
    {
        var reach = _air.Reach switch { Reach.NeedsMoreAir => 1, Reach.NeedsLessAir => -1, _ => 0 };
        ReadOnlySpan<double> values =
            [_running ? _sensor.Estimate : double.NaN, _sensor.Offset, _offsetAge, _sensor.WarmingUp ? 1 : 0, excess > FlaggedExcess ? 1 : 0, reach];
        values.CopyTo(output.Estimates);
        if (excess > SeriousExcess)
        {
            output.Raise(NitrifierAlarms.OutsideRange);
            output.Fallback = NitrifierAlarms.OutsideRange.Cause;
        }

        if (_running && _air.Reach == Reach.WrongSign)
        {
            output.Raise(NitrifierAlarms.WrongSign);
            output.Fallback = NitrifierAlarms.WrongSign.Cause;
        }

        if (_sensor.OffsetAtBound)
        {
            output.Raise(NitrifierAlarms.OffsetAtBound);
        }

        var ammonium = double.IsNaN(reading) ? _sensor.Estimate : reading;
        if (input.Authority == Authority.Controlling && ammonium > input.Target && _air.IsExhausted(canTrim: !double.IsNaN(_offsetAge)))
        {
            output.Raise(NitrifierAlarms.OutOfReach);
        }
    }
}
