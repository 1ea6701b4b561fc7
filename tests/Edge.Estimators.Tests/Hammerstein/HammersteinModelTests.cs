using Edge.Estimators.Hammerstein;

namespace Edge.Estimators.Tests.Hammerstein;

public class HammersteinModelTests
{
    [Fact]
    public void A_step_to_DO_1_shows_after_the_delay_and_settles_at_4()
    {
        var model = Examples.Model();
        var simulated = model.Simulate(new HammersteinRecord([.. Enumerable.Repeat(1.0, 600)], new double[600]));
        Examples.AssertClose([2.5, 2.65, 2.7055, 2.7658], simulated.AsSpan(11, 4), 5e-5);
        Assert.Equal(4, simulated[^1], 1e-9);
        Assert.Equal(-1, model.FilterGain, 1e-12);
        Assert.Equal(-1, model.Gain, 1e-12);

        // Late in the response only the slower pole is left.
        Assert.Equal(Math.Exp(-0.25 / model.TimeConstant), (4 - simulated[101]) / (4 - simulated[100]), 1e-9);
    }

    [Fact]
    public void The_nonlinearity_is_flat_outside_its_grid()
    {
        Assert.Equal(4.5, Examples.Model().Effect(0.1), 1e-12);
        Assert.Equal(-0.55, Examples.Model().Effect(8), 1e-12);
    }

    [Fact]
    public void The_gradient_agrees_with_finite_differences_for_every_parameter_and_grid_point()
    {
        int[] points = [1, 2, 4, 5];
        var model = Examples.Model(loadWeight: 0.2);
        var record = Examples.Record(model, 300);
        var predictor = new Predictor(model);
        var gradient = new Gradient(predictor, points);
        var psi = new double[record.Rows][];
        for (var t = 0; t < record.Rows; t++)
        {
            psi[t] = gradient.Next().ToArray();
            predictor.Advance(record.Input[t], record.Load[t]);
        }

        double[] Nudged(int i, double by)
        {
            var moved = new HammersteinModel(model.Structure with { Grid = [.. model.Structure.Grid] }, model.Parameters);
            (i < HammersteinModel.Count ? ref moved.Theta[i] : ref moved.Structure.Grid[points[i - HammersteinModel.Count]]) += by;
            return moved.Simulate(record);
        }

        for (var i = 0; i < psi[0].Length; i++)
        {
            Examples.AssertClose([.. Nudged(i, 1e-7).Zip(Nudged(i, -1e-7), (up, down) => (up - down) / 2e-7)], [.. psi.Select(row => row[i])], 1e-6);
        }
    }

    [Fact]
    public void Fit_is_100_when_exact_0_for_the_mean_and_skips_missing_rows()
    {
        var record = new HammersteinRecord(new double[4], [1, double.NaN, 2, 3]);
        Assert.Equal(100, record.Fit([1, 99, 2, 3]));
        Assert.Equal(0, record.Fit([2, 99, 2, 2]));
        Assert.Equal(double.NaN, new HammersteinRecord(new double[3], [0.1, 0.1, 0.1]).Fit([1, 2, 3]));
    }
}
