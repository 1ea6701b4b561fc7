using Edge.Estimators.Lpv;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Edge.Estimators.Tests.Lpv;

/// <summary>The example of Boutourda et al. (2025). Fits are against the output without noise.</summary>
public sealed class LpvIdentificationTests
{
    private static readonly double[] Truth = [1, 3, 2, -1, 1, -1, -2, -0.5, 1, 1, 1, 2];
    private static readonly NumberTable Example = new(Repository.Reference("lpv-example.csv"));
    private static readonly double[] Clean = Example["y_true"];
    private static readonly LpvPoint[] Points =
        [.. Example["u"].Zip(Example["rho1"].Zip(Example["rho2"], Example["rho3"]), (u, rho) => new LpvPoint(u, new(rho.First, rho.Second, rho.Third)))];

    [Theory]
    [InlineData("y", LpvMethod.Rpm, 95.68)]
    [InlineData("y", LpvMethod.Iv, 96.95)]
    [InlineData("y", LpvMethod.Oe, 97.88)]
    [InlineData("y_true", LpvMethod.Rpm, 99.07)]
    [InlineData("y_true", LpvMethod.Iv, 99.39)]
    [InlineData("y_true", LpvMethod.Oe, 99.995)]
    public void Each_stage_gives_the_known_fit(string column, LpvMethod method, double fit) => Assert.Equal(fit, Data(Clean).Fit(Identify(Example[column], method)), 0.01);

    [Fact]
    public void Output_error_recovers_the_parameters()
    {
        double[] fromNoisy = [1.0599, 2.8705, 1.8600, -1.0879, 1.0543, -1.2030, -2.1235, -0.5257, 1.0200, 1.0065, 0.9987, 2.0389];
        Assert.All(Identify(Clean, LpvMethod.Oe).Theta, (value, i) => Assert.Equal(Truth[i], value, 0.001));
        Assert.All(Identify(Example["y"], LpvMethod.Oe).Theta, (value, i) => Assert.Equal(fromNoisy[i], value, 0.0002));
    }

    [Theory]
    [InlineData(30, 91.51, 92.77, 97.8)]
    [InlineData(20, 90.71, 92.43, 97.3)]
    [InlineData(10, 88.82, 92.09, 96.3)]
    public void The_mean_fits_over_100_draws_meet_the_papers_table(int varianceRatio, double rpm, double iv, double oe)
    {
        var noise = new Normal(0, Math.Sqrt(Clean.Variance() / varianceRatio), new Random(varianceRatio));
        var draws = Enumerable.Range(0, 100).Select(_ => Array.ConvertAll(Clean, y => y + noise.Sample())).ToList();
        var fits = Array.ConvertAll(Enum.GetValues<LpvMethod>(), method => draws.Average(y => Data(Clean).Fit(Identify(y, method))));
        TestContext.Current.TestOutputHelper.WriteLine($"Ratio {varianceRatio}: {fits[0]:F2} / {fits[1]:F2} / {fits[2]:F2}");
        Assert.All(fits.Zip([rpm, iv, oe]), pair => Assert.InRange(pair.First, pair.Second, 100));
    }

    [Fact]
    public void Gaps_and_missing_readings_leave_the_parameters_alone()
    {
        double[] holed = [.. Clean.Select((y, k) => k % 37 == 5 ? double.NaN : y)];
        var data = new LpvData(0.1, [new(Points[..400], holed[..400], Clean[0]), new(Points[500..], holed[500..], Clean[500])]);
        Assert.All(LpvIdentification.Identify(data, LpvMethod.Oe, 20).Theta, (value, i) => Assert.Equal(Truth[i], value, 0.002));
    }

    [Fact]
    public void The_sensitivities_match_central_differences()
    {
        var (data, model, sensitivity) = (Data(Clean), new LpvModel(Truth), new double[12]);
        var run = data.Simulate(model, data.Stretches[0]);
        for (var k = 1; k < run.Length; k++)
        {
            model.StepSensitivity(sensitivity, run[k - 1], Points[k - 1], Points[k], 0.1);
        }

        double Last(int moved, double by) => data.Simulate(new(Truth.Select((value, i) => i == moved ? value + by : value)), data.Stretches[0])[^1];
        Assert.All(sensitivity, (value, i) => Assert.Equal((Last(i, 1e-6) - Last(i, -1e-6)) / 2e-6, value, 1e-7));
    }

    [Fact]
    public void The_recursion_follows_the_differential_equation_to_second_order()
    {
        Assert.All(Data(Clean).Simulate(new(Truth), Data(Clean).Stretches[0]), (y, k) => Assert.Equal(Clean[k], y, 0.001));

        // With a = t, b₀ = t and u = 1, y = 1 − exp(−t²/2), which the recursion meets exactly. With a = 1 it is t − 1 + exp(−t).
        static double End(double[] theta, int steps) => Enumerable.Range(0, steps).Aggregate(
            0.0, (y, k) => new LpvModel(theta).Step(y, new(1, new((double)k / steps, 0, 0)), new(1, new((k + 1.0) / steps, 0, 0)), 1.0 / steps));
        Assert.Equal(1 - Math.Exp(-0.5), End([0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0], 200), 1e-12);
        double[] ramp = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0];
        Assert.Equal(2, Math.Log2((End(ramp, 10) - Math.Exp(-1)) / (End(ramp, 20) - Math.Exp(-1))), 0.02);
    }

    private static LpvData Data(double[] output) => new(0.1, [new(Points, output, -5.45)]);

    private static LpvModel Identify(double[] output, LpvMethod method) => LpvIdentification.Identify(Data(output), method, window: 20);
}
