using Edge.Control.Laws;
using Edge.Estimators.Lpv;
using Edge.Estimators.State;

namespace Edge.Control.Nitrifier;

/// <summary>air = inverse model + trim + what is left of the handover, in Nm³/h.</summary>
/// <param name="limits">The air that both the model and the output allow. Only the trim goes beyond it.</param>
internal sealed class AirController(NitrifierTuning tuning, FilterModel model, Interval limits, OutputRange output) : IPersistent
{
    private readonly double _maxTrim = tuning.MaxTrim * model.Range.AirFlow.Middle;

    // A model in which air does little would ask for a violent trim, so at least 1 mg/L is assumed.
    private readonly double _airPerAmmonium = model.Range.AirFlow.Width / Math.Max(1, model.AirEffect);
    private double _water = double.NaN;
    private double _ammoniumIn;
    private double _feedforward = double.NaN;
    private double _trim;
    private Handover _handover = new(TimeSpan.FromMinutes(15));

    public double Feedforward => _feedforward;

    public double Trim => _trim;

    public double Handover => _handover.Value;

    public Reach Reach { get; private set; }

    /// <summary>The load is taken as it is at the next sample, not approached from an old one.</summary>
    public void ForgetLoad() => _water = double.NaN;

    /// <summary>Whether nothing is left that could add air.</summary>
    public bool IsExhausted(bool canTrim) => _feedforward + _trim >= output.Max || (Reach == Reach.NeedsMoreAir && (!canTrim || _trim >= _maxTrim));

    /// <summary>Finds the air whose steady output is the target. Inverting one step instead would divide by b₁, which can be zero.</summary>
    public void Plan(TimeSpan elapsed, in FilterInputs inputs, double target)
    {
        var kept = tuning.LoadSmoothing > TimeSpan.Zero ? Math.Exp(-elapsed / tuning.LoadSmoothing) : 0;
        (_water, _ammoniumIn) = double.IsNaN(_water)
            ? (inputs.WaterFlow, inputs.AmmoniumIn)
            : (double.Lerp(inputs.WaterFlow, _water, kept), double.Lerp(inputs.AmmoniumIn, _ammoniumIn, kept));
        (var air, Reach) = model.Invert(target, new FilterInputs(0, _water, _ammoniumIn), limits);
        _feedforward = Reach == Reach.WrongSign ? _feedforward : air;
    }

    /// <param name="error">The measured ammonium less the target; NaN when nothing may be learned.</param>
    public double Setpoint(LawInput input, TimeSpan elapsed, double measuredAir, double error)
    {
        var applied = input.Applied[0];
        if (double.IsNaN(_feedforward))
        {
            _feedforward = Math.Clamp(double.IsNaN(applied) ? measuredAir : applied, limits.Min, limits.Max);
        }

        if (input.Authority != Authority.Controlling)
        {
            // The trim took hours to find, so a takeover keeps it, and only the rest fades.
            _handover.Value = input.Authority == Authority.Tracking && !double.IsNaN(applied) ? applied - _feedforward - _trim : 0;
        }
        else if (!input.Wash)
        {
            _handover.Fade(elapsed);
            var wanted = _feedforward + _trim + _handover.Value;
            if (input.Followed && ((error > 0 && wanted < input.High[0]) || (error < 0 && wanted > input.Low[0])))
            {
                _trim = Math.Clamp(_trim + _airPerAmmonium * error * (elapsed / tuning.TrimTime), -_maxTrim, _maxTrim);
            }
        }

        return _feedforward + _trim + _handover.Value;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("water", ref _water);
        archive.Value("ammoniumIn", ref _ammoniumIn);
        archive.Value("feedforward", ref _feedforward);
        archive.Value("trim", ref _trim);
        _handover.Persist(archive, "handover");
        _trim = Math.Clamp(_trim, -_maxTrim, _maxTrim);
    }
}
