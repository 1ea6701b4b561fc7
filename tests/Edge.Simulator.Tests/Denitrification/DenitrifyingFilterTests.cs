using CsCheck;
using Edge.Simulator.Denitrification;

namespace Edge.Simulator.Tests.Denitrification;

public class DenitrifyingFilterTests
{
    private static readonly FilterFeed Nominal = new(Velocity: 4, Nitrate: 16.93, Carbon: 101.5);

    private static readonly Gen<(FilterFeed Feed, double Demand)[]> Jumps = Gen
        .Select(Gen.Double[0, 30], Gen.Double[0, 60], Gen.Double[0, 500], Gen.Double[0.5, 2], (v, nitrate, carbon, demand) => (new FilterFeed(v, nitrate, carbon), demand))
        .Array[1, 12];

    [Fact]
    public void The_steady_profile_meets_the_collocation_solution()
    {
        var table = new NumberTable(Repository.Reference("biofilter-steady.csv"));
        var (expected, filter) = (Waters(table), Steady(Nominal));

        Assert.Equal(85, table.Rows);
        Assert.All(Enumerable.Range(0, 42), cell => AssertClose(expected[2 * cell + 1], filter.Water(cell), new(0.01, 0.01, 0.06)));
        AssertClose(new(0.025120, 2.418540, 3.849598), filter.Outlet, new(1e-5, 1e-5, 1e-5));
    }

    [Fact]
    public void The_step_response_meets_the_extrapolated_solution() =>
        AssertClose(default, StepError(42), new(0.002, 0.01, 0.03));

    [Fact]
    public void Doubling_the_cells_cuts_the_error_fourfold() => Assert.InRange(StepError(42).Nitrite / StepError(84).Nitrite, 3.7, 4.3);

    [Fact]
    public void After_a_wash_nitrite_rises_and_recovers_with_the_biomass()
    {
        var filter = Steady(Nominal);
        filter.Wash();
        Assert.Equal(filter.Outlet, filter.Water(0));

        filter.Advance(TimeSpan.FromHours(1), Nominal);
        AssertClose(new(0.0503, 3.1137, 6.5925), filter.Outlet, new(1e-3, 1e-3, 1e-3));
        filter.Advance(TimeSpan.FromHours(23), Nominal);
        AssertClose(new(0.0288, 2.5476, 4.3525), filter.Outlet, new(1e-3, 1e-3, 1e-3));
        Assert.Equal(765.3, filter.MeanBiomass, 0.05);
    }

    [Fact]
    public void A_tracer_stays_for_the_pore_volume_over_the_flow()
    {
        var (filter, step, hours) = (new DenitrifyingFilter(), TimeSpan.FromSeconds(2), 1 / 3600.0);
        for (var i = 0; i < 3600; i++)
        {
            filter.Advance(step, new FilterFeed(4, Nitrate: 1, Carbon: 0));
            hours += (1 - filter.Outlet.Nitrate) * step.TotalHours;
        }

        Assert.Equal(0.52 * 2.1 / 4, hours, 1e-5);
    }

    [Fact]
    public void The_carbon_used_is_the_demand_multiplier_times_the_stoichiometric_amount()
    {
        var filter = new DenitrifyingFilter { DemandMultiplier = 1.08 };
        filter.Advance(TimeSpan.FromHours(3), Nominal);
        var (nitrate, nitrite, carbon) = filter.Outlet;

        Assert.Equal(1.08 * (2.590909 * (16.93 - nitrate) + 3.717391 * (16.93 - nitrate - nitrite)), 101.5 - carbon, 1e-4);
    }

    [Fact]
    public void Oxygen_in_the_feed_takes_its_carbon_first()
    {
        AssertClose(Steady(Nominal with { Carbon = 91.5 }).Outlet, Steady(Nominal with { Oxygen = 4.4 }).Outlet, new(1e-9, 1e-9, 1e-9));
        Assert.Equal(16.93, Steady(Nominal with { Carbon = 5, Oxygen = 8 }).Outlet.Nitrate, 1e-6);
    }

    [Fact]
    public void Under_any_feed_nothing_turns_negative_and_the_vector_form_equals_the_scalar_one() => Gen.Select(Gen.Int[1, 50], Jumps).Check(sample =>
    {
        var parameters = new FilterParameters { Cells = sample.Item1 };
        var (vector, scalar) = (new DenitrifyingFilter(parameters), new DenitrifyingFilter(parameters) { Vectorised = false });
        foreach (var (feed, demand) in sample.Item2)
        {
            foreach (var filter in new[] { vector, scalar })
            {
                filter.DemandMultiplier = demand;
                filter.Wash();
                filter.Advance(TimeSpan.FromMinutes(7), feed);
            }

            Assert.All(Enumerable.Range(0, parameters.Cells), cell =>
            {
                Assert.Equal(scalar.Water(cell), vector.Water(cell));
                Assert.True(vector.Water(cell) is { Nitrate: >= 0, Nitrite: >= 0, Carbon: >= 0 });
            });
        }
    });

    [Fact]
    public void Advancing_allocates_nothing()
    {
        var filter = Steady(Nominal);
        var before = GC.GetAllocatedBytesForCurrentThread();
        filter.Advance(TimeSpan.FromHours(1), Nominal);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void An_impossible_bed_or_feed_is_refused()
    {
        Assert.Throws<ArgumentException>(() => new DenitrifyingFilter(new FilterParameters { Cells = 0 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => Steady(Nominal with { Carbon = double.NaN }));
    }

    private static DenitrifyingFilter Steady(FilterFeed feed, int cells = 42)
    {
        var filter = new DenitrifyingFilter(new FilterParameters { Cells = cells });
        filter.Advance(TimeSpan.FromHours(3), feed);
        return filter;
    }

    private static FilterWater StepError(int cells)
    {
        var (filter, worst) = (Steady(Nominal with { Nitrate = 14.93 }, cells), default(FilterWater));
        foreach (var expected in Waters(new NumberTable(Repository.Reference("biofilter-step.csv"))))
        {
            worst = new FilterWater(
                Math.Max(worst.Nitrate, Math.Abs(filter.Outlet.Nitrate - expected.Nitrate)),
                Math.Max(worst.Nitrite, Math.Abs(filter.Outlet.Nitrite - expected.Nitrite)),
                Math.Max(worst.Carbon, Math.Abs(filter.Outlet.Carbon - expected.Carbon)));
            filter.Advance(TimeSpan.FromSeconds(30), Nominal);
        }

        return worst;
    }

    private static FilterWater[] Waters(NumberTable table) =>
        [.. table["nitrate_gN_m3"].Zip(table["nitrite_gN_m3"], table["carbon_gCOD_m3"]).Select(row => new FilterWater(row.First, row.Second, row.Third))];

    private static void AssertClose(FilterWater expected, FilterWater actual, FilterWater tolerance)
    {
        Assert.Equal(expected.Nitrate, actual.Nitrate, tolerance.Nitrate);
        Assert.Equal(expected.Nitrite, actual.Nitrite, tolerance.Nitrite);
        Assert.Equal(expected.Carbon, actual.Carbon, tolerance.Carbon);
    }
}
