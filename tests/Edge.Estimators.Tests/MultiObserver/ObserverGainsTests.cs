using CsCheck;
using Edge.Estimators.MultiObserver;
using MathNet.Numerics.LinearAlgebra;
using static Edge.Estimators.Tests.MultiObserver.ReferenceTank;

namespace Edge.Estimators.Tests.MultiObserver;

public sealed class ObserverGainsTests
{
    [Theory]
    [InlineData(ObserverDesign.Published, 1.34752, 1.3477)]
    [InlineData(ObserverDesign.OxygenOnly, 2.42928, 2.4295)]
    public void Gamma_comes_close_to_its_closed_form_bound(ObserverDesign design, double bound, double most)
    {
        var gains = ObserverGains.TryDesign(Tank, Box, design);
        TestContext.Current.TestOutputHelper.WriteLine($"{design}: gamma {gains.Gamma:F5}, fastest pole {gains.FastestPole:F0}");
        Assert.InRange(gains.Gamma, bound, most);
        Assert.False(Certificate.Holds(gains, gains.Lyapunov, bound - 1e-3));
        Assert.Same(gains, ObserverGains.TryDesign(Tank with { }, Box with { }, design));
    }

    [Theory]
    [InlineData(1.36, -0.011284)]
    [InlineData(1.30, 0.046714)]
    public void The_certificate_of_zero_gains_has_the_known_eigenvalue(double gamma, double eigenvalue)
    {
        var q = Matrix<double>.Build.DenseOfDiagonalArray([1, 1, 1.35]);
        Assert.Equal(eigenvalue, Certificate.LargestEigenvalue(Gains(), q, gamma), 1e-6);
        Assert.Equal(eigenvalue < 0, Certificate.Holds(Gains(), q, gamma));
    }

    [Fact]
    public void An_indefinite_Lyapunov_matrix_certifies_nothing()
    {
        var (unstable, q) = (Gains(k: new(0, -300, 0)), Matrix<double>.Build.DenseOfDiagonalArray([1, -1, 1.35]));
        Assert.True(Certificate.LargestEigenvalue(unstable, q, 1.36) < 0);
        Assert.False(Certificate.Holds(unstable, q, 1.36));
    }

    [Fact]
    public void Any_plausible_tank_gets_a_design_near_its_bound() =>
        Gen.Select(Gen.Double[0.02, 0.8], Gen.Double[0.001, 0.1], Gen.Double[0.4, 0.75], Gen.Double[0.1, 8], Gen.Double[50, 2000], Gen.Enum<ObserverDesign>()).Check(
            drawn =>
            {
                var (decay, waste, yield, dilution, activity, design) = drawn;
                var tank = new TankModel { DecayRate = decay, WasteRatio = waste, Yield = yield, GrowthRate = 6 };
                var gains = ObserverGains.TryDesign(tank, new(new(dilution, 0, 0), new(10 * dilution, activity, 600_000)), design);
                Assert.NotNull(gains);

                // No gain moves the biomass pole, so γ ≥ |row 3 of P|/turnover. Decay also carries that error into the substrate.
                var bound = Math.Sqrt(1 + Math.Pow(gains.H.Biomass, 2)) / tank.Turnover(dilution * tank.Volume);
                Assert.InRange(gains.Gamma, bound, 1.2 * (bound * (1 + decay / dilution) + 1 / dilution));
            },
            cases: 8);

    [Fact]
    public void A_box_without_flow_or_activity_has_no_design() =>
        Assert.Null(ObserverGains.TryDesign(Tank, Box with { Min = default }, ObserverDesign.OxygenOnly));

    [Fact]
    public void The_solver_finds_a_largest_eigenvalue_and_refuses_an_infeasible_start()
    {
        var solver = new BarrierSolver(1, v => [Matrix<double>.Build.DenseOfArray(new[,] { { v[0] - 2, -1 }, { -1, v[0] - 2 } })]);
        Assert.InRange(solver.TryMinimise([100], 1)[0], 3, 3.001);
        Assert.Null(solver.TryMinimise([2.5], 1));
    }
}
