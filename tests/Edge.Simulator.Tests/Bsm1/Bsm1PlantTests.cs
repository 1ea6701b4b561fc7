using System.Runtime.InteropServices;
using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;

namespace Edge.Simulator.Tests.Bsm1;

public class Bsm1PlantTests
{
    // The open-loop steady state that the IWA task group publishes with the benchmark (Alex and others, 2008; Jeppsson, 2009).
    private static readonly Liquor[] PublishedTanks =
    [
        new(30, 2.8082, 1149.1252, 82.1349, 2551.7658, 148.3894, 448.8519, 0.0042984, 5.3699, 7.9179, 1.2166, 5.2849, 4.9277),
        new(30, 1.4588, 1149.1252, 76.3862, 2553.3851, 148.3091, 449.5227, 6.3132e-05, 3.6620, 8.3444, 0.88206, 5.0291, 5.0802),
        new(30, 1.1495, 1149.1252, 64.8549, 2557.1314, 148.9413, 450.4184, 1.7184, 6.5409, 5.5479, 0.82889, 4.3924, 4.6748),
        new(30, 0.99532, 1149.1252, 55.6940, 2559.18, 149.5271, 451.3147, 2.4289, 9.2990, 2.9674, 0.76679, 3.8790, 4.2935),
        new(30, 0.88949, 1149.1252, 49.3056, 2559.3437, 149.7971, 452.2111, 0.49094, 10.4152, 1.7333, 0.68828, 3.5272, 4.1256),
    ];

    private static readonly double[] PublishedLayers = [12.4969, 18.1132, 29.5402, 68.9781, 356.0747, 356.0747, 356.0747, 356.0747, 356.0747, 6393.9844];
    private static readonly Liquor PublishedUnderflow = new(30, 0.88949, 2247.0504, 96.4143, 5004.6542, 292.9200, 884.2737, 0.49094, 10.4152, 1.7333, 0.68828, 6.8972, 4.1256);
    private static readonly Liquor PublishedEffluent = new(30, 0.88949, 4.3918, 0.18844, 9.7815, 0.57251, 1.7283, 0.49094, 10.4152, 1.7333, 0.68828, 0.01348, 4.1256);

    [Fact]
    public void From_a_cold_start_the_open_loop_reaches_the_published_steady_state()
    {
        var plant = Bsm1Start.Seeded();
        plant.Advance(TimeSpan.FromDays(150), ConstantInfluent.Bsm1);

        AssertClose([.. Numbers(PublishedTanks), .. PublishedLayers], State(plant), 5e-5);
        AssertClose(Numbers(PublishedUnderflow, PublishedEffluent), Numbers(plant.Underflow.Liquor, plant.Effluent.Liquor), 5e-5);
        Assert.Equal((18831, 18061), (plant.Underflow.Flow, plant.Effluent.Flow));
        AssertClose(State(plant), State(Bsm1Start.OpenLoop()), 1e-5);
    }

    [Fact]
    public void From_a_cold_start_the_default_loops_reach_the_stored_state_and_the_published_recycle()
    {
        var plant = Bsm1Start.Seeded();
        var (oxygen, nitrate) = (DefaultControl.Oxygen(plant, 5, noise: null), DefaultControl.Nitrate(plant, noise: null));
        while (plant.Time.TotalDays < 150)
        {
            oxygen.Step(Bsm1Plant.Step);
            nitrate.Step(Bsm1Plant.Step);
            plant.Advance(Bsm1Plant.Step, ConstantInfluent.Bsm1);
        }

        var stored = Bsm1Start.Controlled();
        Assert.Equal(16485.6, plant.Handles.InternalRecycle, 0.1);
        AssertClose([.. State(plant), plant.Handles.Kla(5), plant.Handles.InternalRecycle], [.. State(stored), stored.Handles.Kla(5), stored.Handles.InternalRecycle], 1e-5);
    }

    [Fact]
    public void In_a_storm_a_shorter_step_changes_no_state_by_a_thousandth()
    {
        var storm = RecordedInfluent.Load(Outside.Data("bsm1/storm.csv"));
        var (usual, fine) = (Bsm1Start.OpenLoop(), Bsm1Start.OpenLoop());
        usual.Time = fine.Time = TimeSpan.FromDays(8);
        usual.Advance(TimeSpan.FromHours(21), storm);
        while (fine.Time < usual.Time)
        {
            fine.Advance(TimeSpan.FromSeconds(3), storm);
        }

        Assert.True(usual.Feed.Flow > 40_000);
        AssertClose(State(fine), State(usual), 1e-3);
    }

    [Fact]
    public void Under_a_shock_of_carbon_the_solver_shortens_its_step_and_oxygen_stays_right()
    {
        var usual = Bsm1Start.OpenLoop();
        usual.Handles.SetCarbonFlow(1, 5);
        var fine = usual.Clone();
        var shock = new ConstantInfluent(usual.Feed with { Liquor = usual.Feed.Liquor with { SS = 400 } });
        usual.Advance(TimeSpan.FromHours(6), shock);
        while (fine.Time < usual.Time)
        {
            fine.Advance(TimeSpan.FromSeconds(2), shock);
        }

        Assert.True(usual.Tank(1).SS > 30);
        Assert.Equal(1, usual.Tank(1).SO / fine.Tank(1).SO, 1e-3);
    }

    [Fact]
    public void A_clone_runs_as_the_original_does_until_its_nitrifiers_are_slowed()
    {
        var influent = new GeneratedInfluent(1);
        var plant = Bsm1Start.Controlled();
        plant.Advance(TimeSpan.FromHours(5), influent);
        var (twin, slowed) = (plant.Clone(), plant.Clone());
        slowed.Parameters = slowed.Parameters with { MuA = 0.3 };
        Array.ForEach([plant, twin, slowed], each => each.Advance(TimeSpan.FromHours(12), influent));

        Assert.Equal(State(plant), State(twin));
        Assert.True(slowed.Tank(5).SNH > plant.Tank(5).SNH + 3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(500_000)]
    public void The_plant_stays_finite_with_no_flow_and_in_a_flood(double flow)
    {
        var plant = Bsm1Start.OpenLoop();
        (plant.Handles.InternalRecycle, plant.Handles.ReturnSludge) = (flow, flow);
        plant.Advance(TimeSpan.FromDays(1), new ConstantInfluent(plant.Feed with { Flow = flow }));

        Assert.All(State(plant), value => Assert.InRange(value, -1e-3, 1e5));
    }

    [Fact]
    public void Advancing_allocates_nothing()
    {
        var (plant, influent) = (Bsm1Start.OpenLoop(), new GeneratedInfluent(1));
        plant.Advance(TimeSpan.FromHours(1), influent);
        var before = GC.GetAllocatedBytesForCurrentThread();
        plant.Advance(TimeSpan.FromHours(1), influent);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static double[] Numbers(params Liquor[] liquors) => MemoryMarshal.Cast<Liquor, double>(liquors.AsSpan()).ToArray();

    private static double[] State(Bsm1Plant plant) =>
        [.. Numbers([.. Enumerable.Range(1, 5).Select(tank => plant.Tank(tank))]), .. Enumerable.Range(1, 10).Select(plant.LayerSolids)];

    private static void AssertClose(double[] expected, double[] actual, double relative) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, relative * Math.Abs(pair.First)));
}
