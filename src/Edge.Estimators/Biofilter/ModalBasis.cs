using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Estimators.Biofilter;

/// <summary>Linear finite elements over the bed, in the coordinates of their dispersion modes, the slowest first.</summary>
internal sealed class ModalBasis
{
    private static readonly ConcurrentDictionary<(int Nodes, double Depth, double Dispersion, double PoreVelocity), ModalBasis> Solved = new();

    private ModalBasis(int nodes, double depth, double dispersion, double poreVelocity)
    {
        // Each element adds M = (h/6)·[2 1; 1 2], K = (1/h)·[1 −1; −1 1] and T = ½·[−1 1; −1 1].
        var h = depth / (nodes - 1);
        var mass = Assemble(nodes, h / 3, h / 6, h / 6, h / 3);
        var stiffness = Assemble(nodes, 1 / h, -1 / h, -1 / h, 1 / h);
        var transport = Assemble(nodes, -0.5, 0.5, -0.5, 0.5);
        var inlet = Matrix<double>.Build.Dense(nodes, nodes);
        inlet[0, 0] = 1;

        // (D·K + w·u₀u₀ᵀ)·Φ = M·Φ·Λ with ΦᵀMΦ = I. With M = L·Lᵀ it is a symmetric problem in Lᵀ·Φ.
        var whiten = mass.Cholesky().Factor.Inverse();
        var whitened = whiten * (dispersion * stiffness + poreVelocity * inlet) * whiten.Transpose();
        var eigen = ((whitened + whitened.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var modes = whiten.Transpose() * eigen.EigenVectors;

        Eigenvalues = [.. eigen.EigenValues.Select(value => value.Real)];
        Shapes = modes.Transpose().ToRowArrays();
        Projection = modes.TransposeThisAndMultiply(mass).ToRowArrays();
        Constant = [.. Projection.Select(row => row.Sum())];
        Dispersion = (modes.TransposeThisAndMultiply(stiffness) * modes).ToRowArrays();
        Transport = (modes.TransposeThisAndMultiply(inlet + transport) * modes).ToRowArrays();
    }

    /// <summary>Λ, 1/h.</summary>
    public double[] Eigenvalues { get; }

    /// <summary>Φᵀ: each mode's value at each node.</summary>
    public double[][] Shapes { get; }

    /// <summary>ΦᵀM: from values at the nodes to modes.</summary>
    public double[][] Projection { get; }

    /// <summary>ΦᵀM·1: the modes of a constant 1.</summary>
    public double[] Constant { get; }

    /// <summary>ΦᵀKΦ. Kept apart from <see cref="Transport"/>, so that one basis serves at any flow.</summary>
    public double[][] Dispersion { get; }

    /// <summary>Φᵀ(u₀u₀ᵀ + T)Φ.</summary>
    public double[][] Transport { get; }

    /// <summary>Equal filters share one solution. The velocity is in m/h.</summary>
    public static ModalBasis For(BedModel model, int nodes, double velocity) => Solved.GetOrAdd(
        (nodes, model.Depth, model.Dispersion, velocity / model.Porosity),
        key => new ModalBasis(key.Nodes, key.Depth, key.Dispersion, key.PoreVelocity));

    private static Matrix<double> Assemble(int nodes, double topLeft, double topRight, double bottomLeft, double bottomRight)
    {
        var matrix = Matrix<double>.Build.Dense(nodes, nodes);
        for (var i = 0; i < nodes - 1; i++)
        {
            matrix[i, i] += topLeft;
            matrix[i, i + 1] += topRight;
            matrix[i + 1, i] += bottomLeft;
            matrix[i + 1, i + 1] += bottomRight;
        }

        return matrix;
    }
}
