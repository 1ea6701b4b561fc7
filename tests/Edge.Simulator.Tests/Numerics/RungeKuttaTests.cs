using Edge.Simulator.Numerics;

namespace Edge.Simulator.Tests.Numerics;

public class RungeKuttaTests
{
    [Fact]
    public void Halving_the_step_cuts_the_error_sixteenfold() => Assert.InRange(Error(20) / Error(40), 15, 18);

    // Eleven states of ẋ = −x² fill whole vectors and leave a remainder. From x₀ the solution is x₀/(1 + x₀·t).
    private static double Error(int steps)
    {
        var start = Enumerable.Range(1, 11).Select(i => i / 11.0).ToArray();
        var state = start.ToArray();
        var solver = new RungeKutta(state.Length, (x, slope) =>
        {
            for (var i = 0; i < x.Length; i++)
            {
                slope[i] = -x[i] * x[i];
            }
        });
        for (var step = 0; step < steps; step++)
        {
            solver.Step(state, 1.0 / steps);
        }

        return start.Zip(state, (x0, x) => Math.Abs(x - x0 / (1 + x0))).Max();
    }
}
