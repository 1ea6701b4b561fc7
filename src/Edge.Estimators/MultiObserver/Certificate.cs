using MathNet.Numerics.LinearAlgebra;

namespace Edge.Estimators.MultiObserver;

/// <summary>Checks a design from its final gains by eigenvalues, so that a fault in the solver cannot vouch for itself.</summary>
internal static class Certificate
{
    // The paper asks only for a symmetric Q. An indefinite one would certify an unstable observer.
    public static bool Holds(ObserverGains gains, Matrix<double> q, double gamma) => Eigenvalues(q).Min() > 0 && LargestEigenvalue(gains, q, gamma) < 0;

    // The largest over all vertices, of [ NᵢᵀQ + QNᵢ + I, QP ; PᵀQ, −γ²I ].
    public static double LargestEigenvalue(ObserverGains gains, Matrix<double> q, double gamma)
    {
        var identity = Matrix<double>.Build.DenseIdentity(3);
        var qp = q * gains.Projection;
        return Enumerable.Range(0, DesignBox.Vertices).Select(i => q * gains.ErrorMatrix(i)).Max(qn => Eigenvalues(
            Matrix<double>.Build.DenseOfMatrixArray(new[,] { { qn + qn.Transpose() + identity, qp }, { qp.Transpose(), -gamma * gamma * identity } })).Max());
    }

    private static IEnumerable<double> Eigenvalues(Matrix<double> symmetric) => symmetric.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real);
}
