using MathNet.Numerics.LinearAlgebra;

namespace Edge.Estimators.MultiObserver;

/// <summary>Minimises the last unknown subject to linear matrix inequalities Fⱼ(v) ≻ 0, by a log-determinant barrier.</summary>
internal sealed class BarrierSolver
{
    private const int MostNewtonSteps = 200;

    private readonly Block[] _blocks;

    /// <param name="inequalities">The symmetric blocks Fⱼ(v), each affine in v.</param>
    public BarrierSolver(int unknowns, Func<double[], Matrix<double>[]> inequalities)
    {
        // Fⱼ(v) = Fⱼ(0) + Σₖ vₖ·(Fⱼ(eₖ) − Fⱼ(0))
        var atUnits = Enumerable.Range(0, unknowns).Select(k => inequalities([.. Enumerable.Range(0, unknowns).Select(i => i == k ? 1.0 : 0)])).ToList();
        _blocks =
        [
            .. inequalities(new double[unknowns]).Select((constant, j) =>
                new Block(constant, [.. atUnits.Select((at, k) => (Unknown: k, Slope: at[j] - constant)).Where(term => term.Slope.L1Norm() > 0)])),
        ];
    }

    /// <param name="start">Must satisfy every inequality strictly.</param>
    /// <param name="scale">The objective's order of size. The result is within a thousandth of this of the optimum.</param>
    /// <returns>Null when the start is not feasible. If rounding ends the search early, the last point that was.</returns>
    public double[]? TryMinimise(double[] start, double scale)
    {
        var rows = _blocks.Sum(block => block.Constant.RowCount);
        var v = Vector<double>.Build.DenseOfArray(start);
        double[]? feasible = null;
        for (var t = 1 / scale; ; t *= 10)
        {
            var decrement = double.PositiveInfinity;
            for (var step = 0; step < MostNewtonSteps && decrement >= 1e-4; step++)
            {
                if (TryNewton(v, t) is not var (direction, size))
                {
                    return feasible;
                }

                // A step damped by 1/(1 + δ) cannot leave the feasible set, so no line search is needed.
                (feasible, decrement) = (v.ToArray(), size);
                v += direction / (1 + decrement);
            }

            if (rows / t < 1e-3 * scale)
            {
                return feasible;
            }
        }
    }

    // Uⱼₖ = Cⱼ⁻¹·Fⱼₖ·Cⱼ⁻ᵀ with CⱼCⱼᵀ = Fⱼ(v);  gₖ = t·cₖ − Σⱼ tr Uⱼₖ;  Hₖₗ = Σⱼ tr(Uⱼₖ·Uⱼₗ);  d = −H⁻¹g;  δ = √(−gᵀd)
    private (Vector<double> Direction, double Decrement)? TryNewton(Vector<double> v, double t)
    {
        var gradient = Vector<double>.Build.Dense(v.Count, k => k == v.Count - 1 ? t : 0);
        var hessian = Matrix<double>.Build.Dense(v.Count, v.Count);
        try
        {
            foreach (var (constant, terms) in _blocks)
            {
                var inverse = terms.Aggregate(constant, (sum, term) => sum + v[term.Unknown] * term.Slope).Cholesky().Factor.Inverse();
                var whitened = Array.ConvertAll(terms, term => (inverse * term.Slope).TransposeAndMultiply(inverse));
                var entries = Array.ConvertAll(whitened, u => Vector<double>.Build.Dense(u.AsColumnMajorArray()));
                for (var k = 0; k < terms.Length; k++)
                {
                    gradient[terms[k].Unknown] -= whitened[k].Trace();
                    for (var l = 0; l < terms.Length; l++)
                    {
                        hessian[terms[k].Unknown, terms[l].Unknown] += entries[k] * entries[l];
                    }
                }
            }

            var direction = -hessian.Cholesky().Solve(gradient);
            var decrement = Math.Sqrt(Math.Max(0, -gradient * direction));
            return double.IsFinite(decrement) ? (direction, decrement) : null;
        }
        catch (ArgumentException)
        {
            // Math.NET's only way to say that a matrix is not positive definite.
            return null;
        }
    }

    private sealed record Block(Matrix<double> Constant, (int Unknown, Matrix<double> Slope)[] Terms);
}
