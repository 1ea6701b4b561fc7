using Edge.Simulator.Instruments;
using Edge.Simulator.Numerics;

namespace Edge.Simulator.Tests.Instruments;

public class InstrumentTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Fact]
    public void Each_class_reaches_nine_tenths_of_a_step_in_its_response_time()
    {
        Assert.Equal(9, new Sensor(SensorClass.A(20), 0, null).Advance(Minute, 10), 0.01);
        Assert.Equal(9, new Sensor(SensorClass.B0(20), 0, null).Advance(10 * Minute, 10), 0.01);
        Assert.Equal(9, new Sensor(SensorClass.C1(20), 0, null).Advance(20 * Minute, 10), 0.01);
        Assert.Equal(9, LagChain.Aeration(0).Advance(4 * Minute, 10), 0.01);
    }

    [Fact]
    public void Lags_give_the_same_answer_at_any_step()
    {
        var (coarse, fine) = (new LagChain(8, Minute, 3), new LagChain(8, Minute, 3));
        for (var i = 0; i < 420; i++)
        {
            fine.Advance(Minute / 60, 10);
        }

        Assert.Equal(coarse.Advance(7 * Minute, 10), fine.Output, 1e-12);
    }

    [Fact]
    public void Noise_is_a_fortieth_of_the_range_and_never_leaves_it()
    {
        var (middle, bottom) = (new Sensor(SensorClass.B0(20), 10, new SplitMix64(1)), new Sensor(SensorClass.B0(20), 0, new SplitMix64(2)));

        Assert.Equal(0.5, Math.Sqrt(Enumerable.Range(0, 10_000).Average(_ => Math.Pow(middle.Advance(Minute, 10) - 10, 2))), 0.015);
        Assert.Equal(0, Enumerable.Range(0, 100).Min(_ => bottom.Advance(Minute, 0)));
    }

    [Fact]
    public void A_batch_analyser_holds_its_result_and_gives_it_one_sample_late()
    {
        var sensor = new Sensor(SensorClass.D(1000), 0, null);
        var readings = Enumerable.Range(1, 9).Select(i => sensor.Advance(10 * Minute, truth: 10 * i));

        Assert.Equal([0, 0, 0, 0, 0, 30, 30, 30, 60], readings);
    }

    [Fact]
    public void A_controller_leaves_its_limit_as_soon_as_the_error_turns()
    {
        var controller = new PiController(gain: 2, 10 * Minute, 5 * Minute, max: 100, initial: 50);
        var outputs = Enumerable.Range(0, 1000).Select(_ => controller.Advance(Minute, error: 5)).ToArray();

        Assert.Equal([60, 61, 62], outputs[..3]);
        Assert.Equal(100, outputs[^1]);
        Assert.InRange(controller.Advance(Minute, error: -1), 90, 99);
    }
}
