using Edge.Estimators.State;

namespace Edge.Estimators.Forecast;

/// <summary>Forecasts the 15-minute mean of a concentration from its own past and from other signals, learning as it goes.</summary>
public sealed class Forecaster : IPersistent
{
    private const int Day = 96;
    private readonly int[] _steps;
    private readonly double[] _profile = new double[Day];
    private long _cell = -1;
    private double _sum, _count, _last = double.NaN;

    /// <param name="horizons">Each a multiple of <see cref="Step"/> up to <see cref="LongestHorizon"/>. Each has a model of its own.</param>
    /// <param name="inputs">How many other signals come with each sample.</param>
    public Forecaster(IReadOnlyList<TimeSpan> horizons, int inputs = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(inputs);
        _steps = [.. horizons.Select(horizon => (int)(horizon / Step))];
        Array.Fill(_profile, double.NaN);
    }

    public static TimeSpan Step { get; } = TimeSpan.FromMinutes(15);

    public static TimeSpan LongestHorizon { get; } = TimeSpan.FromHours(6);

    /// <summary>The latest forecast for the horizon at this index.</summary>
    public Prediction this[int horizon] => _cell < Day ? Prediction.None : new(
        Math.Max(0, _last + (_profile[(_cell - 1 + _steps[horizon]) % Day] - _profile[(_cell - 1) % Day])), double.NaN, double.NaN);

    /// <summary>Takes one sample. Call it at every sample, at any period, with NaN for whatever was not measured.</summary>
    /// <param name="clock">Time since any fixed moment. It need not start at midnight.</param>
    /// <returns>True when a step has ended, and the forecasts are new.</returns>
    public bool Add(TimeSpan clock, double value, ReadOnlySpan<double> inputs = default)
    {
        var cell = clock.Ticks / Step.Ticks;
        var ended = cell != _cell && _count > 0;
        if (ended)
        {
            _last = _sum / _count;
            ref var usual = ref _profile[_cell % Day];
            usual = double.IsNaN(usual) ? _last : usual + (0.25 * (_last - usual));
            (_sum, _count) = (0, 0);
        }

        _cell = cell;
        if (double.IsFinite(value))
        {
            (_sum, _count) = (_sum + value, _count + 1);
        }

        return ended;
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("profile", _profile);
        archive.Value("cell", ref _cell);
        archive.Value("sum", ref _sum);
        archive.Value("count", ref _count);
        archive.Value("last", ref _last);
    }
}
