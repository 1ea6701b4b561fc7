using Edge.Control.Aeration.Hammerstein;
using Edge.Control.Aeration.Virtual;
using Edge.Control.Guard;
using Edge.Control.Intermittent;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.Hammerstein;
using Edge.Estimators.State;

namespace Edge.Control.Aeration;

/// <summary>
/// The law of a lane without <c>Tanks</c>, and the fallback of one with them. The cascade writes DO setpoints from the first sample,
/// while a Hammerstein model and a forecaster learn beside it.
/// </summary>
internal sealed class CascadeLaw : IControlLaw, ILearner
{
    private static readonly EstimateInfo[] Own =
    [
        new("Ammonium", "mg N/L", "Ammonium as the learned model predicts it from the DO and the load") { Of = Role.AmmoniumOut },
        new("Load", "", "The load over its long-run mean"),
        new("ModelGain", "mg N/L per mg/L", "What 1 mg/L more DO does to the ammonium, by the learned model"),
        new("ModelTimeConstant", "h", "How slowly the ammonium answers, by the learned model"),
        new("ControlGain", "mg N/L per mg/L", "The gain of the model that control has adopted"),
        new("StabilityMargin", "", "The Popov margin of that model with this tuning: stable above 0"),
        new("FaultScore", "", "How far the ammonium has departed from the frozen model: 1 raises the alarm"),
        new("Dither", "mg/L", "The random part of the setpoint"),
    ];

    private static readonly EstimateInfo[] Published = [.. Own, .. AmmoniumForecast.Estimates];

    private readonly AirSupplyMonitor _airSupply = new();
    private readonly TurnsWatch _turns = new();
    private readonly InfluentLoad _influent;
    private readonly Cascade _cascade;
    private readonly Adaptation _adaptation;
    private readonly AmmoniumForecast _forecast;
    private readonly TimeSpan _period;
    private readonly int _zones;
    private readonly bool _dithers;

    // Only a lane without a virtual probe lets the Hammerstein model stand in for the real one.
    private readonly bool _modelStandsIn;

    // Of the present sample: the DO that the plant ran at, and whether the integral may move.
    private double _oxygen;
    private bool _integrates;

    public CascadeLaw(LawSetup setup)
    {
        var tuning = (AerationTuning)setup.Tuning;
        var zones = Zone.All(setup);

        // The model's input is the zones' mean setpoint, so their mean share scales the loop's gain.
        var share = zones.Average(zone => zone.Share);
        var popov = new PopovTest(share * tuning.Kp, share * tuning.Ki, tuning.Leak);
        var commissioned = setup.Model is { } text ? Commissioning.Of(text, popov) : null;
        var structure = commissioned?.Model.Structure ?? HammersteinStructure.ForOxygen(tuning.DelaySteps);
        _influent = new InfluentLoad(tuning, setup.Inputs);
        _cascade = new Cascade(tuning, zones, _influent, structure.Grid, Dither.SeedOf(setup.Name));
        _adaptation = new Adaptation(tuning, _influent, structure, commissioned, popov, _cascade);
        _forecast = new AmmoniumForecast(setup.Inputs);
        _modelStandsIn = LaneSensor.Absent(setup) is not null;
        (_period, _zones, _dithers) = (setup.SamplePeriod, zones.Length, tuning.Dither > 0);
    }

    public IReadOnlyList<EstimateInfo> Estimates => Published;

    /// <summary>The time that the present sample stands for.</summary>
    public TimeSpan Elapsed { get; private set; }

    /// <summary>Whether the DO stays far below its setpoint.</summary>
    public bool IsShortOfAir { get; private set; }

    /// <summary>The random part of the present setpoints, mg/L.</summary>
    public double Dithered => _cascade.Dithered;

    public void Step(LawInput input, LawOutput output)
    {
        Observe(input, input.Target, output);
        Regulate(input);
        Write(input, output);
        Publish(input, output);
        RaiseModelFault(output);
    }

