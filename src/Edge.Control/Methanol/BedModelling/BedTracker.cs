using Edge.Control.Laws;
using Edge.Control.Methanol.Feedback;
using Edge.Control.Methanol.Readings;
using Edge.Control.Signals;
using Edge.Estimators.Biofilter;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.BedModelling;

/// <summary>Keeps the adaptive model and the profile observer in step with the filter, about once in 86 s however fast the samples come.</summary>
internal sealed class BedTracker : IPersistent
{
    // The velocities at which the model is used, m/h. They also bound the work of one step.
    private const double Slowest = 0.25;
    private const double Fastest = 30;

    // Of a longer gap in the samples, the bed remembers no more than this.
    private const double LongestSpanHours = 2;

    private static readonly Role[] Probes = [Role.NitrateOut, Role.NitriteOut, Role.NitrateBed, Role.NitriteBed];

    private readonly MethanolTuning _tuning;
    private readonly ControlledValue _held;
    private readonly double _area;
    private readonly TimeSpan _samplePeriod;
    private readonly int _samplesPerUpdate;
    private readonly FeedAverage _fed = new();
    private readonly RunningMean[] _readings = [.. Probes.Select(_ => new RunningMean())];
    private double _lastFlow;
    private double _lastNitrate;
    private double _blindHours;
    private int _samples;
    private bool _running;
    private bool _inRange;
    private bool _washing;

    public BedTracker(MethanolTuning tuning, ControlledValue held, BedModel model, TimeSpan samplePeriod)
    {
        (_tuning, _held, _area, _samplePeriod) = (tuning, held, tuning.BedArea!.Value, samplePeriod);
        _samplesPerUpdate = Correction.SamplesPerUpdate(samplePeriod);

        // The model's own demand is ethanol's. Beside a learned base its fit starts from that of the source.
        Bed = new AdaptiveBed(model, tuning.ProbeLagMinutes / 60, tuning.LearnsBase ? tuning.Carbon.Demand / BedModel.FullRemovalCost : 1);
        Observer = new BedObserver(model, new ObserverDesign(tuning.Modes, tuning.LiftedModes));
        Trust = new ModelTrust(tuning);
    }

    public AdaptiveBed Bed { get; }

    public BedObserver Observer { get; }

    public ModelTrust Trust { get; }

    /// <summary>Whether there are estimates: the delivered dose is known, and the flow is one that the model covers.</summary>
    public bool HasEstimates => _running && _inRange;

    public bool IsTrusted => HasEstimates && Trust.State == BedModelling.Trust.Trusted;

    /// <summary>m/h at a flow in m³/h, within what the model covers.</summary>
    public double Velocity(double flow) => Math.Clamp(flow / _area, Slowest, Fastest);

    /// <returns>Whether the model moved on in this sample.</returns>
    public bool Step(LawInput input, FeedMonitor feed)
    {
        AddInterval(input, feed);
        for (var i = 0; i < Probes.Length; i++)
        {
            _readings[i].Add(feed.Settled && !input.Hold ? input[Probes[i]] : Signal.None);
        }

        var due = _fed.Hours > 0 && (++_samples >= _samplesPerUpdate || !feed.Flowing);
        if (due)
        {
            Update(_fed.Hours, _fed.Mean);
            _fed.Clear();
            Array.ForEach(_readings, reading => reading.Clear());
            _samples = 0;
        }

        if (input.Wash && !_washing && _running)
        {
            Bed.Wash();
            Observer.Reset(Observer.Outlet, Observer.Outlet);
        }

        _lastFlow = feed.Flowing ? input[Role.WaterFlow].Value : 0;
        _lastNitrate = input[Role.NitrateIn].Value;
        _washing = input.Wash;
        return due;
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("bed", Bed);
        archive.Learned("observer", Observer, "the profile along the bed", "Tuning:Modes", "Tuning:LiftedModes");
        archive.Part("trust", Trust);
        archive.Part("fed", _fed);
        for (var i = 0; i < Probes.Length; i++)
        {
            archive.Part(Probes[i].ToString(), _readings[i]);
        }

        archive.Value("lastFlow", ref _lastFlow);
        archive.Value("lastNitrate", ref _lastNitrate);
        archive.Value("blindHours", ref _blindHours);
        archive.Value("samples", ref _samples);
        archive.Value("running", ref _running);
        archive.Value("inRange", ref _inRange);
        archive.Value("washing", ref _washing);
    }

    // The interval that just ended had the previous sample's flow and nitrate, and the pump rate that is reported now.
    private void AddInterval(LawInput input, FeedMonitor feed)
    {
        var rate = feed.Rate(input);
        if (double.IsNaN(rate))
        {
            _running &= !feed.Flowing;
        }
        else if (_lastFlow > 0)
        {
            var dose = Math.Clamp(_tuning.Carbon.FromPumpRate(rate, _lastFlow), 0, 4 * _tuning.MaxDose);
            _fed.Add(Math.Min(input.Elapsed.TotalHours, LongestSpanHours), new BedFeed(_lastFlow / _area, Math.Max(0, _lastNitrate), dose));
        }

        // Nobody saw what was fed during a gap, so the model learns nothing until that water has left the bed.
        if (Gap.IsLong(input.Elapsed, _samplePeriod) && input.Elapsed.TotalHours > 2 * IntelligentProportional.NominalPeriod)
        {
            _blindHours = Math.Min(input.Elapsed.TotalHours, LongestSpanHours) + _tuning.SettleMinutes / 60;
        }
    }

    private void Update(double hours, BedFeed feed)
    {
        _inRange = feed.Velocity is >= Slowest and <= Fastest;
        feed = feed with { Velocity = Math.Clamp(feed.Velocity, Slowest, Fastest) };
        if (!_running)
        {
            Bed.Settle(feed);
            Observer.Reset(new Solutes(feed.Nitrate, 0, feed.Carbon), Bed.Reading);
            (_running, _blindHours) = (true, 1.5 * Bed.Model.ResidenceTime(feed.Velocity));
        }

        var outlet = new Solutes(_readings[0].Value, _readings[1].Value, double.NaN);
        Bed.Advance(hours, feed);
        _blindHours = Math.Max(0, _blindHours - hours);
        if (!_inRange)
        {
            Trust.Observe(double.NaN, hours);
        }
        else if (_blindHours == 0 && !double.IsNaN(_held == ControlledValue.Nitrite ? outlet.Nitrite : outlet.Nitrate))
        {
            var gap = _held == ControlledValue.Nitrite
                ? Bed.Correct(outlet, _tuning.GuardNitrate, hours)
                : Bed.CorrectWithoutNitrite(outlet.Nitrate, _held == ControlledValue.NOx, hours);
            Trust.Observe(gap, hours);
        }

        // Of NOx, the observer takes as nitrate what the model does not make nitrite.
        outlet = _held == ControlledValue.NOx ? outlet with { Nitrate = Math.Max(0, outlet.Nitrate - Bed.Reading.Nitrite) } : outlet;
        Observer.UseBiomass(Bed.Biomass);
        Observer.Advance(
            hours, feed, Bed.Fit, [new(_tuning.BedProbePosition, _readings[2].Value, _readings[3].Value), new(1, outlet.Nitrate, outlet.Nitrite)]);
    }
}
