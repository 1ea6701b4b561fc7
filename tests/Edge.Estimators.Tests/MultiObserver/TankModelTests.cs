using Edge.Estimators.MultiObserver;
using MathNet.Numerics.LinearAlgebra;
using static Edge.Estimators.Tests.MultiObserver.ReferenceTank;

namespace Edge.Estimators.Tests.MultiObserver;

public sealed class TankModelTests
{
    private static readonly TankState Point = new(6, 3, 1250);
    private static readonly TankSample Feed = new(18_000, 150, 100_000, 30);

    [Fact]
    public void The_rate_and_one_sample_match_known_values()
    {
        Near(new(-49.04207, -0.01683, 75.57787), Tank.Rate(Point, Feed), 1e-5);
        Near(new(5.79526, 3.07811, 1250.60858), Held(Period), 1e-5);
    }

    [Fact]
    public void The_tank_settles_at_the_known_equilibrium_with_the_known_poles()
    {
        var x = Held(TimeSpan.FromDays(25));
        Near(new(5.50733, 3.10318, 1310.92812), x, 1e-5);

        TankState[] nudges = [new(1e-4, 0, 0), new(0, 1e-4, 0), new(0, 0, 1e-4)];
        var jacobian = Matrix<double>.Build.DenseOfColumnArrays(nudges.Select(d => (5e3 * (Tank.Rate(x + d, Feed) - Tank.Rate(x - d, Feed))).ToArray()));
        var poles = jacobian.Evd().EigenValues.Select(pole => pole.Real).Order().ToArray();
        Near(new(-265.130, -100.744, -0.78182), new(poles[0], poles[1], poles[2]), 1e-3);
    }

    [Fact]
    public void The_vertices_blend_to_the_model_with_the_known_weights()
    {
        var z = Tank.Schedule(Point, Feed);
        Assert.Equal(45.07212, z.Activity, 1e-5);
        double[] weights = [0.16520, 0.16520, 0.12052, 0.12052, 0.12390, 0.12390, 0.09039, 0.09039];
        Assert.All(weights, (weight, i) => Assert.Equal(weight, Box.Blend(z, [.. weights.Select((_, j) => new TankState(i == j ? 1 : 0, 0, 0))]).Substrate, 1e-5));
        Near(Tank.Rate(Point, Feed), Box.Blend(z, [.. weights.Select((_, i) => Tank.Rate(Point, Feed, Box.Vertex(i), Point.Substrate))]), 1e-11);
    }

    [Fact]
    public void The_model_alone_reproduces_the_reference_run() =>
        Assert.All(Run(Gains(), Truth[0], correct: false), (x, row) => Near(Truth[row], x, 2e-4));

    [Fact]
    public void The_integrator_is_of_fourth_order()
    {
        // dS/dt = −1000·S a day, for 30 s, in 2 steps and in 4.
        const double Days = 30.0 / 86_400;
        double Error(int steps) => RungeKutta.Advance(default(Decay), new(1, 0, 0), Feed, Feed, Days, steps / Days).Substrate - Math.Exp(-1000 * Days);
        Assert.InRange(Math.Log2(Error(2) / Error(4)), 3.9, 4.2);
    }

    [Fact]
    public void The_model_alone_stays_physical_when_the_air_stops()
    {
        var observer = new TankObserver(Gains());
        observer.Reset(Point, Feed);
        for (var i = 0; i < 48; i++)
        {
            observer.Predict(Period, Feed with { AirFlow = i < 24 ? 0 : 20_000 });
            Assert.InRange(observer.Estimate.Oxygen, -1e-6, 3);
        }

        Assert.InRange(observer.Estimate.Biomass, 800, 1250);
    }

    private static TankState Held(TimeSpan span)
    {
        var observer = new TankObserver(Gains());
        observer.Reset(Point, Feed);
        observer.Predict(span, Feed);
        return observer.Estimate;
    }

    private readonly struct Decay : ITankEquation
    {
        public TankState Rate(TankState state, in TankSample sample) => -1000 * state;
    }
}
