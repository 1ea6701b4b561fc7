using Edge.Control.Supervision;

namespace Edge.Host.Tests.PlantFaults;

/// <summary>Each fault lasts from minute 400 to 430, when Edge's setpoints are far from the PLC's own.</summary>
public class PlcFaultTests
{
    private const string Window = ",at=400m,for=30m";

    [Fact]
    public async Task With_no_fault_the_PLC_applies_each_setpoint_of_Edge_from_the_first_cycle()
    {
        var run = await ClosedLoopRun.Healthy;

        Assert.Empty(run.Alarms);
        Assert.All(run.Loops, loop =>
        {
            Assert.Equal(("0 Controlling", "0 Normal"), (loop.States, loop.Statuses));
            Assert.Equal(loop.Setpoint[..^1].Select(value => (float)value), loop.Applied[1..].Select(value => (float)value));
            loop.AssertEdgeKeptControl();
        });
        Assert.All(run.Nitrite[180..], nitrite => Assert.Equal(0.8, nitrite, 0.2));
    }

    [Fact]
    public async Task When_the_link_is_cut_the_watchdog_trips_after_three_periods_and_one_alarm_is_raised()
    {
        var run = await ClosedLoopRun.WithAsync("cut-link" + Window);

        Assert.Equal(["link-lost:main"], run.Alarms);
        Assert.Empty(run.Standing);
        Assert.All(run.Loops, loop => AssertPlcControlled(loop, "FallenBack", from: 403));
    }

    [Fact]
    public async Task When_all_writes_are_refused_the_PLC_takes_over_until_they_are_accepted_again()
    {
        var run = await ClosedLoopRun.WithAsync("refuse-writes" + Window);

        Assert.Contains("write-refused:main", run.Alarms);
        Assert.Empty(run.Standing);
        Assert.All(run.Loops, loop => AssertPlcControlled(loop, "FallenBack", from: 403));
    }

    [Theory]
    [InlineData("Aeration", "Tank3.Remote", "Denitrifier", "setpoint-refused")]
    [InlineData("Denitrifier", "Remote", "Aeration", "setpoint-refused")]
    [InlineData("Denitrifier", "Heartbeat", "Aeration", "heartbeat-refused")]
    public async Task One_refused_tag_hands_its_own_loop_to_the_PLC_and_no_other(string unit, string tag, string otherUnit, string alarm)
    {
        var run = await ClosedLoopRun.WithAsync($"refuse-writes:{unit}.{tag}{Window}");

        Assert.Contains(alarm, run.Alarms);
        Assert.Equal("0 Normal, 400 Failure, 430 Normal", run.Of(unit).Statuses);
        AssertPlcControlled(run.Of(unit), "FallenBack", from: 403);
        run.Of(otherUnit).AssertEdgeKeptControl();
    }

    [Fact]
    public async Task Without_the_permit_Edge_tracks_the_PLC_and_raises_no_alarm()
    {
        var run = await ClosedLoopRun.WithAsync("withdraw-permit" + Window);

        Assert.Empty(run.Alarms);
        Assert.All(run.Loops, loop => Assert.Equal("0 Normal", loop.Statuses));
        Assert.All(run.Loops, loop => AssertPlcControlled(loop, "Tracking", from: 400));
    }

    [Theory]
    [InlineData("stop", 402, "plc-stopped:main")]
    [InlineData("restart", 400, "link-lost:main")]
    public async Task After_a_stop_or_a_restart_Edge_goes_on_from_the_setpoint_that_the_PLC_held(string fault, int noticed, string alarm)
    {
        var run = await ClosedLoopRun.WithAsync(fault + Window);

        Assert.Equal([alarm], run.Alarms);
        Assert.Empty(run.Standing);
        Assert.All(run.Loops, loop =>
        {
            Assert.Equal($"0 Controlling, {noticed} FallenBack, 430 Controlling", loop.States);
            Assert.Single(loop.Applied[400..431].Distinct());
            loop.AssertPlcStoodIn(430, 431);
        });
    }

    // The PLC must move the setpoint by more than Edge may in one cycle, or resuming from a stale value would pass unseen.
    private static void AssertPlcControlled(LoopTrace loop, string state, int from)
    {
        Assert.Equal($"0 Controlling, 400 {state}, 430 Controlling", loop.States);
        Assert.True(Math.Abs(loop.Applied[430] - loop.Applied[400]) > loop.Rate);
        Assert.Equal(loop.Applied[from - 1], loop.Applied[from], state == nameof(LoopState.Tracking) ? loop.Rate : loop.Ramp + 1e-4);
        loop.AssertPlcStoodIn(from, 431);
    }
}
