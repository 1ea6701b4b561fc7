namespace Edge.Estimators.Lpv;

/// <summary>
/// Reinitialised partial moments. Convolved with the ramp 1 − s/T, the equation loses its derivatives and is linear in θ,
/// so it needs no starting guess.
/// </summary>
/// <param name="window">T, in samples.</param>
internal sealed class PartialMoments(LpvData data, int window)
{
    private const int N = LpvModel.Unknowns, JumpPasses = 3, InstrumentPasses = 5;
    private const double Runaway = 1000;

    /// <summary>Noise in the output biases it. Each pass takes the input's jumps out of the output with the b₁ of the one before.</summary>
    public LpvModel LeastSquares()
    {
        var model = new LpvModel(new double[N]);
        for (var pass = 0; pass < JumpPasses; pass++)
        {
            model = Solve(model, [.. data.Stretches.Select(stretch => stretch.Output)]) ?? model;
        }

        return model;
    }

    /// <summary>Removes that bias with instruments from the model's own free run, for as long as that run stays bounded.</summary>
    public LpvModel InstrumentalVariables(LpvModel model)
    {
        var bound = Runaway * data.Measured().Max(Math.Abs);
        for (var pass = 0; pass < InstrumentPasses; pass++)
        {
            var runs = data.Stretches.Select(stretch => data.Simulate(model, stretch)).ToArray();
            if (!runs.All(run => run.All(y => Math.Abs(y) <= bound)) || Solve(model, runs) is not { } next)
            {
                break;
            }

            model = next;
        }

        return model;
    }

    private LpvModel? Solve(LpvModel model, double[][] instrumentOutputs)
    {
        var equations = new NormalEquations();
        Span<double> phi = stackalloc double[N + 1], psi = stackalloc double[N + 1];
        foreach (var (stretch, instrumentOutput) in data.Stretches.Zip(instrumentOutputs))
        {
            var (regressors, instruments) = (Rows(model, stretch.Points, stretch.Output), Rows(model, stretch.Points, instrumentOutput));
            for (var k = window; k < stretch.Points.Length; k++)
            {
                Filter(regressors, k, phi);
                Filter(instruments, k, psi);

                // The target is NaN when the window holds an output that was not measured.
                if (!double.IsNaN(phi[N]))
                {
                    equations.Add(psi, phi, phi[N]);
                }
            }
        }

        return equations.TrySolve() is { } theta ? new LpvModel(theta) : null;
    }

    // row[k] = [ −dt·ȳ·Fₘ, dt·u[k−1]·Fₘ, Δu·F[k], Δy ], where ȳ is the interval's mean output without its closing jump.
    private double[] Rows(LpvModel model, LpvPoint[] points, double[] y)
    {
        var rows = new double[points.Length * (N + 1)];
        for (var k = 1; k < points.Length; k++)
        {
            var (from, to) = (points[k - 1], points[k]);
            var (middle, du) = (from.Rho.Midway(to.Rho), to.Input - from.Input);
            var mean = (y[k - 1] + y[k] - model.B1(to.Rho) * du) / 2;
            var row = rows.AsSpan(k * (N + 1));
            for (var i = 0; i < Rho.Terms; i++)
            {
                row[i] = -data.Dt * mean * middle[i];
                row[i + Rho.Terms] = data.Dt * from.Input * middle[i];
                row[i + 2 * Rho.Terms] = du * to.Rho[i];
            }

            row[N] = y[k] - y[k - 1];
        }

        return rows;
    }

    // Σⱼ (1 − (j + ½)/window)·row[k − j]
    private void Filter(double[] rows, int k, Span<double> sum)
    {
        sum.Clear();
        for (var j = 0; j < window; j++)
        {
            var weight = 1 - (j + 0.5) / window;
            var row = rows.AsSpan((k - j) * (N + 1), N + 1);
            for (var i = 0; i < row.Length; i++)
            {
                sum[i] += weight * row[i];
            }
        }
    }
}
