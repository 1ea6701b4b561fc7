using Edge.Estimators.State;

namespace Edge.Estimators.Forecast;

/// <summary>
/// Forecasts the 15-minute mean of a concentration from its own past and from other signals, learning as it goes.
/// Each horizon has a regression of its own, so an error is never fed back through the steps between.
/// </summary>
public sealed class Forecaster : IPersistent
{
    public const int MostInputs = 32;

    /// <summary>After this many steps without a reading there is no forecast: two days.</summary>
    private const int LongestGap = 2 * SignalHistory.StepsPerDay;

    private readonly SignalHistory _output = new(hasWeek: true);
    private readonly SignalHistory[] _inputs;
    private readonly HorizonModel[] _models;

    // The step that is being filled, counted from the clock's zero. Step k covers ((k − 1)·Step, k·Step].
    private long _open = long.MinValue;

    /// <param name="horizons">Each a multiple of <see cref="Step"/> up to <see cref="LongestHorizon"/>.</param>
    /// <param name="inputs">How many other signals come with each sample.</param>
    public Forecaster(IReadOnlyList<TimeSpan> horizons, int inputs = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(inputs);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(inputs, MostInputs);
        if (!horizons.All(IsHorizon))
        {
            throw new ArgumentOutOfRangeException(nameof(horizons), "A horizon is a multiple of 15 minutes, up to 6 hours.");
        }

        _inputs = [.. Enumerable.Range(0, inputs).Select(_ => new SignalHistory(hasWeek: false))];
        _models = [.. horizons.Select(horizon => new HorizonModel((int)(horizon / Step), inputs))];
    }

    public static TimeSpan Step { get; } = TimeSpan.FromMinutes(15);

    public static TimeSpan LongestHorizon { get; } = TimeSpan.FromHours(6);

    /// <summary>The latest forecast for the horizon at this index.</summary>
    public Prediction this[int horizon] => _models[horizon].Latest;

    public static bool IsHorizon(TimeSpan span) => span >= Step && span <= LongestHorizon && span.Ticks % Step.Ticks == 0;

    /// <summary>Takes one sample. Call it at every sample, at any period, with NaN for whatever was not measured.</summary>
    /// <param name="clock">Time since any fixed moment. It need not start at midnight.</param>
    /// <returns>True when a step has ended, and the forecasts are new.</returns>
    public bool Add(TimeSpan clock, double value, ReadOnlySpan<double> inputs = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Length, _inputs.Length);
        var (whole, rest) = Math.DivRem(clock.Ticks, Step.Ticks);
        var step = rest > 0 ? whole + 1 : whole;

        // The first sample, or a clock that was set back.
        _open = _open == long.MinValue || step < _open - 1 ? step : _open;
        var before = _open;
        while (_open < step)
        {
            EndStep();
            _open = Math.Max(_open, step - LongestGap - 1);
        }

        _output.Gate.Add(value);
        for (var i = 0; i < inputs.Length; i++)
        {
            _inputs[i].Gate.Add(inputs[i]);
        }

        if (rest == 0 && step == _open)
        {
            EndStep();
        }

        return _open != before;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("open", ref _open);
        archive.Part("output", _output);
        for (var i = 0; i < _inputs.Length; i++)
        {
            archive.Part($"input{i}", _inputs[i]);
        }

        foreach (var model in _models)
        {
            archive.Part($"horizon{model.Steps}", model);
        }
    }

    private void EndStep()
    {
        var startedAfresh = _output.EndStep(_open);
        foreach (var input in _inputs)
        {
            startedAfresh |= input.EndStep(_open);
        }

        foreach (var model in _models)
        {
            if (startedAfresh)
            {
                model.Forget();
            }

            model.Learn(_output);
            model.Predict(_output, _inputs, isPossible: _output.HasValue && _output.MissingSteps <= LongestGap);
        }

        _open++;
    }
}
