namespace Edge.Estimators.Lpv;

/// <summary>Minimises the free run's squared error by Levenberg–Marquardt.</summary>
internal static class OutputError
{
    private const int MostSteps = 100;
    private const double MostDamping = 1e10, LeastGain = 1e-9;

    public static LpvModel Minimise(LpvData data, LpvModel model, CancellationToken stop)
    {
        var (cost, damping) = (data.Cost(model), 1e-3);
        for (var step = 0; step < MostSteps && damping <= MostDamping; step++)
        {
            // (SᵀS + μ·diag SᵀS)·Δθ = Sᵀ(y − ŷ)
            var (equations, before) = (Linearise(data, model), cost);
            for (; damping <= MostDamping; damping *= 10)
            {
                stop.ThrowIfCancellationRequested();
                var trial = equations.TrySolve(damping) is { } change ? new LpvModel(model.Theta.Zip(change, (value, by) => value + by)) : model;
                if (data.Cost(trial) is var trialCost && trialCost < cost)
                {
                    (model, cost, damping) = (trial, trialCost, damping / 10);
                    break;
                }
            }

            if (before - cost < LeastGain * before)
            {
                break;
            }
        }

        return model;
    }

    private static NormalEquations Linearise(LpvData data, LpvModel model)
    {
        var equations = new NormalEquations();
        Span<double> sensitivity = stackalloc double[LpvModel.Unknowns];
        foreach (var stretch in data.Stretches)
        {
            var run = data.Simulate(model, stretch);
            sensitivity.Clear();
            for (var k = 1; k < run.Length; k++)
            {
                model.StepSensitivity(sensitivity, run[k - 1], stretch.Points[k - 1], stretch.Points[k], data.Dt);
                if (!double.IsNaN(stretch.Output[k]))
                {
                    equations.Add(sensitivity, sensitivity, stretch.Output[k] - run[k]);
                }
            }
        }

        return equations;
    }
}
