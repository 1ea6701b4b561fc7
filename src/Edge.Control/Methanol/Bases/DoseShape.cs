using Edge.Control.Methanol.Feedback;
using Edge.Control.Methanol.Readings;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Bases;

/// <summary>
/// What the filter needs beyond its mean demand, in g COD/m³: more at a high load, while its film grows back after a wash, or at some time of day.
/// A Kalman filter fits it to the dose that would have met the target. An offset takes up slow drift, which is the feedback's to correct.
/// </summary>
internal sealed class DoseShape : IPersistent
{
    private const int Count = 8;
    private const double RegrowthHours = 6;

    // The standard deviation of an hour's mean of the dose that would have met the target, g COD/m³, and the largest error that counts, mg N/L.
    private const double Noise = 0.8;
    private const double LargestError = 1.5;

    // The hours in which the offset, and each other coefficient, may drift by its spread.
    private const double OffsetHours = 35;
    private const double DriftHours = 1000;

    // Each coefficient's standard deviation at the start: the offset's in g COD/m³, the others as shares of the usual dose.
    private static readonly double[] Spread = [5, 0.15, 0.15, 0.1, 0.05, 0.1, 0.05, 0.05];

    private readonly double[] _theta = new double[Count];
    private readonly double[] _covariance = new double[Count * Count];

    // The terms of the latest sample. In place of the offset's, which is 1, the transit carries the dose above the line.
    private readonly double[] _terms = new double[Count];
    private readonly Transit _transit = new(Count);
    private SlowMean _flow = new(48);
    private SlowMean _nitrate = new(48);
    private double _sinceWash = double.PositiveInfinity;
    private double _taughtHours;

    public DoseShape()
    {
        for (var i = 0; i < Count; i++)
        {
            _covariance[i * Count + i] = Spread[i] * Spread[i];
        }
    }

    /// <summary>g COD/m³, as of the last update.</summary>
    public double Value { get; private set; }

    public void NoteWash() => _sinceWash = 0;

    /// <param name="sample">The present one.</param>
    /// <param name="demand">g COD per g N. It scales the terms, so that one prior suits every filter.</param>
    public void Update(in DoseSample sample, double demand)
    {
        _flow.Add(sample.Flow, sample.Hours);
        _nitrate.Add(sample.Nitrate, sample.Hours);
        _sinceWash += sample.Hours;

        // Flow and nitrate as departures from their means, kept to the range in which a straight line can be believed.
        var usual = demand * _nitrate.Value;
        var flow = Math.Clamp(sample.Flow / _flow.Value - 1, -0.6, 0.6);
        var nitrate = Math.Clamp(sample.Nitrate / Math.Max(1, _nitrate.Value) - 1, -0.6, 0.6);
        var load = flow + nitrate / 2;
        var thin = Math.Exp(-_sinceWash / RegrowthHours);
        var day = 2 * Math.PI * sample.Clock / 24;
        ReadOnlySpan<double> shares = [0, nitrate, flow, load * load, thin, thin * load, Math.Sin(day), Math.Cos(day)];

        // Until it has been round the clock, the fit cannot tell a daily swing from a drift.
        var daily = Math.Clamp(_taughtHours / 12 - 1.5, 0, 1);
        var shape = 0.0;
        for (var i = 1; i < Count; i++)
        {
            _terms[i] = usual * shares[i];
            shape += (i < Count - 2 ? 1 : daily) * _theta[i] * _terms[i];
        }

        var most = 0.4 * demand * sample.Nitrate;
        Value = Math.Clamp(shape, -most, most);
    }

    /// <param name="sample">The present one.</param>
    /// <param name="aboveLine">The dose over the last interval, less what the mean demand asked for.</param>
    /// <param name="response">Of the filter.</param>
    public void Learn(in DoseSample sample, double aboveLine, Response response)
    {
        _terms[0] = aboveLine;
        _transit.Advance(_terms, sample.Hours, response.Delay);

        // P ← P + Q·t. A variance stops growing at its first value, so one that nothing excites cannot run away.
        for (var i = 0; i < Count; i++)
        {
            var spread = Spread[i] * Spread[i];
            _covariance[i * Count + i] += _covariance[i * Count + i] < spread ? spread * sample.Hours / (i == 0 ? OffsetHours : DriftHours) : 0;
        }

        if (!sample.Teaches)
        {
            return;
        }

        // The dose that would have met the target is the dose that the water had, plus e/gain.
        Span<double> h = stackalloc double[Count];
        Span<double> ph = stackalloc double[Count];
        _transit.Out.CopyTo(h);
        var innovation = h[0] + Math.Min(sample.Error, LargestError) / response.Gain;
        h[0] = 1;
        _taughtHours += sample.Hours;

        // K = P·Hᵀ/(H·P·Hᵀ + R);  θ ← θ + K·(z − H·θ);  P ← P − K·H·P
        var variance = Noise * Noise / sample.Hours;
        for (var i = 0; i < Count; i++)
        {
            for (var j = 0; j < Count; j++)
            {
                ph[i] += _covariance[i * Count + j] * h[j];
            }

            variance += h[i] * ph[i];
            innovation -= h[i] * _theta[i];
        }

        for (var i = 0; i < Count; i++)
        {
            _theta[i] += ph[i] / variance * innovation;
            for (var j = 0; j < Count; j++)
            {
                _covariance[i * Count + j] -= ph[i] * ph[j] / variance;
            }
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("theta", _theta);
        archive.Values("covariance", _covariance);
        archive.Values("terms", _terms);
        archive.Part("transit", _transit);
        _flow.Persist(archive, "flow");
        _nitrate.Persist(archive, "nitrate");
        archive.Value("sinceWash", ref _sinceWash);
        archive.Value("taughtHours", ref _taughtHours);
    }
}
