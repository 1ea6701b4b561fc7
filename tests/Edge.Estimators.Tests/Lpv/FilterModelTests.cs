using CsCheck;
using Edge.Estimators.Lpv;

namespace Edge.Estimators.Tests.Lpv;

public sealed class FilterModelTests
{
    private static readonly FilterRange Range = new(new(22_100, 115_000), new(10_100, 58_000), new(5.9, 35.7));
    private static readonly FilterInputs Middle = new(68_550, 34_050, 20.8);

    // The model that made the reference records.
    private static readonly FilterModel Sound = Model([12, 8.5, -0.6, -0.8, 48, -20, 10, 14, -1.5, 0.4, -0.3, -0.4]);

    [Fact]
    public void A_sound_model_is_inverted_and_says_when_the_target_is_out_of_reach()
    {
        Assert.Equal(1, Sound.RightSignShare());
        Assert.Equal(68_550, Sound.Invert(4, Middle, Range.AirFlow).Air, 0.01);
        Assert.Equal((115_000, Reach.NeedsMoreAir), Sound.Invert(0.1, Middle, Range.AirFlow));
        Assert.Equal((22_100, Reach.NeedsLessAir), Sound.Invert(30, Middle, Range.AirFlow));
    }

    [Fact]
    public void The_papers_own_plant_model_fails_the_guards()
    {
        var paper = Model([46.25, -7.90, -10.85, -28.76, 124.14, -29.49, 129.54, 101.12, -3.84, 2.08, -13.66, -7.54]);
        Assert.False(paper.IsStable);
        Assert.InRange(paper.RightSignShare(), 0, 0.25);
        Assert.Equal(Reach.WrongSign, paper.Invert(4, Middle, Range.AirFlow).Reach);
    }

    [Fact]
    public void No_stable_model_is_ever_inverted_where_its_sign_is_wrong() =>
        Gen.Select(Gen.Double[-3.9, 3.9].Array[3], Gen.Double[-60, 60].Array[3], Gen.Double[0, 1].Array[2], Gen.Double[0, 10]).Check(
            drawn =>
            {
                var (a, b, at, target) = drawn;
                var model = Model([12, .. a, 48, .. b, 0, 0, 0, 0]);
                var load = new FilterInputs(0, Range.WaterFlow.At(at[0]), Range.AmmoniumIn.At(at[1]));
                double Slope(double air) => model.Steady(load with { AirFlow = air + 1 }) - model.Steady(load with { AirFlow = air - 1 });
                var (air, reach) = model.Invert(target, load, Range.AirFlow);
                if (reach == Reach.WrongSign)
                {
                    Assert.All(Enumerable.Range(0, 21), i => Assert.True(Slope(Range.AirFlow.At(i / 20.0)) >= 0));
                    return;
                }

                Assert.InRange(air, Range.AirFlow.Min, Range.AirFlow.Max);
                Assert.True(Slope(air) < 1e-10);
                var left = Math.Round(model.Steady(load with { AirFlow = air }) - target, 6);
                Assert.Equal(left > 0 ? Reach.NeedsMoreAir : left < 0 ? Reach.NeedsLessAir : Reach.Reached, reach);
            },
            cases: 1000);

    [Fact]
    public void The_soft_sensor_is_the_identified_recursion_and_its_offset_lowers_the_error()
    {
        var table = new NumberTable(Repository.Reference("lpv-nitrification-validation.csv"));
        FilterInputs[] inputs = [.. table["q_air"].Zip(table["q_water"], table["nh4_in"]).Select(row => new FilterInputs(row.First, row.Second, row.Third))];
        var measured = table["nh4_out"];
        var data = new LpvData(1 / 96.0, [new([.. inputs.Select((now, k) => Range.Point(now, inputs[Math.Max(0, k - 1)].AirFlow))], measured, measured[0])]);
        Assert.Equal(80.24, data.Fit(Sound.Lpv), 0.01);

        var (run, free, corrected) = (data.Simulate(Sound.Lpv, data.Stretches[0]), Sensor(), Sensor());
        free.Reset(inputs[0], measured[0]);
        corrected.Reset(inputs[0], measured[0]);
        var squares = 0.0;
        for (var k = 1; k < inputs.Length; k++)
        {
            squares += Math.Pow(measured[k] - run[k] - corrected.Offset, 2);
            corrected.Add(Sound.Step, inputs[k], measured[k]);
            free.Add(Sound.Step / 3, inputs[k], double.NaN);
            free.Add(Sound.Step * 2 / 3, inputs[k], double.NaN);
            Assert.Equal(run[k], free.Estimate, 1e-9);
        }

        Assert.InRange(Math.Sqrt(squares / inputs.Length / data.Cost(Sound.Lpv)), 0, 0.95);
    }

    [Fact]
    public void The_offset_is_bounded_and_the_start_is_forgotten()
    {
        var sensor = Sensor();
        sensor.Reset(Middle, double.NaN);
        sensor.Add(TimeSpan.FromHours(5.75), Middle, 20);
        Assert.True(sensor.WarmingUp);
        sensor.Add(Sound.Step, Middle, 20);
        Assert.False(sensor.WarmingUp);
        Assert.True(sensor.OffsetAtBound);
        Assert.Equal(4 + 3, sensor.Estimate, 1e-9);
    }

    [Fact]
    public void A_step_and_an_inversion_allocate_nothing()
    {
        var sensor = Sensor();
        sensor.Reset(Middle, 4);
        var allocated = new long[2];
        for (var pass = 0; pass < allocated.Length; pass++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            sensor.Add(Sound.Step, Middle, 4.2);
            Sound.Invert(4, Middle, Range.AirFlow);
            allocated[pass] = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated[^1]);
    }

    private static FilterModel Model(double[] theta) => new(new(theta), Range, TimeSpan.FromMinutes(15));

    private static SoftSensor Sensor() => new(Sound, TimeSpan.FromMinutes(140), maxOffset: 3);
}
