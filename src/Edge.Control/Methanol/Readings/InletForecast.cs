using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Readings;

/// <summary>
/// The inlet nitrate now, from readings that are noisy and late. Several smoothers run side by side, with and without a trend,
/// and the one that has best foretold the next result is carried forward over the reading's age.
/// </summary>
internal sealed class InletForecast : IPersistent
{
    private const int Count = 14;
    private const double MemoryHours = 48;

    // A result this many standard deviations from what was foretold is a step, and is believed at once.
    private const double StepSize = 4;

    // A result is about half a cycle old when it is shown. The trend is uncertain, so it is carried over less.
    private const double LeadInCycles = 0.3;

    private readonly AnalyserCycle _cycle = new();
    private readonly double[] _level = new double[Count];
    private readonly double[] _trend = new double[Count];
    private readonly double[] _squares = new double[Count];
    private double _hours;
    private int _best;

    /// <summary>mg N/L.</summary>
    public double Value { get; private set; }

    // mg N/L per hour.
    private double Trend => _trend[_best];

    public void Observe(Signal reading, double hours)
    {
        if (_cycle.Observe(reading, hours) is > 0 and var since)
        {
            Learn(reading.Value, since);
        }

        // The forecast stays near the reading, and a reading that rests for much longer than usual is taken as it is.
        var ahead = Math.Min(_cycle.Age, _cycle.Hours) + LeadInCycles * _cycle.Hours;
        var reach = 0.5 + 0.1 * reading.Value;
        var fresh = reading.IsMeasured && _cycle.Age <= 2 * _cycle.Hours + hours;
        Value = fresh ? Math.Max(0, Math.Clamp(_level[_best] + ahead * Trend, reading.Value - reach, reading.Value + reach)) : reading.Value;
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("cycle", _cycle);
        archive.Values("level", _level);
        archive.Values("trend", _trend);
        archive.Values("squares", _squares);
        archive.Value("hours", ref _hours);
        archive.Value("best", ref _best);
    }

    private void Learn(double result, double since)
    {
        var missed = result - _level[_best] - since * Trend;
        var afresh = _hours == 0 || (_hours > 1 && missed * missed > StepSize * StepSize * _squares[_best]);
        var weight = _hours == 0 ? 0 : Math.Min(since, 1) / (_hours + Math.Min(since, 1));
        for (var i = 0; i < Count; i++)
        {
            // Brown's smoothing with a discount θ and time constants of 1.5 to 96 minutes: α = 1 − θ², β = (1 − θ)², or no trend and α = 1 − θ.
            var (discount, error) = (Math.Exp(-since / (0.025 * (1 << (i / 2)))), result - _level[i] - since * _trend[i]);
            var (alpha, beta) = i % 2 == 0 ? (1 - discount, 0) : (1 - discount * discount, (1 - discount) * (1 - discount));
            (_level[i], _trend[i]) = afresh ? (result, 0) : (result - (1 - alpha) * error, _trend[i] + beta * error / since);
            _squares[i] += weight * (error * error - _squares[i]);
        }

        _hours = Math.Min(_hours + Math.Min(since, 1), MemoryHours);
        for (var i = 0; i < Count; i++)
        {
            _best = _squares[i] < _squares[_best] ? i : _best;
        }
    }
}
