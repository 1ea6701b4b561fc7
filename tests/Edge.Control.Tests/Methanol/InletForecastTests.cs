using Edge.Control.Methanol;
using Edge.Control.Methanol.Readings;
using Edge.Control.Signals;
using Edge.Simulator.Numerics;

namespace Edge.Control.Tests.Methanol;

public class InletForecastTests
{
    private const double Minute = 1 / 60.0;

    [Theory]
    [InlineData(1, 0)]
    [InlineData(12, 0)]
    [InlineData(20, 0.001)]
    public void An_analysers_cycle_is_told_from_its_readings_through_the_flicker_of_its_line(int minutes, double flicker)
    {
        var (cycle, noise, result) = (new AnalyserCycle(), new SplitMix64(1), 0.0);
        for (var minute = 0; minute < 1440; minute++)
        {
            result = minute % minutes == 0 ? 2 + 0.3 * noise.NextNormal() : result;
            cycle.Observe(Signal.Measured(result + flicker * noise.NextNormal()), Minute);
        }

        Assert.Equal(minutes - 1, cycle.Hours / Minute, 0.5 + 0.15 * minutes);
    }

    [Fact]
    public void The_forecast_is_nearer_the_truth_than_a_late_and_noisy_reading()
    {
        var (forecast, noise, shown) = (new InletForecast(), new SplitMix64(1), 15.0);
        var (ofForecast, ofReading) = (0.0, 0.0);
        for (var minute = 0; minute < 4 * 1440; minute++)
        {
            shown = minute % 12 == 0 ? Truth(minute - 6) + 0.3 * noise.NextNormal() : shown;
            forecast.Observe(Signal.Measured(shown), Minute);
            (ofForecast, ofReading) = (ofForecast + Math.Pow(forecast.Value - Truth(minute), 2), ofReading + Math.Pow(shown - Truth(minute), 2));
        }

        Assert.InRange(Math.Sqrt(ofForecast / ofReading), 0, 0.8);

        static double Truth(int minute) => 15 + 3 * Math.Sin(2 * Math.PI * minute / 1440);
    }

    [Fact]
    public void A_step_is_believed_at_once()
    {
        var (forecast, noise) = (new InletForecast(), new SplitMix64(1));
        for (var minute = 0; minute < 1440; minute++)
        {
            forecast.Observe(Signal.Measured(15 + 0.15 * noise.NextNormal()), Minute);
        }

        forecast.Observe(Signal.Measured(17), Minute);
        Assert.Equal(17, forecast.Value, 0.01);
    }
}
