using Edge.Estimators.Biofilter;
using static Edge.Estimators.Tests.Biofilter.BedReference;

namespace Edge.Estimators.Tests.Biofilter;

public class BedObserverTests
{
    private static readonly BedModel SlowModel = new() { NitrateGrowthRate = 0.34, NitriteGrowthRate = 0.30 };
    private static readonly BedProbes Middle = new(0.5, SteadyAt(0.5, 0), SteadyAt(0.5, 1));
    private static readonly BedProbes Outlet = new(1, Steady[^1].Nitrate, Steady[^1].Nitrite);

    [Theory]
    [InlineData(0, 0.251)]
    [InlineData(1, 2.262)]
    [InlineData(2, 6.295)]
    [InlineData(9, 94.17)]
    [InlineData(50, 3355)]
    public void Modes_have_the_known_eigenvalues(int mode, double expected) =>
        Assert.Equal(expected, ModalBasis.For(Model, 51, 4).Eigenvalues[mode], 2e-3 * expected);

    [Theory]
    [InlineData(5, false, 4.37, 2.80, 30.4)]
    [InlineData(5, true, 0.047, 0.108, 0.15)]
    [InlineData(10, false, 3.27, 2.03, 22.5)]
    [InlineData(10, true, 0.006, 0.015, 0.027)]
    [InlineData(40, false, 0.82, 0.47, 5.5)]
    [InlineData(40, true, 0.001, 0.004, 0.009)]
    [InlineData(50, false, 0.55, 0.30, 3.7)]
    [InlineData(50, true, 0.001, 0.005, 0.009)]
    [InlineData(51, false, 0.001, 0.005, 0.010)]
    public void Lifted_modes_reach_the_accuracy_for_which_plain_ones_need_all_51(int modes, bool lifted, double nitrate, double nitrite, double carbon) =>
        AssertErrors(new(nitrate, nitrite, carbon), After90Minutes(Model, new ObserverDesign(modes, lifted)));

    [Fact]
    public void Probes_in_the_bed_cut_the_nitrite_error_of_a_wrong_model_most()
    {
        AssertErrors(new(0.24, 0.21, 1.8), After90Minutes(SlowModel, new ObserverDesign(51)));
        AssertErrors(new(0.24, 0.06, 1.8), After90Minutes(SlowModel, new ObserverDesign(51), Middle, Outlet));
        AssertErrors(new(0.245, 0.075, 1.82), After90Minutes(SlowModel, new ObserverDesign(), Middle, Outlet));
        Assert.InRange(Errors(After90Minutes(SlowModel, new ObserverDesign(), Outlet)).Nitrite, 0.075, 0.17);
    }

    [Fact]
    public void A_probe_without_a_reading_is_as_good_as_none() => Assert.Equal(
        After90Minutes(SlowModel, new ObserverDesign(), Outlet)[25],
        After90Minutes(SlowModel, new ObserverDesign(), new BedProbes(0.5, double.NaN, double.NaN), Outlet)[25]);

    [Fact]
    public void Elements_converge_at_second_order_in_space() => VolumeBedTests.AssertSecondOrder(
        [.. new[] { 21, 41, 81 }.Select(nodes => Errors(After90Minutes(Model, new ObserverDesign(nodes) { Nodes = nodes })).Nitrite)]);

    [Fact]
    public void Elements_converge_at_second_order_in_time()
    {
        var exact = After(steps: 9600);
        VolumeBedTests.AssertSecondOrder([.. new[] { 300, 600, 1200 }.Select(steps => Math.Abs(After(steps) - exact))]);

        static double After(int steps)
        {
            var observer = After90Minutes(Model, new ObserverDesign());
            for (var step = 0; step < steps; step++)
            {
                observer.Advance(0.2 / steps, Feed with { Carbon = 90 }, BedFit.Nominal, []);
            }

            return observer[25].Nitrite;
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    [InlineData(30)]
    public void Modes_solved_for_one_velocity_serve_at_others(double velocity)
    {
        var feed = Feed with { Velocity = velocity };
        var observer = new BedObserver(Model, new ObserverDesign());
        observer.Advance(3, feed, BedFit.Nominal, []);

        AssertNear(SteadyBed(126, feed).Outlet, observer.Outlet, new(0.1, 0.15, 0.8));
    }

    // The paper's test: inlet nitrate steps up at 30 min, and an hour later the bed is steady again.
    private static BedObserver After90Minutes(BedModel model, ObserverDesign design, params BedProbes[] probes)
    {
        var observer = new BedObserver(model, design);
        observer.Reset(LowFeed.Solutes, LowFeed.Solutes);
        observer.Advance(0.5, LowFeed, BedFit.Nominal, []);
        observer.Advance(1, Feed, BedFit.Nominal, probes);
        return observer;
    }

    private static Solutes Errors(BedObserver observer)
    {
        return new Solutes(Rms(0), Rms(1), Rms(2));

        double Rms(int solute) => Math.Sqrt(Enumerable.Range(0, observer.Nodes)
            .Average(node => Math.Pow(observer.Raw(solute)[node] - SteadyAt(node / (observer.Nodes - 1.0), solute), 2)));
    }

    // Within 3 %, or half a unit of the last of the two digits to which the small figures are known.
    private static void AssertErrors(Solutes expected, BedObserver observer)
    {
        var errors = Errors(observer);
        TestContext.Current.TestOutputHelper.WriteLine($"RMS errors: {errors.Nitrate:0.0000} / {errors.Nitrite:0.0000} / {errors.Carbon:0.0000}");
        AssertNear(expected, errors, new(Tolerance(expected.Nitrate), Tolerance(expected.Nitrite), Tolerance(expected.Carbon)));

        static double Tolerance(double value) => Math.Max(0.03 * value, value < 0.05 ? 0.001 : 0.005);
    }
}
