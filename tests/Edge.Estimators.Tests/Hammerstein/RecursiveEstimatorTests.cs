using Edge.Estimators.Hammerstein;

namespace Edge.Estimators.Tests.Hammerstein;

public class RecursiveEstimatorTests
{
    private static readonly HammersteinModel Truth = Examples.Model(loadWeight: 0.2);
    private static readonly HammersteinRecord Noisy = Examples.Record(Truth, 12_000, noise: 0.1);

    [Fact]
    public void It_gives_the_known_parameters_and_fits_on_the_reference_pair()
    {
        var early = RecursiveEstimator.Fit(Examples.Identification[..100], Examples.Settler);
        Examples.AssertClose([-0.8308, -0.0347, -0.0849, 0.0035, 1, 1.0499, 1, 0.9917, 0.6765, 0.7600, 2.6887, 0, 0, 0], early.Parameters, 1e-4);
        var model = RecursiveEstimator.Fit(Examples.Identification, Examples.Settler);
        Examples.AssertClose([-0.8996, -0.0499, -0.1701, 0.0440, 2.8714, 0.1243, 1, 0.1434, 0.0347, 0.1605, 2.3624, 0, 0, 0], model.Parameters, 1e-4);
        Assert.Equal(75.45, Examples.Identification.Fit(model), 0.01);
        Assert.Equal(64.95, Examples.Validation.Fit(model), 0.01);
    }

    [Fact]
    public void It_equals_the_plain_matrix_form_at_every_step()
    {
        var (estimator, plain) = (Cold(), new PlainRpem(12, [8, 12, 16], 0.999));
        for (var t = 0; t < Noisy.Rows; t++)
        {
            Assert.Equal(plain.Step(Noisy.Input[t], Noisy.Output[t], Noisy.Load[t]), estimator.Step(Noisy.Input[t], Noisy.Output[t], Noisy.Load[t]), 1e-7);
        }

        Examples.AssertClose([.. plain.Theta], estimator.Model.Parameters, 1e-7);
    }

    [Fact]
    public void It_recovers_a_known_plant_without_allocating()
    {
        var estimator = Cold();
        estimator.Step(Noisy.Input[0], Noisy.Output[0], Noisy.Load[0]);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var t = 1; t < Noisy.Rows; t++)
        {
            estimator.Step(Noisy.Input[t], Noisy.Output[t], Noisy.Load[t]);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(Truth.Gain, estimator.Model.Gain, 0.05);
        Assert.Equal(Truth.Offset, estimator.Model.Offset, 0.05);
    }

    [Fact]
    public void The_covariance_does_not_wind_up_in_a_year_of_constant_input()
    {
        var (estimator, random) = (Cold(), new Random(1));
        var first = estimator.Trace;
        for (var t = 0; t < 365 * 96; t++)
        {
            estimator.Step(1.7, 3 + (0.1 * random.NextDouble()));
        }

        Assert.InRange(estimator.Trace, 0, first + 1e-9);
        Assert.True(estimator.Model.IsStable);
    }

    [Fact]
    public void A_missing_output_changes_no_parameter()
    {
        var estimator = new RecursiveEstimator(Truth, warm: true, hasLoad: true, 0.999);
        double[] predicted = [.. Enumerable.Range(0, 100).Select(t => estimator.Step(Noisy.Input[t], double.NaN, Noisy.Load[t]))];
        Assert.Equal(Truth.Simulate(Noisy[..100]), predicted);
        Assert.Equal(Truth.Parameters, estimator.Model.Parameters);
    }

    private static RecursiveEstimator Cold() => new(HammersteinModel.Guess(Examples.Settler, 0), warm: false, hasLoad: true, 0.999);
}
