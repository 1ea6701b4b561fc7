using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Control.Tests.Guard;

namespace Edge.Control.Tests.Loops;

public class MovingTargetTests
{
    [Theory]
    [InlineData(2.0, null, 0, 3)]
    [InlineData(2.0, null, 35, 3)]
    [InlineData(2.0, null, double.NaN, 3)]
    [InlineData(2.0, null, 0.5, 0.5)]
    [InlineData(2.0, null, 8, 8)]
    [InlineData(2.0, 40.0, 35, 35)]
    [InlineData(null, null, 35, 35)]
    [InlineData(null, null, 0, 3)]
    public void Outside_its_bounds_the_last_good_target_serves_with_an_alarm(double? stated, double? max, double entered, double used)
    {
        var lane = Lane(stated, max);
        Enter(lane, 3).Run(2);

        Enter(lane, entered).Run(5);

        Assert.Equal(used, lane.Loop.Target);
        Assert.True(lane.Loop.WritesSetpoint);
        Assert.Equal(used != entered, lane.Alarms.Contains("input-target"));
    }

    [Fact]
    public void Until_the_tag_has_been_good_the_stated_target_serves_and_without_one_the_PLC_controls()
    {
        Assert.Equal(2, Enter(Lane(2, null), 0).Run(2).Loop.Target);
        Assert.Equal(LoopState.FallenBack, Enter(Lane(null, null), 0).Run(2).Loop.State);
    }

    [Fact]
    public void Each_change_is_one_event()
    {
        var lane = Lane(2, null);
        foreach (var target in new[] { 2, 3, 35, 1.5 })
        {
            Enter(lane, target).Run(1);
        }

        Assert.Equal(["The target has changed from 2 to 3 mg N/L.", "The target has changed from 3 to 1.5 mg N/L."], lane.Notes);
    }

    private static GuardedLane Lane(double? stated, double? max) =>
        new(options => (options.Target, options.Inputs[Role.Target]) = (stated, new InputOptions { Max = max }));

    private static GuardedLane Enter(GuardedLane lane, double target)
    {
        lane.Spoil = readings => readings[Role.Target] = new Reading(target);
        return lane;
    }
}
