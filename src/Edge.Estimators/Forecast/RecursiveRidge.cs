using Edge.Estimators.State;

namespace Edge.Estimators.Forecast;

/// <summary>
/// Weighted least squares with forgetting, kept as its normal equations. The usual covariance form blows up when a regressor
/// stays quiet; here the penalty is added afresh at each solve, so it is never forgotten.
/// </summary>
/// <param name="doubt">Each coefficient's penalty, in samples of its own regressor, which makes it independent of units.</param>
internal sealed class RecursiveRidge(double[] doubt, double forgetting) : IPersistent
{
    // R = Σ λᵏ·w·x·xᵀ, as its lower triangle by rows;  r = Σ λᵏ·w·x·z;  n = Σ λᵏ.
    private readonly double[] _products = new double[doubt.Length * (doubt.Length + 1) / 2];
    private readonly double[] _correlations = new double[doubt.Length];
    private double _samples;

    public void Learn(ReadOnlySpan<double> x, double target, double weight)
    {
        _samples = (forgetting * _samples) + 1;
        for (int i = 0, at = 0; i < x.Length; i++)
        {
            _correlations[i] = (forgetting * _correlations[i]) + (weight * x[i] * target);
            for (var j = 0; j <= i; j++, at++)
            {
                _products[at] = (forgetting * _products[at]) + (weight * x[i] * x[j]);
            }
        }
    }

    /// <summary>xᵀθ, where (R + diag(doubt·Rᵢᵢ/n))·θ = r.</summary>
    public double Predict(ReadOnlySpan<double> x)
    {
        // With L·Lᵀ the Cholesky factors, xᵀθ = (L⁻¹x)ᵀ(L⁻¹r): two forward substitutions, done as L is found row by row.
        Span<double> factor = stackalloc double[_products.Length];
        Span<double> left = stackalloc double[x.Length];
        Span<double> right = stackalloc double[x.Length];
        for (int i = 0, start = 0; i < x.Length; start += ++i)
        {
            var row = factor.Slice(start, i + 1);
            for (int j = 0, other = 0; j < i; other += ++j)
            {
                row[j] = (_products[start + j] - Dot(row[..j], factor[other..])) / factor[other + j];
            }

            // A regressor that has never moved gets an infinite pivot, and so no weight.
            var pivot = (_products[start + i] * (1 + (doubt[i] / Math.Max(1, _samples)))) - Dot(row[..i], row);
            row[i] = pivot > 1e-24 ? Math.Sqrt(pivot) : double.PositiveInfinity;
            left[i] = (x[i] - Dot(row[..i], left)) / row[i];
            right[i] = (_correlations[i] - Dot(row[..i], right)) / row[i];
        }

        return Dot(left, right);
    }

    public void Forget()
    {
        Array.Clear(_products);
        Array.Clear(_correlations);
        _samples = 0;
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("products", _products);
        archive.Values("correlations", _correlations);
        archive.Value("samples", ref _samples);
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var k = 0; k < a.Length; k++)
        {
            sum += a[k] * b[k];
        }

        return sum;
    }
}
