using Edge.Simulator.Plant;
using Edge.Simulator.Serving;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Simulator.Tests.Serving;

public class PacerTests
{
    [Theory]
    [InlineData(0, 60, 60)]
    [InlineData(0, 86.4, 60)]
    [InlineData(0, 25, 20)]
    [InlineData(1, 60, 1)]
    [InlineData(7.5, 60, 6)]
    [InlineData(120, 60, 60)]
    [InlineData(120, 0.1, 1)]
    public void A_tick_divides_a_minute_and_fits_in_a_sample_period_and_a_real_second(double speed, double period, int tick) =>
        Assert.Equal(tick, new SimulatorOptions { Speed = speed, Plant = new PlantOptions { SamplePeriod = TimeSpan.FromSeconds(period) } }.Tick.TotalSeconds);

    [Fact]
    public void Small_delays_are_made_up_and_a_long_one_causes_no_burst()
    {
        var time = new FakeTimeProvider();
        var pacer = new Pacer(TimeSpan.FromSeconds(1), time);
        double Tick(double late)
        {
            var wait = pacer.Next();
            time.Advance(wait + TimeSpan.FromSeconds(late));
            return wait.TotalSeconds;
        }

        Assert.Equal([1, 0.75, 1, 0.5, 1], new[] { 0.25, 0, 60, 0, 0 }.Select(Tick));
    }
}
