using CsCheck;
using Edge.Estimators.Biofilter;
using static Edge.Estimators.Tests.Biofilter.BedReference;

namespace Edge.Estimators.Tests.Biofilter;

public class VolumeBedTests
{
    [Fact]
    public void Reaction_terms_match_the_worked_values()
    {
        var terms = new Kinetics(Model, BedFit.Nominal).React(new Solutes(10, 2, 60), BedModel.FullBiomass, out _);

        AssertNear(new(-159.328086, 80.848887, -704.542478), terms, new(1e-6, 1e-6, 1e-6));
        Assert.Equal(6.308, BedModel.FullRemovalCost, 1e-3);
    }

    [Fact]
    public void Steady_profile_matches_the_collocation_solution()
    {
        var bed = SteadyBed(42, Feed);

        AssertNear(new(0.025120, 2.418540, 3.849598), bed.Outlet, new(1e-5, 1e-5, 1e-5));
        Assert.All(Enumerable.Range(0, 42), cell => AssertNear(Steady[2 * cell + 1], bed[cell], new(0.01, 0.01, 0.06)));
    }

    [Fact]
    public void Step_response_matches_the_reference()
    {
        var bed = SteadyBed(42, LowFeed);
        foreach (var expected in Read("biofilter-step.csv"))
        {
            AssertNear(expected, bed.Outlet, new(0.002, 0.01, 0.03));
            bed.Advance(0.5 / 60, Feed, BedFit.Nominal);
        }
    }

    [Fact]
    public void Biomass_regrows_after_a_wash()
    {
        var bed = SteadyBed(42, Feed);
        bed.Wash();
        bed.Advance(1, Feed, BedFit.Nominal);
        AssertNear(new(0.0503, 3.1137, 6.5925), bed.Outlet, new(1e-3, 1e-3, 1e-3));

        bed.Advance(23, Feed, BedFit.Nominal);
        AssertNear(new(0.0288, 2.5476, 4.3525), bed.Outlet, new(1e-3, 1e-3, 1e-3));
        Assert.Equal(765.3, bed.Biomass.ToArray().Average(), 0.1);
    }

    [Fact]
    public void Volumes_converge_at_second_order_in_space()
    {
        var errors = new[] { 21, 42, 84 }.Select(cells => SteadyBed(cells, Feed))
            .Select(bed => Enumerable.Range(0, bed.Cells).Max(cell => Math.Abs(bed[cell].Nitrite - SteadyAt((cell + 0.5) / bed.Cells, 1)))).ToArray();

        AssertSecondOrder(errors);
    }

    [Fact]
    public void Volumes_converge_at_second_order_in_time()
    {
        var exact = After(steps: 6400);
        AssertSecondOrder([.. new[] { 100, 200, 400 }.Select(steps => Math.Abs(After(steps) - exact))]);

        static double After(int steps)
        {
            var bed = SteadyBed(21, LowFeed);
            for (var step = 0; step < steps; step++)
            {
                bed.Advance(0.25 / steps, Feed, BedFit.Nominal);
            }

            return bed.Outlet.Nitrite;
        }
    }

    [Fact]
    public void Vectors_equal_the_scalar_form_and_never_go_below_zero()
    {
        var jump = Gen.Select(Gen.Double[0, 30], Gen.Double[0, 60], Gen.Double[0, 500], Gen.Double[0.5, 2], Gen.Double[0.25, 3]);
        Gen.Select(Gen.Int[2, 42], jump.Array[8]).Check(run =>
        {
            VolumeBed vector = new(Model, run.Item1), scalar = new(Model, run.Item1);
            foreach (var (velocity, nitrate, carbon, demand, activity) in run.Item2)
            {
                vector.Advance(0.05, new(velocity, nitrate, carbon), new(demand, activity));
                scalar.AdvanceScalar(0.05, new(velocity, nitrate, carbon), new(demand, activity));
                for (var cell = 0; cell < vector.Cells; cell++)
                {
                    AssertNear(scalar[cell], vector[cell], new(1e-9, 1e-9, 1e-8));
                    Assert.True(vector[cell] is { Nitrate: >= 0, Nitrite: >= 0, Carbon: >= 0 });
                }
            }
        });
    }

    internal static void AssertSecondOrder(double[] errors)
    {
        var orders = errors.Zip(errors.Skip(1), (coarse, fine) => Math.Log2(coarse / fine)).ToArray();
        TestContext.Current.TestOutputHelper.WriteLine($"Orders: {string.Join(", ", orders.Select(order => $"{order:0.00}"))}");
        Assert.All(orders, order => Assert.InRange(order, 1.85, 2.15));
    }
}
