using Edge.Estimators.State;

namespace Edge.Control.Methanol.Feedback;

/// <summary>Estimates F in ẏ = F + α·u from the last few samples. Both weightings are exact for a constant F and any held u.</summary>
internal sealed class UltraLocalEstimator : IPersistent
{
    private readonly double _period;
    private readonly double _alpha;
    private readonly double[] _weights;
    private readonly double[] _samples;
    private double _last;

    /// <param name="period">Hours between samples.</param>
    /// <param name="window">The number of intervals, n.</param>
    public UltraLocalEstimator(double period, int window, double alpha, SlopeEstimator kind)
    {
        (_period, _alpha) = (period, alpha);
        _samples = new double[window];
        _weights = Weights(window, kind);
    }

    // wⱼ = 6·j·(n+1−j) / (n·(n+1)·(n+2)) makes Σ wⱼ·Δyⱼ/Ts the least-squares slope; wⱼ = 1/n makes it the chord.
    public static double[] Weights(int n, SlopeEstimator kind) =>
        [.. Enumerable.Range(1, n).Select(j => kind == SlopeEstimator.EndPoints ? 1.0 / n : 6.0 * j * (n + 1 - j) / (n * (n + 1.0) * (n + 2)))];

    public void Reset(double y, double u)
    {
        _last = y;
        Array.Fill(_samples, -_alpha * u);
    }

    /// <param name="y">The present output.</param>
    /// <param name="u">The input that was held since the previous output.</param>
    public double Update(double y, double u)
    {
        // F̂ = Σ wⱼ·((yⱼ₋₁ − yⱼ)/Ts − α·uⱼ), the newest interval first.
        Array.Copy(_samples, 0, _samples, 1, _samples.Length - 1);
        _samples[0] = (y - _last) / _period - _alpha * u;
        _last = y;

        var estimate = 0.0;
        for (var j = 0; j < _samples.Length; j++)
        {
            estimate += _weights[j] * _samples[j];
        }

        return estimate;
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("samples", _samples);
        archive.Value("last", ref _last);
    }
}