    /// <summary>Learns from a sample, and takes its error against <paramref name="target"/>.</summary>
    public void Observe(LawInput input, double target, LawOutput output)
    {
        // One reading after a long stop says nothing about the hours before it.
        Elapsed = Gap.IsLong(input.Elapsed, _period) ? 3 * _period : input.Elapsed;
        IsShortOfAir = !input.Wash && _airSupply.IsShort(input[Role.Oxygen], input.Applied[0], Elapsed);
        _oxygen = IsShortOfAir ? input[Role.Oxygen].Value : RealOxygen(input);
        _influent.Update(input, Elapsed);
        _turns.Add(input.Authority == Authority.Controlling ? double.NaN : _oxygen, Elapsed);

        var probe = input[Role.AmmoniumOut];
        var frozen = input.Hold || input.Wash;
        var measured = probe.IsMeasured && !frozen ? probe.Value : double.NaN;
        var dither = _dithers && input.Authority == Authority.Controlling;
        var row = new Row(_oxygen, IsShortOfAir ? double.NaN : measured, _influent.Load.Measured, _influent.Flow.Measured);
        _adaptation.Step(input.Clock, row, dither && input.Followed, output);

        var ammonium = frozen || probe.IsMeasured || !_modelStandsIn ? measured : _adaptation.Learner.StandIn;
        var error = ammonium - target;
        _integrates = !double.IsNaN(error) && input.Followed && !IsShortOfAir;
        _cascade.Observe(input.Clock, error, dither, Elapsed);
    }

    /// <summary>Moves the feedback on. While the PLC controls, the cascade follows that instead.</summary>
    public void Regulate(LawInput input)
    {
        if (input.Authority == Authority.Tracking)
        {
            _cascade.Track(input.Applied);
        }
        else
        {
            _cascade.Regulate(input, _oxygen, _integrates, Elapsed);
        }
    }

    /// <summary>Stays ready to go on from a plan's setpoints, or from the PLC's while that controls.</summary>
    public void StandBy(LawInput input, ReadOnlySpan<double> planned) => _cascade.Track(input.Authority == Authority.Tracking ? input.Applied : planned);

    /// <summary>Writes each zone's setpoint.</summary>
    public void Write(LawInput input, LawOutput output) => _cascade.Write(input, output);

    /// <summary>Moves the forecast on, and writes the estimates and the alarms.</summary>
    public void Publish(LawInput input, LawOutput output)
    {
        _forecast.Step(input, output.Estimates.AsSpan(Own.Length));
        PublishModel(output);
        if (IsShortOfAir)
        {
            output.Raise(AirSupplyMonitor.Alarm);
        }

        if (_turns.SeesTurns)
        {
            output.Raise(TurnsWatch.Alarm);
        }
    }

    /// <summary>The model sees only the zones' mean setpoint, so its word counts only while the cascade moves them together.</summary>
    public void RaiseModelFault(LawOutput output)
    {
        if (_adaptation.Monitor?.Alarm is { } alarm)
        {
            output.Raise(alarm);
        }
    }

    public IReadOnlyList<Curve> Curves() => [_adaptation.Curve(), _forecast.Curve()];

    public void Persist(StateArchive archive)
    {
        PersistLessons(archive);
        archive.Part("airSupply", _airSupply);
        archive.Part("turns", _turns);
        archive.Learned("forecast", _forecast, "the forecast", "Inputs:AmmoniumOut", "Inputs:WaterFlow", "Inputs:AmmoniumIn", "Inputs:Oxygen", "Inputs:AirFlow");
    }

    public void PersistLessons(StateArchive archive)
    {
        archive.Learned("influent", _influent, "the mean load", "Inputs:WaterFlow", "Inputs:AmmoniumIn");

        // The cascade's schedule is a model that the adaptation gave it, so the two go together.
        ReadOnlySpan<string> model = ["Output", "Zones", "Model", "Tuning:Delay", "Inputs:AmmoniumOut", "Inputs:WaterFlow", "Inputs:AmmoniumIn"];
        archive.Learned("cascade", _cascade, "the cascade's feedback", model);
        archive.Learned("adaptation", _adaptation, "the Hammerstein model", model);
    }

    /// <summary>The zones' mean applied setpoint, else the measured DO: never a proposal.</summary>
    private double RealOxygen(LawInput input)
    {
        var mean = 0.0;
        foreach (var applied in input.Applied.AsSpan(0, _zones))
        {
            mean += applied / _zones;
        }

        return !double.IsNaN(mean) ? mean : input[Role.Oxygen].IsMeasured ? input[Role.Oxygen].Value : double.NaN;
    }

    private void PublishModel(LawOutput output)
    {
        var (learner, gate, monitor) = (_adaptation.Learner, _adaptation.Gate, _adaptation.Monitor);
        ReadOnlySpan<double> own =
        [
            learner.Prediction,
            _influent.HasLoad ? 1 + _influent.Load.Smooth : double.NaN,
            learner.HasModel ? learner.Model.Gain : double.NaN,
            learner.HasModel ? learner.Model.TimeConstant : double.NaN,
            gate.Gain,
            gate.Margin,
            monitor?.Score ?? double.NaN,
            _cascade.Dithered,
        ];
        own.CopyTo(output.Estimates);
        output.ModelVersion = gate.Version;
    }
}
