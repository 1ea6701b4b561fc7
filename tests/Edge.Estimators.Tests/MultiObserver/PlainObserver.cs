using MathNet.Numerics.LinearAlgebra;

namespace Edge.Estimators.Tests.MultiObserver;

/// <summary>
/// The observer as the paper writes it, with eight sets of matrices and nothing of the product's: the reference for its step and
/// for its speed. It is fixed to the reference tank and box. A sample is (q_in, ss_in, q_air, xbh_in, ss_meas, do_meas), per day.
/// </summary>
internal sealed class PlainObserver
{
    private const double MuH = 3.733, BH = 0.3, KS = 20, KOH = 0.2, OSat = 10, YH = 0.6, FP = 0.1, Volume = 2000, K = 0.001;
    private const double Rho = 1.1 * (1 - 0.04) / (1.1 + 0.04) - 1;

    private static readonly double[] Low = [6, 5, 40_000], High = [13, 100, 160_000];
    private static readonly VectorBuilder<double> V = Vector<double>.Build;
    private static readonly MatrixBuilder<double> M = Matrix<double>.Build;

    private readonly Matrix<double>[] _n = new Matrix<double>[8], _g = new Matrix<double>[8], _l = new Matrix<double>[8];
    private readonly Vector<double> _h;
    private Vector<double> _z;
    private Vector<double> _previous;

    public PlainObserver(double[] h, double[][] k, double[] start, double[] firstSample)
    {
        (_h, _previous) = (V.DenseOfArray(h), V.DenseOfArray(firstSample));
        _z = V.DenseOfArray(start) + _h * firstSample[5];
        var e2 = V.DenseOfArray([0, 1, 0]);
        var p = M.DenseIdentity(3) + _h.OuterProduct(e2);
        for (var i = 0; i < 8; i++)
        {
            var (z1, z2, z3) = ((IsHigh(i, 0) ? High : Low)[0], (IsHigh(i, 1) ? High : Low)[1], (IsHigh(i, 2) ? High : Low)[2]);
            var a = M.DenseOfRowArrays([-z1 - MuH * z2 / YH, 0, (1 - FP) * BH], [0, -K * z3 - z1, 0], [0, 0, Rho * z1 - BH]);
            var e = MuH * z2 * V.DenseOfArray([0, -(1 - YH) / YH, 1]);
            _n[i] = p * a - V.DenseOfArray(k[i]).OuterProduct(e2);
            _g[i] = p * M.DenseOfDiagonalArray([z1, K * OSat, z1]);
            _l[i] = M.DenseOfColumnVectors(p * e, V.DenseOfArray(k[i]) - _n[i] * _h);
        }
    }

    /// <returns>The estimate (S, O, X).</returns>
    public Vector<double> Step(double days, int subSteps, double[] sample)
    {
        var (next, dt) = (V.DenseOfArray(sample), days / subSteps);
        for (var i = 0; i < subSteps; i++)
        {
            Vector<double> At(double part) => _previous + (next - _previous) * ((i + part) / subSteps);
            var k1 = Rate(_z, At(0));
            var k2 = Rate(_z + dt / 2 * k1, At(0.5));
            var k3 = Rate(_z + dt / 2 * k2, At(0.5));
            var k4 = Rate(_z + dt * k3, At(1));
            _z += dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
        }

        _previous = next;
        return _z - _h * sample[5];
    }

    private static bool IsHigh(int vertex, int variable) => (vertex & (4 >> variable)) != 0;

    private Vector<double> Rate(Vector<double> z, Vector<double> sample)
    {
        var x = (z - _h * sample[5]).PointwiseMaximum(0);
        double[] scheduling = [sample[0] / Volume, x[1] / (KOH + x[1]) * x[2] / (KS + x[0]), sample[2]];
        var (u, y, rate) = (sample.SubVector(1, 3), sample.SubVector(4, 2), V.Dense(3));
        for (var i = 0; i < 8; i++)
        {
            var weight = 1.0;
            for (var j = 0; j < 3; j++)
            {
                var share = Math.Clamp((scheduling[j] - Low[j]) / (High[j] - Low[j]), 0, 1);
                weight *= IsHigh(i, j) ? share : 1 - share;
            }

            rate += weight * (_n[i] * z + _g[i] * u + _l[i] * y);
        }

        return rate;
    }
}
