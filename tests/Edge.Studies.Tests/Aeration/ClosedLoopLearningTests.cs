using Edge.Estimators.Hammerstein;
using Edge.Simulator.ActivatedSludge;
using MathNet.Numerics.Statistics;

namespace Edge.Studies.Tests.Aeration;

public class ClosedLoopLearningTests(ITestOutputHelper log)
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void In_20_runs_of_30_days_models_are_adopted_and_none_has_the_wrong_sign(bool commissioned)
    {
        List<double> adopted = [], last = [];
        for (ulong seed = 1; seed <= 20; seed++)
        {
            var (run, version) = (new ClosedLoop(seed, ClosedLoop.FeedbackOnly(), commissioned), 0);
            run.Run(30, () =>
            {
                if (run.Loop.Result.ModelVersion > version)
                {
                    version = run.Loop.Result.ModelVersion;
                    adopted.Add(run["ControlGain"]);
                }
            });
            last.AddRange(version > 0 ? [run["ControlGain"]] : []);
        }

        log.WriteLine($"{adopted.Count} adoptions in {last.Count} runs, from {adopted.Min():0.00} to {adopted.Max():0.00}; median last gain {last.Median():0.00}");
        Assert.InRange(last.Count, commissioned ? 20 : 15, 20);
        Assert.All(adopted, gain => Assert.InRange(gain, -2, -0.2));
        Assert.Equal(StepTestGain(new Asm1Parameters()), last.Median(), 0.2);
    }

    [Theory]
    [InlineData(0.15, 0.45)]
    [InlineData(1.2, 0.65)]
    public void The_gain_follows_a_change_in_the_nitrifiers_and_the_adopted_model_controls_better(double oxygenAffinity, double growth)
    {
        var changed = new Asm1Parameters { KOA = oxygenAffinity, MuA = growth };
        var (before, after) = (StepTestGain(new Asm1Parameters()), StepTestGain(changed));
        var runs = Enumerable.Range(1, 3).Select(seed => (Adapted: AfterChange(changed, seed, adapt: true), Kept: AfterChange(changed, seed, adapt: false))).ToList();
        log.WriteLine(
            $"Step tests: {before:0.00} to {after:0.00}. Learned {runs.Average(run => run.Adapted.Learned):0.00}, adopted {runs.Average(run => run.Adapted.Adopted):0.00}. " +
            $"RMS error {runs.Average(run => run.Adapted.Error):0.00}, against {runs.Average(run => run.Kept.Error):0.00} with the old model.");
        Assert.All(runs, run =>
        {
            // The gain has gone at least half of the way, as a ratio.
            Assert.InRange(Math.Log(run.Adapted.Adopted / before) / Math.Log(after / before), 0.5, 1.2);
            Assert.InRange(run.Adapted.Error, 0, 0.97 * run.Kept.Error);
        });
    }

    private static double StepTestGain(Asm1Parameters parameters)
    {
        var plant = SingleTankPlant.Steady();
        plant.Tank.Parameters = parameters;
        plant.Advance(TimeSpan.FromDays(30), oxygen: 2);
        return FitMethod.Pem.Fit(plant.StepTest(seed: 1000), HammersteinStructure.ForOxygen(12)).Gain;
    }

    // Feedback cannot remove a daily swing behind three hours of delay, so it is scored on steps of the target, without one.
    private static (double Learned, double Adopted, double Error) AfterChange(Asm1Parameters changed, int seed, bool adapt)
    {
        var tuning = ClosedLoop.FeedbackOnly();
        (tuning.Ki, tuning.Adapt) = (3, adapt);

        // No real nitrifiers change in an instant, so the guard would doubt the probe and stop the learning.
        var run = new ClosedLoop((ulong)seed, tuning, guarded: false).Run(10);
        run.Plant.Tank.Parameters = changed;
        var (learned, adopted) = (run.Run(40)["ModelGain"], run["ControlGain"]);
        run.Swing = 0;
        run.Run(2);
        List<double> errors = [];
        foreach (var target in new[] { 3, 5, 3, 5, 3, 5 })
        {
            run.Target = target;
            run.Run(2, () => errors.Add(run.Plant.Ammonium - target));
        }

        return (learned, adopted, errors.RootMeanSquare());
    }
}
