using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;

namespace Edge.Control.Tests.Guard;

public class LimitWatchTests
{
    [Theory]
    [InlineData(1.5, null, "mean of AmmoniumOut over the last 24 hours is above the discharge permit's limit of 1.5")]
    [InlineData(null, 2.2, "AmmoniumOut is above the discharge permit's limit of 2.2")]
    public void Passing_a_limit_is_told_and_steers_nothing(double? daily, double? peak, string words)
    {
        var limited = new GuardedLane(options => options.Limits = new LimitOptions { Daily = daily, Peak = peak }).Run(72);

        Assert.Contains(limited.Changes, change => change is { Raised: true, Kind.Code: "limit-exceeded" } && change.Kind.Cause.Contains(words));
        Assert.Equal(new GuardedLane().Run(72).Oxygen, limited.Oxygen);
    }

    [Fact]
    public void Limits_that_are_kept_raise_nothing() =>
        Assert.Empty(new GuardedLane(options => options.Limits = new LimitOptions { Daily = 3, Peak = 5 }).Run(72).Changes);

    [Fact]
    public void The_alarm_does_not_clear_while_the_probe_is_being_cleaned_or_is_lost()
    {
        var lane = new GuardedLane(options => options.Limits = new LimitOptions { Peak = 0.3 }).Run(6);

        lane.Spoil = readings => readings.Hold = Reading.Of(true);
        Assert.Contains("limit-exceeded", lane.Run(3).Alarms);
        lane.Spoil = readings => readings[Role.AmmoniumOut] = Reading.Bad;
        Assert.Contains("limit-exceeded", lane.Run(30).Alarms);
    }

    [Fact]
    public void Limits_without_an_outlet_probe_are_refused()
    {
        var options = Nitrifier.NitrifierRig.Options() with { Limits = new LimitOptions { Peak = 5 } };
        options.Inputs.Remove(Role.AmmoniumOut);

        Assert.StartsWith("Limits needs a probe", Assert.Throws<LawDesignException>(() => new Control.Loops.ControlLoop("filter", options)).Message);
    }
}
