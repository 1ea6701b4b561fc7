using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Control.Tests.Guard;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Loops;

public class OutOfServiceTests
{
    [Theory]
    [InlineData(LoopMode.Active)]
    [InlineData(LoopMode.Shadow)]
    public void A_drained_lane_learns_nothing_raises_nothing_and_returns_as_it_left(LoopMode mode)
    {
        var lane = Lane(mode).Run(96);
        var (learned, proposed) = (Law(lane), lane.Loop.Result.Feedforward);
        lane.Spoil = Drained;

        lane.Run(30 * 24, () => Assert.Equal(
            (LoopState.OutOfService, LoopStatus.FunctionCheck, double.NaN), (lane.Loop.State, lane.Loop.Status, lane.Loop.Outputs[0].Setpoint)));
        Assert.Equal(learned, Law(lane));

        lane.Spoil = null;
        Assert.Equal(proposed, lane.Run(24).Loop.Result.Feedforward, 0.02);
        Assert.Empty(lane.Changes);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void The_heartbeat_stops_only_while_the_PLC_still_gives_the_permit(bool permit, bool beats)
    {
        var loop = Lane(LoopMode.Active).Run(3).Loop;
        Drained(loop.Readings);
        loop.Readings.Permit = Reading.Of(permit);

        loop.Step(loop.Options.SamplePeriod);

        Assert.False(loop.WritesSetpoint);
        Assert.Equal(beats, loop.Confirm(setpointsAccepted: true));
    }

    [Fact]
    public void The_laws_clock_leaves_out_whole_days()
    {
        var options = ScriptedLoopType.Options();
        options.Handshake.InService = "tag";
        var bench = new Bench(options);
        var seen = (Clock: TimeSpan.Zero, Elapsed: TimeSpan.Zero);
        bench.Type.Script = (input, output) => (seen, output.Setpoints[0]) = ((input.Clock, input.Elapsed), 50);

        bench.Run(10);
        bench.Run((3 * 1440) + 60, readings => readings.InService = Reading.Of(false));
        bench.Run(1, readings => readings.InService = Reading.Of(true));

        Assert.Equal((TimeSpan.FromMinutes(71), TimeSpan.FromMinutes(61)), seen);
    }

    [Fact]
    public void Water_that_flows_meanwhile_is_told()
    {
        var lane = Lane(LoopMode.Active).Run(48);
        lane.Spoil = readings => readings.InService = Reading.Of(false);

        Assert.Equal(["flow-out-of-service"], lane.Run(1).Alarms);
    }

    [Fact]
    public void An_unusable_tag_hands_the_loop_back()
    {
        var lane = Lane(LoopMode.Active).Run(3);
        lane.Spoil = readings => readings.InService = Reading.Bad;

        Assert.Equal(LoopState.FallenBack, lane.Run(1).Loop.State);
        Assert.Contains("InService", lane.Loop.Reason);
    }

    private static GuardedLane Lane(LoopMode mode) => new(options => (options.Mode, options.Handshake.InService) = (mode, "tag"));

    private static void Drained(LoopReadings readings)
    {
        readings.InService = Reading.Of(false);
        readings[Role.WaterFlow] = new Reading(0);
        readings[Role.AmmoniumOut] = Reading.Bad;
        readings.Applied[0] = new Reading(0);
    }

    private static string Law(GuardedLane lane) => StateArchive.Save(lane.Loop)["control"].ToJsonString();
}
