using CsCheck;
using Edge.Control.Methanol;
using Edge.Control.Methanol.Feedback;

namespace Edge.Control.Tests.Methanol;

public class UltraLocalEstimatorTests
{
    [Theory]
    [InlineData(SlopeEstimator.LeastSquares)]
    [InlineData(SlopeEstimator.EndPoints)]
    public void A_constant_F_is_recovered_exactly_under_any_held_input(SlopeEstimator kind) => Gen.Double[0, 100].Array[20, 60].Check(inputs =>
    {
        var (estimator, y, estimate) = (new UltraLocalEstimator(0.024, 20, -25, kind), 0.0, double.NaN);
        foreach (var u in inputs)
        {
            y += 0.024 * (0.7 - 25 * u);
            estimate = estimator.Update(y, u);
        }

        Assert.Equal(0.7, estimate, 1e-8);
    });

    [Fact]
    public void A_window_of_four_has_the_least_squares_weights() =>
        Assert.Equal([0.2, 0.3, 0.3, 0.2], UltraLocalEstimator.Weights(4, SlopeEstimator.LeastSquares), (a, b) => Math.Abs(a - b) < 1e-12);
}
