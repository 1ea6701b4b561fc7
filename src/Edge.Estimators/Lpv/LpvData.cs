namespace Edge.Estimators.Lpv;

/// <summary>Consecutive samples with every input known. No window and no simulation reaches from one stretch into another.</summary>
/// <param name="Output">NaN where it was not measured.</param>
/// <param name="Start">The output from which a simulation starts.</param>
public sealed record LpvStretch(LpvPoint[] Points, double[] Output, double Start);

/// <summary>A record to fit or to score a model on.</summary>
/// <param name="Dt">The time between samples, in the model's unit of time.</param>
public sealed record LpvData(double Dt, IReadOnlyList<LpvStretch> Stretches)
{
    /// <summary>A free run: it sees the inputs and the start, and no later output.</summary>
    public double[] Simulate(LpvModel model, LpvStretch stretch)
    {
        var y = new double[stretch.Points.Length];
        y[0] = stretch.Start;
        for (var k = 1; k < y.Length; k++)
        {
            y[k] = model.Step(y[k - 1], stretch.Points[k - 1], stretch.Points[k], Dt);
        }

        return y;
    }

    /// <summary>The free run's mean squared error; infinite if it diverges.</summary>
    public double Cost(LpvModel model)
    {
        var (squares, count) = (0.0, 0);
        foreach (var stretch in Stretches)
        {
            var run = Simulate(model, stretch);
            for (var k = 0; k < run.Length; k++)
            {
                if (!double.IsNaN(stretch.Output[k]))
                {
                    var error = stretch.Output[k] - run[k];
                    (squares, count) = (squares + error * error, count + 1);
                }
            }
        }

        return double.IsNaN(squares) ? double.PositiveInfinity : squares / count;
    }

    /// <summary>FIT = 100·(1 − ‖y − ŷ‖/‖y − ȳ‖).</summary>
    public double Fit(LpvModel model)
    {
        var mean = Measured().Average();
        return 100 * (1 - Math.Sqrt(Cost(model) / Measured().Average(y => (y - mean) * (y - mean))));
    }

    public IEnumerable<double> Measured() => Stretches.SelectMany(stretch => stretch.Output).Where(y => !double.IsNaN(y));
}
