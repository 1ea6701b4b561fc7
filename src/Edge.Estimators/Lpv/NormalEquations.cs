using MathNet.Numerics.LinearAlgebra;

namespace Edge.Estimators.Lpv;

/// <summary>Sums (ΨᵀΦ)·θ = Ψᵀt row by row, so that a long record needs no long matrix.</summary>
internal sealed class NormalEquations
{
    private const int N = LpvModel.Unknowns;

    private readonly double[,] _left = new double[N, N];
    private readonly double[] _right = new double[N];

    public void Add(ReadOnlySpan<double> instrument, ReadOnlySpan<double> regressor, double target)
    {
        for (var i = 0; i < N; i++)
        {
            _right[i] += instrument[i] * target;
            for (var j = 0; j < N; j++)
            {
                _left[i, j] += instrument[i] * regressor[j];
            }
        }
    }

    /// <summary>
    /// Solves with the diagonal scaled to 1, and raised by the damping. A pseudo-inverse stands in for QR, so that a variable
    /// that never moved leaves its parameters at 0 instead of making the system singular.
    /// </summary>
    /// <returns>Null when the sums have overflowed.</returns>
    public double[]? TrySolve(double damping = 0)
    {
        var scale = Vector<double>.Build.Dense(N, i => _left[i, i] == 0 ? 0 : 1 / Math.Sqrt(Math.Abs(_left[i, i])));
        var left = Matrix<double>.Build.Dense(N, N, (i, j) => scale[i] * _left[i, j] * scale[j] + (i == j ? damping : 0));
        var right = Vector<double>.Build.Dense(N, i => scale[i] * _right[i]);
        return left.ForAll(double.IsFinite) && right.ForAll(double.IsFinite) ? (left.PseudoInverse() * right).PointwiseMultiply(scale).ToArray() : null;
    }
}
