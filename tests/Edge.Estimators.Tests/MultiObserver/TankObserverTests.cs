using Edge.Estimators.MultiObserver;
using static Edge.Estimators.Tests.MultiObserver.ReferenceTank;

namespace Edge.Estimators.Tests.MultiObserver;

public sealed class TankObserverTests
{
    private static readonly TankState LowStart = new(6, 3, 875);

    [Fact]
    public void Zero_gains_give_the_known_rows()
    {
        var run = Run(Gains(), LowStart);
        Near(new(5.8159, 3.8809, 875.7036), run[1], 1e-4);
        Near(new(4.9293, 5.1898, 934.6835), run[96], 1e-4);
        Near(new(4.4834, 3.3082, 1377.4498), run[1151], 1e-4);
    }

    [Fact]
    public void Fixed_oxygen_only_gains_give_the_known_rows()
    {
        var run = Run(Gains(new(0, -1, 1.5), new(0, 200, -300)), LowStart);
        Near(new(5.8891, 2.6642, 878.2622), run[1], 1e-4);
        Near(new(4.2468, 3.6412, 1127.7835), run[96], 1e-4);
        Near(new(4.4096, 3.2907, 1404.4162), run[1151], 1e-4);
    }

    [Theory]
    [InlineData(ObserverDesign.OxygenOnly, 875, 0.01)]
    [InlineData(ObserverDesign.OxygenOnly, 1625, 0.01)]
    [InlineData(ObserverDesign.Published, 875, 0.2)]
    [InlineData(ObserverDesign.Published, 1625, 0.2)]
    public void Biomass_is_found_from_a_start_30_percent_off(ObserverDesign design, double start, double most)
    {
        var errors = Run(ObserverGains.TryDesign(Tank, Box, design), LowStart with { Biomass = start }).Select((x, row) => Math.Abs(x.Biomass / Truth[row].Biomass - 1)).ToList();
        TestContext.Current.TestOutputHelper.WriteLine($"{design} from {start}: worst {errors[576..].Max():P2}, within 5 % after {(errors.FindLastIndex(e => e > 0.05) + 1) / 96.0:F1} d");
        Assert.InRange(errors[576..].Max(), 0, most);
    }

    [Theory]
    [InlineData(ObserverDesign.OxygenOnly)]
    [InlineData(ObserverDesign.Published)]
    public void The_step_equals_the_papers_matrix_form_inside_and_outside_the_box(ObserverDesign design)
    {
        var gains = ObserverGains.TryDesign(Tank, Box, design);
        var plain = new PlainObserver(gains.H.ToArray(), [.. gains.K.Select(k => k.ToArray())], LowStart.ToArray(), Rows[0]);
        var observer = new TankObserver(gains);
        observer.Reset(LowStart, Samples[0]);
        for (var row = 1; row < 100; row++)
        {
            var (r, storm) = (Rows[row], row >= 80 ? 3 : 1);
            observer.Correct(Period, Samples[row] with { WaterFlow = storm * r[0], AirFlow = storm * r[2] });
            var expected = plain.Step(Period.TotalDays, 30, [storm * r[0], r[1], storm * r[2], r[3], r[4], r[5]]);
            Near(new(expected[0], expected[1], expected[2]), observer.Estimate, 1e-8);
            Assert.Equal(storm == 1, observer.InsideDesign);
        }
    }

    [Fact]
    public void A_step_allocates_nothing()
    {
        var observer = new TankObserver(Gains(new(0, -1, 1.5), new(0, 200, -300)));
        observer.Reset(LowStart, Samples[0]);
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            observer.Correct(Period, Samples[1]);
            observer.Predict(Period, Samples[2]);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }
}
