using MathNet.Numerics.LinearAlgebra;

namespace Edge.Estimators.Tests.Hammerstein;

/// <summary>
/// The RPEM as the equations read, on MathNet's matrices, from a cold start on the DO grid. It uses nothing of the product's,
/// which is checked and timed against it.
/// </summary>
internal sealed class PlainRpem(int delay, int[] taps, double forgetting)
{
    private static readonly VectorBuilder<double> Vectors = Vector<double>.Build;
    private static readonly double[] FirstVariances = [0.01, 0.01, 0.01, 0.01, 1, 1, 0, 1, 1, 1, 1, 0.1, 0.1, 0.1];

    // Newest first.
    private readonly List<double> _inputs = [.. Enumerable.Repeat(2.0, delay + 1)];
    private readonly List<double> _loads = [.. Enumerable.Repeat(0.0, taps.Max())];
    private Matrix<double> _covariance = Matrix<double>.Build.DenseOfDiagonalArray(FirstVariances);
    private (Vector<double> Last, Vector<double> Before) _psi = (Vectors.Dense(14), Vectors.Dense(14));
    private (double Last, double Before) _x;
    private int _t;

    /// <summary>(a₁, a₂, b₀, b₁, s₀…s₅, c, d₀…d₂)</summary>
    public Vector<double> Theta { get; private set; } = Vectors.Dense([-0.8, 0, -0.1, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0]);

    /// <returns>The prediction for this row.</returns>
    public double Step(double input, double output, double load)
    {
        Theta[10] = _t == 0 ? output : Theta[10];
        var (now, before) = (Basis(_inputs[delay - 1]), Basis(_inputs[delay]));
        var loads = Vectors.Dense(3, k => _loads[taps[k] - 1]);
        double F(Vector<double> basis) => Theta.SubVector(4, 6) * basis;
        double State() => (-Theta[0] * _x.Last) - (Theta[1] * _x.Before) + (Theta[2] * F(now)) + (Theta[3] * F(before)) + (Theta.SubVector(11, 3) * loads);

        var prediction = Theta[10] + State();
        var phi = Vectors.Dense([-_x.Last, -_x.Before, F(now), F(before), .. (Theta[2] * now) + (Theta[3] * before), 0, .. loads]);
        var psi = phi - (Theta[0] * _psi.Last) - (Theta[1] * _psi.Before);
        psi[10] = 1;

        var lambda = forgetting - ((forgetting - 0.95) * Math.Pow(0.99, _t++));
        var k = _covariance * psi;
        var s = lambda + (psi * k);
        var step = k * ((output - prediction) / s);
        Theta = Enumerable.Range(0, 10).Select(halvings => Theta + (step / (1 << halvings))).FirstOrDefault(IsStable) ?? Theta;
        Theta = Theta.MapIndexed((i, value) => i is >= 4 and < 10 ? Math.Max(0.02, value) : value, Zeros.Include);
        _covariance -= k.OuterProduct(k) / s;
        if (_covariance.Trace() / lambda <= FirstVariances.Sum())
        {
            _covariance /= lambda;
        }

        (_x, _psi) = ((State(), _x.Last), (psi, _psi.Last));
        Push(_inputs, input);
        Push(_loads, load);
        return prediction;
    }

    private static bool IsStable(Vector<double> theta) => Math.Abs(theta[1]) < 0.995 * 0.995 && Math.Abs(theta[0]) < 0.995 + (theta[1] / 0.995);

    private static Vector<double> Basis(double u) => Vectors.Dense(6, j => Math.Clamp(u, 0.5 * (j + 1), 0.5 * (j + 2)) - Math.Clamp(2, 0.5 * (j + 1), 0.5 * (j + 2)));

    private static void Push(List<double> history, double value)
    {
        history.RemoveAt(history.Count - 1);
        history.Insert(0, value);
    }
}
