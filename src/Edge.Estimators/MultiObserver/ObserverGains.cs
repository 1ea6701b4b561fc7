using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Estimators.MultiObserver;

public enum ObserverDesign
{
    /// <summary>Growth is inferred from the oxygen balance. It needs no substrate probe and no kinetics.</summary>
    OxygenOnly,

    /// <summary>As Nagy Kiss et al. (2010) print it. It needs a substrate probe in the tank.</summary>
    Published,
}

/// <summary>The gains of a multi-observer: P = I + h·e₂ᵀ and Nᵢ = P·Aᵢ − kᵢ·e₂ᵀ, where e₂ selects the oxygen.</summary>
public sealed class ObserverGains
{
    private static readonly ConcurrentDictionary<(TankModel, DesignBox, ObserverDesign), Lazy<ObserverGains?>> Solved = new();

    internal ObserverGains(TankModel tank, DesignBox box, TankState h, TankState[] k)
    {
        (Tank, Box, H, K) = (tank, box, h, k);
        FastestPole = Enumerable.Range(0, DesignBox.Vertices).Max(i => ErrorMatrix(i).Evd().EigenValues.Max(pole => pole.Magnitude));
    }

    public TankModel Tank { get; }

    public DesignBox Box { get; }

    /// <summary>The largest magnitude among the poles of the Nᵢ, 1/d.</summary>
    public double FastestPole { get; }

    /// <summary>The certified L₂ gain from the mismatch of the weights to the error.</summary>
    public double Gamma { get; internal init; } = double.NaN;

    internal TankState H { get; }

    internal TankState[] K { get; }

    /// <summary>Q, the Lyapunov matrix of the certificate.</summary>
    internal Matrix<double>? Lyapunov { get; init; }

    internal Matrix<double> Projection => Matrix<double>.Build.DenseIdentity(3) + OxygenColumn(H.ToArray());

    /// <summary>Solves the design inequalities, once for equal arguments.</summary>
    /// <returns>Null when no gains were found whose certificate holds.</returns>
    public static ObserverGains? TryDesign(TankModel tank, DesignBox box, ObserverDesign design) =>
        Solved.GetOrAdd((tank, box, design), _ => new(() =>
            new DesignProblem(tank, box, design).TrySolve() is { } gains && Certificate.Holds(gains, gains.Lyapunov!, gains.Gamma) ? gains : null)).Value;

    /// <summary>v·e₂ᵀ.</summary>
    internal static Matrix<double> OxygenColumn(double[] v) => Matrix<double>.Build.Dense(3, 3, (row, column) => column == 1 ? v[row] : 0);

    /// <summary>Nᵢ.</summary>
    internal Matrix<double> ErrorMatrix(int vertex) =>
        Projection * Matrix<double>.Build.DenseOfArray(Tank.StateMatrix(Box.Vertex(vertex))) - OxygenColumn(K[vertex].ToArray());
}
