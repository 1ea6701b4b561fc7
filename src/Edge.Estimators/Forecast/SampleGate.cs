using Edge.Estimators.State;

namespace Edge.Estimators.Forecast;

/// <summary>Averages one signal's samples over a step, leaving out spikes and outages that were logged as zeros.</summary>
internal sealed class SampleGate : IPersistent
{
    private const int SeedSteps = 5;
    private const int Memory = 4 * SignalHistory.StepsPerDay;

    /// <summary>A jump is believed once it has lasted this many steps.</summary>
    private const int StepsToBelieve = 2;

    /// <summary>A jump of this many limits is wild, and is believed only after a day of changing readings: a frozen 9999 never is.</summary>
    private const double Wild = 5;

    private readonly double[] _seed = new double[SeedSteps];
    private double _sum, _last = double.NaN, _lastSample = double.NaN, _lastDoubted, _mean, _variance, _move;
    private int _samples, _steps, _doubtedSteps;
    private bool _doubted;

    public double Mean => _mean;

    public double Deviation => Math.Sqrt(_variance);

    /// <summary>True once the signal has stayed wild for a day: it has changed its scale, and its past is of no use.</summary>
    public bool HasChangedScale => _doubtedSteps > SignalHistory.StepsPerDay;

    // The largest believable jump, which is well beyond the signal's usual moves, its spread and its size.
    private double Limit => Math.Max(Math.Max(12 * _move, 3 * Deviation), Math.Abs(_mean));

    public void Add(double sample)
    {
        // A real zero is reached by degrees. One that comes at a stroke is an outage, however long it lasts.
        if (!(Math.Abs(sample) < 1e12) || (sample == 0 && !(Math.Abs(_lastSample) <= 2 * _move)))
        {
            return;
        }

        // A fall can never be many times the level, so for a signal that keeps well off zero it is wild by its ratio.
        var collapses = Math.Abs(sample) < Math.Abs(_last) / 100 && Math.Min(Math.Abs(_last), Math.Abs(_mean)) > 3 * Deviation;
        if (_steps >= SeedSteps && (collapses || Math.Abs(sample - _last) > Limit * (_doubtedSteps < StepsToBelieve ? 1 : Wild)))
        {
            _doubted |= _doubtedSteps < StepsToBelieve || sample != _lastDoubted;
            _lastDoubted = sample;
            return;
        }

        (_sum, _samples, _lastSample) = (_sum + sample, _samples + 1, sample);
    }

    /// <summary>Ends the step.</summary>
    /// <returns>Its mean, or NaN.</returns>
    public double Take()
    {
        var value = _samples > 0 ? _sum / _samples : double.NaN;
        _doubtedSteps = _samples > 0 ? 0 : _doubtedSteps + (_doubted ? 1 : 0);
        (_sum, _samples, _doubted) = (0, 0, false);
        if (double.IsNaN(value))
        {
            return value;
        }

        if (_steps < SeedSteps)
        {
            return Seed(value);
        }

        var weight = 1.0 / (_steps = Math.Min(_steps + 1, Memory));
        _move += weight * (Math.Abs(value - _last) - _move);
        _variance += weight * (((value - _mean) * (value - _mean)) - _variance);
        _mean += weight * (value - _mean);
        return _last = value;
    }

    public void Forget() => (_steps, _doubtedSteps, _mean, _variance, _move, _lastSample) = (0, 0, 0, 0, 0, double.NaN);

    public void Persist(StateArchive archive)
    {
        archive.Values("seed", _seed);
        archive.Value("sum", ref _sum);
        archive.Value("samples", ref _samples);
        archive.Value("last", ref _last);
        archive.Value("lastSample", ref _lastSample);
        archive.Value("lastDoubted", ref _lastDoubted);
        archive.Value("mean", ref _mean);
        archive.Value("variance", ref _variance);
        archive.Value("move", ref _move);
        archive.Value("steps", ref _steps);
        archive.Value("doubtedSteps", ref _doubtedSteps);
        archive.Value("doubted", ref _doubted);
    }

    // Nothing is known yet to judge the first steps by, so their median starts the gate.
    private double Seed(double value)
    {
        _seed[_steps++] = value;
        if (_steps < SeedSteps)
        {
            return double.NaN;
        }

        _seed.AsSpan().Sort();
        return _last = _mean = _seed[SeedSteps / 2];
    }
}
