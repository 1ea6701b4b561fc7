using Edge.Estimators.State;

namespace Edge.Estimators.Biofilter;

/// <summary>
/// Runs the bed beside the plant, and fits its carbon demand and activity to the outlet probes with an extended Kalman filter.
/// Two more beds, each with one parameter nudged, give the sensitivities. A change of parameter also moves the water that is
/// already in the bed along them, so the adaptation does not wait for the transport delay and cannot oscillate with it.
/// </summary>
public sealed class AdaptiveBed : IPersistent
{
    private const int Cells = 24;
    private const double Nudge = 1e-3;
    private const double LowestDemand = 0.6;
    private const double HighestDemand = 1.8;
    private const double LowestActivity = 0.25;
    private const double HighestActivity = 3;

    // Standard deviations: of m and ln k at the start, and of the change in each over an hour.
    private const double DemandSpread = 0.05;
    private const double ActivitySpread = 0.3;
    private const double Drift = 0.01;

    // Of an hour's mean reading about the model's: this many g N/m³, plus this share of the reading.
    private const double Noise = 0.02;

    private readonly double _probeLag;
    private readonly VolumeBed[] _beds;
    private readonly VolumeBed _scratch;

    // What the probes would read on each bed.
    private readonly double[] _nitrate = new double[3];
    private readonly double[] _nitrite = new double[3];

    // θ = (m, ln k), and its covariance.
    private double _demand = 1;
    private double _logActivity;
    private double _pmm = DemandSpread * DemandSpread;
    private double _pmk;
    private double _pkk = ActivitySpread * ActivitySpread;

    /// <param name="probeLag">The outlet probes' time constant, hours.</param>
    public AdaptiveBed(BedModel model, double probeLag)
    {
        (Model, _probeLag) = (model, probeLag);
        _beds = [new(model, Cells), new(model, Cells), new(model, Cells)];
        _scratch = new VolumeBed(model, Cells);
    }

    public BedModel Model { get; }

    public BedFit Fit => FitOf(0);

    /// <summary>What the outlet probes should read now.</summary>
    public Solutes Reading => new(_nitrate[0], _nitrite[0], _beds[0].Outlet.Carbon);

    /// <summary>g COD/m³ in equal cells from inlet to outlet.</summary>
    public ReadOnlySpan<double> Biomass => _beds[0].Biomass;

    /// <summary>Replaces the water in the bed with what a long spell of this feed would leave.</summary>
    public void Settle(BedFeed feed) => Advance(3 * Model.ResidenceTime(feed.Velocity) + 5 * _probeLag, feed);

    public void Advance(double hours, BedFeed feed)
    {
        var follow = 1 - Math.Exp(-hours / _probeLag);
        for (var i = 0; i < _beds.Length; i++)
        {
            _beds[i].Advance(hours, feed, FitOf(i));
            _nitrate[i] += follow * (_beds[i].Outlet.Nitrate - _nitrate[i]);
            _nitrite[i] += follow * (_beds[i].Outlet.Nitrite - _nitrite[i]);
        }
    }

    public void Wash()
    {
        foreach (var bed in _beds)
        {
            bed.Wash();
        }
    }

    /// <summary>The outlet after some hours of a feed. The bed itself stays as it is.</summary>
    public Solutes Predict(double hours, BedFeed feed)
    {
        _scratch.CopyFrom(_beds[0]);
        _scratch.Advance(hours, feed, Fit);
        return _scratch.Outlet;
    }

    /// <param name="measured">Guarded nitrite at the outlet, g N/m³.</param>
    /// <param name="guard">The nitrate threshold with which it was formed.</param>
    /// <param name="hours">The time that the reading stands for.</param>
    /// <returns>The reading less the model's, before the correction.</returns>
    public double Correct(double measured, double guard, double hours)
    {
        var expected = Guarded(0, guard);
        var (hm, hk) = ((Guarded(1, guard) - expected) / Nudge, (Guarded(2, guard) - expected) / Nudge);

        // Both parameters are random walks. The variances stop growing at their first values.
        _pmm = Math.Min(_pmm + Drift * Drift * hours, DemandSpread * DemandSpread);
        _pkk = Math.Min(_pkk + Drift * Drift * hours, ActivitySpread * ActivitySpread);

        // K = P·Hᵀ/(H·P·Hᵀ + R);  θ ← θ + K·e;  P ← P − K·H·P
        var noise = Noise * (1 + Math.Min(expected, 3));
        var (pm, pk) = (_pmm * hm + _pmk * hk, _pmk * hm + _pkk * hk);
        var innovation = measured - expected;
        var variance = hm * pm + hk * pk + noise * noise / hours;
        (_pmm, _pmk, _pkk) = (_pmm - pm * pm / variance, _pmk - pm * pk / variance, _pkk - pk * pk / variance);

        Move(1, ref _demand, Math.Clamp(_demand + pm / variance * innovation, LowestDemand, HighestDemand));
        Move(2, ref _logActivity, Math.Clamp(_logActivity + pk / variance * innovation, Math.Log(LowestActivity), Math.Log(HighestActivity)));
        return innovation;
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("bed", _beds[0]);
        archive.Part("demandBed", _beds[1]);
        archive.Part("activityBed", _beds[2]);
        archive.Values("nitrate", _nitrate);
        archive.Values("nitrite", _nitrite);
        archive.Value("demand", ref _demand);
        archive.Value("logActivity", ref _logActivity);
        archive.Value("pmm", ref _pmm);
        archive.Value("pmk", ref _pmk);
        archive.Value("pkk", ref _pkk);
    }

    private BedFit FitOf(int bed) => new(_demand + (bed == 1 ? Nudge : 0), Math.Exp(_logActivity + (bed == 2 ? Nudge : 0)));

    private double Guarded(int bed, double guard) => new Solutes(_nitrate[bed], _nitrite[bed], 0).Guarded(guard);

    // x ← x + (∂x/∂θ)·Δθ, on all three beds.
    private void Move(int nudged, ref double parameter, double value)
    {
        var weight = (value - parameter) / Nudge;
        var (nitrate, nitrite) = (weight * (_nitrate[nudged] - _nitrate[0]), weight * (_nitrite[nudged] - _nitrite[0]));
        parameter = value;
        _scratch.CopyFrom(_beds[0]);
        _beds[0].Shift(weight, _beds[nudged], _scratch);
        _beds[1].Shift(1, _beds[0], _scratch);
        _beds[2].Shift(1, _beds[0], _scratch);
        (nitrate, nitrite) = (Math.Max(nitrate, -_nitrate[0]), Math.Max(nitrite, -_nitrite[0]));
        for (var i = 0; i < _beds.Length; i++)
        {
            _nitrate[i] += nitrate;
            _nitrite[i] += nitrite;
        }
    }
}
