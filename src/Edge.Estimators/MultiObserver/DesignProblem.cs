using MathNet.Numerics.LinearAlgebra;

namespace Edge.Estimators.MultiObserver;

/// <summary>
/// The observer's linear matrix inequalities. The unknowns are Q (6 numbers), mᵢ = Q·kᵢ (24), s = Q·h (3, in the published
/// design alone) and λ = γ².
/// </summary>
internal sealed class DesignProblem
{
    // The pole of the oxygen error at the start of the oxygen-only design, 1/d.
    private const double StartingOxygenPole = 50;
    private const int FirstM = 6, FirstS = FirstM + 3 * DesignBox.Vertices;

    private static readonly Matrix<double> Identity = Matrix<double>.Build.DenseIdentity(3);

    private readonly TankModel _tank;
    private readonly DesignBox _box;
    private readonly Matrix<double>[] _vertices;

    // Null when h is free.
    private readonly Vector<double>? _fixedH;
    private readonly double[] _start;
    private readonly double _largestQ;
    private readonly double _largestM;

    public DesignProblem(TankModel tank, DesignBox box, ObserverDesign design)
    {
        (_tank, _box) = (tank, box);
        _vertices = [.. Enumerable.Range(0, DesignBox.Vertices).Select(i => Matrix<double>.Build.DenseOfArray(tank.StateMatrix(box.Vertex(i))))];

        // P·Eᵢ = 0 takes growth out of the observer: h = (0, −1, YH/(1 − YH)).
        _fixedH = design == ObserverDesign.OxygenOnly ? Vector<double>.Build.Dense([0, -1, tank.Yield / (1 - tank.Yield)]) : null;
        _start = FeasibleStart();

        // These bounds keep the search finite and the poles slow enough to integrate. They always leave room around the start.
        _largestQ = 5 * Q(_start).Diagonal().Maximum();
        _largestM = Math.Max(1000, 1.5 * Enumerable.Range(0, DesignBox.Vertices).Max(i => M(_start, i).L2Norm()));
    }

    public ObserverGains? TrySolve()
    {
        if (!Array.TrueForAll(_start, double.IsFinite) || new BarrierSolver(_start.Length, Inequalities).TryMinimise(_start, _start[^1] / 1000) is not { } v)
        {
            return null;
        }

        var q = Q(v);
        TankState[] k = [.. Enumerable.Range(0, DesignBox.Vertices).Select(i => State(q.Solve(M(v, i))))];
        return new ObserverGains(_tank, _box, State(_fixedH ?? q.Solve(S(v))), k) { Gamma = Math.Sqrt(v[^1]), Lyapunov = q };
    }

    private static TankState State(Vector<double> v) => new(v[0], v[1], v[2]);

    private static Matrix<double> Q(double[] v) => Matrix<double>.Build.DenseOfArray(new[,] { { v[0], v[3], v[4] }, { v[3], v[1], v[5] }, { v[4], v[5], v[2] } });

    private static Vector<double> M(double[] v, int vertex) => Vector<double>.Build.Dense(3, row => v[FirstM + 3 * vertex + row]);

    // [ R, pᵀ ; p, R·I ] ≻ 0 says that |p| < R.
    private static Matrix<double> Ball(Vector<double> p, double radius) =>
        Matrix<double>.Build.Dense(4, 4, (i, j) => i == j ? radius : i == 0 ? p[j - 1] : j == 0 ? p[i - 1] : 0);

    private Vector<double> S(double[] v) => _fixedH is null ? Vector<double>.Build.Dense(3, row => v[FirstS + row]) : Q(v) * _fixedH;

    // T = Q + s·e₂ᵀ,  Wᵢ = T·Aᵢ − mᵢ·e₂ᵀ,  [ Wᵢ + Wᵢᵀ + I, T ; Tᵀ, −λI ] ≺ 0
    private Matrix<double>[] Inequalities(double[] v)
    {
        var (q, s) = (Q(v), S(v));
        var t = q + ObserverGains.OxygenColumn(s.ToArray());
        List<Matrix<double>> blocks = [q - 0.1 * Identity, _largestQ * Identity - q];
        for (var i = 0; i < _vertices.Length; i++)
        {
            var w = t * _vertices[i] - ObserverGains.OxygenColumn(M(v, i).ToArray());
            var m = Matrix<double>.Build.DenseOfMatrixArray(new[,] { { w + w.Transpose() + Identity, t }, { t.Transpose(), -v[^1] * Identity } });
            blocks.Add(-m - 1e-6 * Matrix<double>.Build.DenseIdentity(6));
            blocks.Add(Ball(M(v, i), _largestM));
        }

        return _fixedH is null ? [.. blocks, Ball(s, 1)] : [.. blocks];
    }

    // The starting gains leave Nᵢ = [ −a, 0, c ; 0, −b, 0 ; 0, 0, −d ], with a, b and d least at vertex 0. A diagonal Q with
    // q₁ ≥ 1.5/a, q₂ ≥ 1.5/b and q₃ ≥ (2 + q₁²c²)/2d then gives NᵢᵀQ + QNᵢ + I ⪯ −⅔·I, so any λ above 1.5·‖QP‖² is feasible.
    // That holds for every tank through which some water flows.
    private double[] FeasibleStart()
    {
        var slowest = _vertices[0];
        var v = new double[FirstS + (_fixedH is null ? 4 : 1)];
        v[0] = Math.Max(2, 1.5 / -slowest[0, 0]);
        v[1] = Math.Max(2, 1.5 / (_fixedH is null ? -slowest[1, 1] : StartingOxygenPole));
        v[2] = Math.Max(2, (2 + Math.Pow(v[0] * slowest[0, 2], 2)) / (2 * -slowest[2, 2]));
        var p = Identity + ObserverGains.OxygenColumn(_fixedH?.ToArray() ?? new double[3]);
        v[^1] = Math.Max(1000, 10 * Math.Pow((Q(v) * p).FrobeniusNorm(), 2));
        for (var i = 0; i < _vertices.Length && _fixedH is not null; i++)
        {
            var k = (p * _vertices[i] + StartingOxygenPole * Identity).Column(1);
            (Q(v) * k).ToArray().CopyTo(v, FirstM + 3 * i);
        }

        return v;
    }
}
