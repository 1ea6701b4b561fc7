using Edge.Estimators.State;

namespace Edge.Control.Methanol.Readings;

/// <summary>Carries values from the inlet to the outlet probes' readings: equal lags in series, which delay and blur as a bed does.</summary>
internal sealed class Transit(int values) : IPersistent
{
    private const int Stages = 4;

    private readonly double[] _stages = new double[Stages * values];
    private bool _filled;

    /// <summary>The values as the water that the probes now show had them.</summary>
    public ReadOnlySpan<double> Out => _stages.AsSpan((Stages - 1) * values);

    /// <param name="entered">Over the interval that just ended.</param>
    /// <param name="hours">The interval.</param>
    /// <param name="delay">The mean delay, hours.</param>
    public void Advance(ReadOnlySpan<double> entered, double hours, double delay)
    {
        // Backward Euler keeps the mean delay exact at any step.
        var follow = _filled ? hours / (hours + delay / Stages) : 1;
        for (var i = 0; i < _stages.Length; i++)
        {
            _stages[i] += follow * ((i < values ? entered[i] : _stages[i - values]) - _stages[i]);
        }

        _filled = true;
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("stages", _stages);
        archive.Value("filled", ref _filled);
    }
}
