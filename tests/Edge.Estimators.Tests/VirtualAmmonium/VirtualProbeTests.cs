using Edge.Estimators.Forecast;
using Edge.Estimators.State;
using Edge.Estimators.VirtualAmmonium;

namespace Edge.Estimators.Tests.VirtualAmmonium;

public sealed class VirtualProbeTests
{
    private const int Day = AirRow.PerDay;

    private readonly VirtualProbe _probe = new(meters: 1);

    [Fact]
    public void It_says_nothing_for_a_week_and_then_follows_a_load_that_no_usual_day_has()
    {
        Play(_probe, 0, (7 * Day) - 1);
        Assert.Equal(Prediction.None, _probe.Estimate);
        Assert.Equal(double.NaN, _probe.Departure);

        Play(_probe, (7 * Day) - 1, 14 * Day);
        for (var i = 14 * Day; i < 17 * Day; i++)
        {
            _probe.Step(i, Row(i) with { Ammonium = double.NaN }, learn: true);
            Assert.Equal(Row(i).Ammonium, _probe.Estimate.Value, 0.4);
        }
    }

    [Fact]
    public void A_reading_that_is_not_believed_is_judged_but_teaches_nothing()
    {
        var blind = new VirtualProbe(meters: 1);
        Play(_probe, 0, 14 * Day);
        Play(blind, 0, 14 * Day);
        Assert.Equal(ProbeDoubt.None, _probe.Doubt);

        Play(_probe, 14 * Day, 24 * Day, truth => truth / 4, learn: false);
        Play(blind, 14 * Day, 24 * Day, _ => double.NaN);

        Assert.Equal(blind.Estimate, _probe.Estimate);
        Assert.InRange(_probe.Departure, double.MinValue, -2);
        _probe.Acquit();
        Assert.Equal(0, _probe.Departure);
    }

    [Theory]
    [InlineData(1, -1.5, "Low")]
    [InlineData(1, 1.5, "High")]
    [InlineData(0, 3, "Flat")]
    public void A_lie_is_doubted_within_two_days_and_can_be_taken_back(double gain, double offset, string doubt)
    {
        Play(_probe, 0, 14 * Day);
        var doubts = new HashSet<string>();
        for (var i = 14 * Day; i < 16 * Day; i++)
        {
            Play(_probe, i, i + 1, truth => (gain * truth) + offset);
            doubts.Add($"{_probe.Doubt}");
        }

        Assert.Contains(doubt, doubts);
        _probe.TakeBack();
        Assert.Equal(Row((16 * Day) - 1).Ammonium, _probe.Estimate.Value, 0.3);
    }

    [Theory]
    [InlineData(0, 1000)]
    [InlineData(double.NaN, 1000)]
    [InlineData(500, double.NaN)]
    public void Without_flow_or_air_it_falls_silent_after_an_hour_and_returns_as_it_left(double flow, double air)
    {
        var paused = new VirtualProbe(meters: 1);
        Play(_probe, 0, 8 * Day);
        Play(paused, 0, 8 * Day);
        for (var i = 8 * Day; i < 20 * Day; i++)
        {
            _probe.Step(i, new AirRow(flow, [air], [2], Ammonium: 30), learn: true);
            Assert.Equal(i >= (8 * Day) + 4, double.IsNaN(_probe.Estimate.Value));
        }

        Play(_probe, 20 * Day, 21 * Day);
        Play(paused, 20 * Day, 21 * Day);
        Assert.Equal(paused.Estimate, _probe.Estimate);
    }

    [Fact]
    public void A_restored_probe_goes_on_bit_for_bit()
    {
        var restored = new VirtualProbe(meters: 1);
        Play(_probe, 0, (9 * Day) + 17);
        StateArchive.Restore(restored, StateArchive.Save(_probe));
        Assert.Equal(_probe.Estimate, restored.Estimate);

        Play(_probe, (9 * Day) + 17, 12 * Day);
        Play(restored, (9 * Day) + 17, 12 * Day);
        Assert.Equal((_probe.Estimate, _probe.Departure), (restored.Estimate, restored.Departure));
    }

    // The load has a daily cycle and a slower one. The air and the ammonium both follow it.
    private static AirRow Row(int index)
    {
        var day = (double)index / Day;
        var load = 1 + (0.25 * Math.Sin(2 * Math.PI * day)) + (0.12 * Math.Sin(2 * Math.PI * day / 2.7));
        return new AirRow(500, [1000 * load], [2], 3 * load * load);
    }

    private static void Play(VirtualProbe probe, int from, int to, Func<double, double> reads = null, bool learn = true)
    {
        for (var i = from; i < to; i++)
        {
            var row = Row(i);
            probe.Step(i, row with { Ammonium = reads?.Invoke(row.Ammonium) ?? row.Ammonium }, learn);
        }
    }
}
