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

    /// <summary>A further penalty for each sample, on all coefficients but the first. It suits regressors that share one scale.</summary>
    public double Shrinkage { get; init; }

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

    /// <summary>xᵀθ, where (R + diag(doubt·Rᵢᵢ/n + n·Shrinkage))·θ = r.</summary>
    public double Predict(ReadOnlySpan<double> x)
    {
        // With L·Lᵀ the Cholesky factors, xᵀθ = (L⁻¹x)ᵀ(L⁻¹r).
        Span<double> factor = stackalloc double[_products.Length];
        Span<double> left = stackalloc double[x.Length];
        Span<double> right = stackalloc double[x.Length];
        Factor(factor);
        Substitute(factor, x, left);
        Substitute(factor, _correlations, right);
        return Dot(left, right);
    }

    /// <summary>θ itself, for whoever keeps it while the learning goes on.</summary>
    public void Solve(Span<double> coefficients)
    {
        Span<double> factor = stackalloc double[_products.Length];
        Factor(factor);
        Substitute(factor, _correlations, coefficients);

        // Lᵀθ = L⁻¹r, from the last row up.
        for (var i = coefficients.Length - 1; i >= 0; i--)
        {
            var row = factor.Slice(i * (i + 1) / 2, i + 1);
            coefficients[i] /= row[i];
            for (var j = 0; j < i; j++)
            {
                coefficients[j] -= row[j] * coefficients[i];
            }
        }
    }

    public void CopyFrom(RecursiveRidge other)
    {
        other._products.CopyTo(_products, 0);
        other._correlations.CopyTo(_correlations, 0);
        _samples = other._samples;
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

    /// <summary>Solves L·y = b.</summary>
    private static void Substitute(ReadOnlySpan<double> factor, ReadOnlySpan<double> b, Span<double> y)
    {
        for (int i = 0, start = 0; i < b.Length; start += ++i)
        {
            y[i] = (b[i] - Dot(factor.Slice(start, i), y)) / factor[start + i];
        }
    }

    /// <summary>L, as its rows.</summary>
    private void Factor(Span<double> factor)
    {
        for (int i = 0, start = 0; i < doubt.Length; start += ++i)
        {
            var row = factor.Slice(start, i + 1);
            for (int j = 0, other = 0; j < i; other += ++j)
            {
                row[j] = (_products[start + j] - Dot(row[..j], factor[other..])) / factor[other + j];
            }

            // A regressor that has never moved gets an infinite pivot, and so no weight.
            var penalised = (_products[start + i] * (1 + (doubt[i] / Math.Max(1, _samples)))) + (i > 0 ? Shrinkage * _samples : 0);
            var pivot = penalised - Dot(row[..i], row);
            row[i] = pivot > 1e-24 ? Math.Sqrt(pivot) : double.PositiveInfinity;
        }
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
