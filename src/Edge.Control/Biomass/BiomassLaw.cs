using Edge.Control.Alarms;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.MultiObserver;
using Edge.Estimators.State;

namespace Edge.Control.Biomass;

/// <summary>Runs the observer, and beside it the model alone: a wrong setting misleads the two differently, so their gap exposes it.</summary>
/// <param name="hasAmmonium">Whether there are probes in the feed and the tank, by which the nitrifiers' oxygen is told apart.</param>
internal sealed class BiomassLaw(BiomassTuning tuning, ObserverGains gains, TimeSpan samplePeriod, bool hasAmmonium) : IControlLaw
{
    private const double SettledShare = 0.05;

    private static readonly AlarmKind OutsideDesign = new(
        "outside-design", AlarmPriority.Low, "The tank runs outside the range that the observer was designed for, so its estimates are biased.",
        "Check the flows. If they are right, widen the Min and Max of WaterFlow, AirFlow or Activity under Tuning.")
    { OnDelay = TimeSpan.FromMinutes(30), OffDelay = TimeSpan.FromHours(2) };

    private static readonly AlarmKind Disagreement = new(
        "biomass-disagrees", AlarmPriority.Low, "The biomass that the probes show differs from the biomass that the feed would grow.",
        "Check the oxygen probe, Tuning:OxygenTransfer (diffusers foul) and SubstrateIn. A tank that nitrifies needs AmmoniumIn and AmmoniumOut.")
    { OnDelay = TimeSpan.FromDays(2), OffDelay = TimeSpan.FromHours(12) };

    private static readonly EstimateInfo[] Published =
    [
        new("Biomass", "mg/L", "Living heterotrophic biomass, as COD."),
        new("Substrate", "mg/L", "Readily biodegradable COD in the tank.") { Of = Role.Substrate },
        new("BiomassFromFeed", "mg/L", "The biomass that the model grows from the feed, without the tank's probes."),
        new("StartShare", "%", "How much of the starting guess's error is still in the estimate, at least."),
        new("OutsideDesign", "", "1 while flow, air or activity is outside the range that the gains were designed for."),
        new("OxygenUptake", "mg O2/L/h", "The oxygen that the sludge takes up."),
    ];

    private readonly TankObserver _observer = new(gains);
    private readonly TankObserver _model = new(gains);
    private readonly OxygenBudget _budget = new(gains.Tank, tuning.OrganicNitrogen);
    private readonly TimeSpan _longestGap = TimeSpan.FromMinutes(30) + samplePeriod;
    private bool _started;
    private bool _hadReadings;
    private double _startShare = 1;

    public static EstimateInfo NitrifierUptake { get; } = new("NitrifierUptake", "mg O2/L/h", "The nitrifiers' part of the oxygen uptake.");

    public IReadOnlyList<EstimateInfo> Estimates { get; } = hasAmmonium ? [.. Published, NitrifierUptake] : Published;

    public void Step(LawInput input, LawOutput output)
    {
        var needsSubstrate = tuning.Design == ObserverDesign.Published;
        var (oxygen, substrate) = (input[Role.Oxygen], input[Role.Substrate]);
        var hasReadings = oxygen.IsMeasured && (substrate.IsMeasured || !needsSubstrate) && (input[Role.AmmoniumOut].IsMeasured || !hasAmmonium);
        var sample = new TankSample(
            24 * input[Role.WaterFlow].Value,
            input[Role.SubstrateIn].HasValue ? input[Role.SubstrateIn].Value : tuning.SubstrateIn ?? double.NaN,
            24 * input[Role.AirFlow].Value,
            input[Role.BiomassIn].HasValue ? input[Role.BiomassIn].Value : tuning.BiomassIn,
            hasReadings && needsSubstrate ? substrate.Value : 0, hasReadings ? oxygen.Value : 0);
        if (!_started && !hasReadings)
        {
            return;
        }

        if (!hasReadings || input.Elapsed > _longestGap)
        {
            _budget.Interrupt();
        }

        if (hasReadings)
        {
            _budget.Step(input.Elapsed, sample, new AmmoniumPair(input[Role.AmmoniumIn].Value, input[Role.AmmoniumOut].Value));
        }

        // While the model runs alone, the nitrifiers are taken to breathe as they last did.
        var (nitrifiers, unmodelled) = _budget.Split(_observer.Estimate.Biomass, hasReadings ? sample.Oxygen : _observer.Estimate.Oxygen);
        Advance(input.Elapsed, hasAmmonium && !double.IsNaN(unmodelled) ? sample with { OtherUptake = unmodelled } : sample, hasReadings);
        (_started, _hadReadings) = (true, hasReadings);
        Publish(nitrifiers, output);
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("started", ref _started);
        archive.Value("hadReadings", ref _hadReadings);
        archive.Value("startShare", ref _startShare);
        archive.Learned("budget", _budget, "the oxygen uptake", "Inputs:Oxygen", "Inputs:AmmoniumIn", "Inputs:AmmoniumOut");

        // The estimate is of the sludge, and outlives any tuning. Another oxygen probe may be another tank's.
        var kept = archive.Learned("observer", _observer, "the biomass estimate", "Inputs:Oxygen") & archive.Learned("model", _model, "the biomass estimate", "Inputs:Oxygen");
        (_started, _startShare) = kept ? (_started, _startShare) : (false, 1);
    }

    private void Advance(TimeSpan elapsed, in TankSample sample, bool hasReadings)
    {
        var kept = Math.Exp(-gains.Tank.Turnover(sample.WaterFlow) * elapsed.TotalDays);
        if (!_started)
        {
            var biomass = tuning.InitialBiomass ?? Math.Max(100, gains.Tank.SustainedBiomass(sample));
            var start = new TankState(gains.Tank.SustainedSubstrate(sample, biomass), sample.Oxygen, biomass);
            _observer.Reset(start, sample);
            _model.Reset(start, sample);
        }
        else if (elapsed > _longestGap)
        {
            // Nothing is known of the load in between. The old estimate is the best guess, and ages as the sludge turns over.
            _observer.Reset(hasReadings ? _observer.Estimate with { Oxygen = sample.Oxygen } : _observer.Estimate, sample);
            _model.Reset(_model.Estimate, sample);
            _startShare = 1 - (1 - _startShare) * kept;
        }
        else
        {
            if (hasReadings && _hadReadings)
            {
                _observer.Correct(elapsed, sample);
            }
            else
            {
                _observer.Predict(elapsed, sample);
            }

            _model.Predict(elapsed, sample);
            _startShare *= kept;
        }
    }

    private void Publish(double nitrifiers, LawOutput output)
    {
        var (estimate, fromFeed, inside) = (_observer.Estimate.NotNegative(), Math.Max(0, _model.Estimate.Biomass), _observer.InsideDesign);
        var uptake = Math.Max(0, _budget.Uptake / 24);
        ReadOnlySpan<double> values =
            [estimate.Biomass, estimate.Substrate, fromFeed, 100 * _startShare, inside ? 0 : 1, uptake, Math.Min(Math.Max(0, nitrifiers / 24), uptake)];
        values[..Estimates.Count].CopyTo(output.Estimates);
        if (!inside)
        {
            output.Raise(OutsideDesign);
            output.Fallback = OutsideDesign.Cause;
        }

        if (tuning.CrossCheck > 0 && _startShare < SettledShare && Math.Abs(estimate.Biomass - fromFeed) > tuning.CrossCheck * Math.Max(estimate.Biomass, fromFeed))
        {
            output.Raise(Disagreement);
        }
    }
}
