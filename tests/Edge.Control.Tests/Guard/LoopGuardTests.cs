using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Guard;

public class LoopGuardTests
{
    private const int Day = 24;

    [Fact]
    public void A_healthy_lane_is_controlled_as_if_there_were_no_guard()
    {
        var lane = new GuardedLane().Run(10 * Day);

        Assert.Empty(lane.Changes);
        Assert.InRange(lane.Oxygen, 0.6, 1.6);
        Assert.Equal(Limit.None, lane.Loop.Outputs[0].Limit);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(5, 0, 0)]
    [InlineData(5, 0, 0.9)]
    [InlineData(5, 0, 2)]
    [InlineData(5, 0.25, 0)]
    public void A_probe_that_lies_is_doubted_until_it_is_mended(int day, double gain, double level)
    {
        var lane = new GuardedLane().Run(day * Day);
        lane.Probe = truth => level + (gain * truth);

        lane.Run(26).Run(10 * Day, () =>
        {
            Assert.Equal(["suspect-ammoniumout"], lane.Alarms);
            Assert.Equal((LoopStatus.OutOfSpecification, Quality.Suspect), (lane.Loop.Status, lane.Outlet.Quality));
            Assert.InRange(lane.Ammonium, 0, 4);
        });
        lane.Probe = truth => truth;

        Assert.Empty(lane.Run(3 * Day).Alarms);
        Assert.Equal(["suspect-ammoniumout"], lane.Raised);
    }

    [Fact]
    public void The_safe_side_is_the_PLCs_own_level_and_not_what_Applied_shows_after_a_short_stop()
    {
        var lane = new GuardedLane().Run(5 * Day);
        lane.Loop.Release();
        lane.Probe = _ => 0;

        lane.Run(Day);

        Assert.Equal((GuardedLane.PlcOxygen, Limit.Guard), (lane.Oxygen, lane.Loop.Outputs[0].Limit));
    }

    [Fact]
    public void What_the_fault_taught_is_taken_back_and_nothing_is_learned_meanwhile()
    {
        var lane = new GuardedLane().Run(4 * Day);
        var before = new List<string>();
        lane.Run(2 * Day, () => before.Add(Integral(lane)));
        lane.Probe = _ => 1.4;

        lane.Run(8);
        Assert.DoesNotContain(Integral(lane), before);

        var takenBack = Integral(lane.Run(Day));
        Assert.Contains(takenBack, before);
        Assert.Equal(takenBack, Integral(lane.Run(5 * Day)));
    }

    [Theory]
    [InlineData(0.1, false)]
    [InlineData(0.45, true)]
    [InlineData(1.5, true)]
    public void Only_a_grab_sample_that_agrees_ends_a_suspicion(double result, bool stands)
    {
        var lane = Doubted();

        lane.Tell(LabAction.Result, result).Run(1);

        Assert.Equal(stands, lane.Alarms.Contains("suspect-ammoniumout"));
    }

    [Fact]
    public void A_recalibration_ends_it_at_once_and_a_probe_that_is_still_dead_is_found_again()
    {
        var lane = Doubted();

        Assert.Empty(lane.Tell(LabAction.Recalibrated).Run(0.5).Alarms);
        Assert.Equal(["suspect-ammoniumout"], lane.Run(Day + 2).Alarms);
    }

    [Fact]
    public void An_inlet_probe_that_reads_nothing_is_named_and_the_outlet_probe_is_not()
    {
        var lane = new GuardedLane(options => options.Inputs[Role.AmmoniumIn].StuckAfter = TimeSpan.Zero).Run(5 * Day);
        lane.Spoil = readings => readings[Role.AmmoniumIn] = new Reading(0.2);

        Assert.Equal(["suspect-ammoniumin"], lane.Run(6).Run(5 * Day).Alarms);
        Assert.Equal(GuardedLane.PlcOxygen, lane.Oxygen);
    }

    [Fact]
    public void Without_flow_nothing_is_learned_and_the_lane_returns_on_the_safe_side()
    {
        var lane = new GuardedLane().Run(5 * Day);
        lane.Spoil = readings => readings[Role.WaterFlow] = new Reading(0);
        var learned = Integral(lane.Run(2));

        Assert.Equal(["suspect-waterflow"], lane.Run(20 * Day).Alarms);
        Assert.Equal(learned, Integral(lane));

        lane.Spoil = null;
        Assert.Equal(GuardedLane.PlcOxygen, lane.Run(20).Oxygen);
        Assert.Empty(lane.Alarms);
        Assert.InRange(lane.Run(Day).Oxygen, 0.6, 1.6);
    }

    [Fact]
    public void A_pump_that_rests_every_night_raises_nothing()
    {
        var lane = new GuardedLane();
        lane.Spoil = readings => readings[Role.WaterFlow] = lane.Loop.Time.Hour is >= 14 and < 20 ? new Reading(0) : readings[Role.WaterFlow];

        Assert.Empty(lane.Run(8 * Day).Changes);
    }

    [Theory]
    [InlineData(50, null)]
    [InlineData(8, null)]
    [InlineData(8.2, 8.0)]
    public void A_high_outlet_gets_the_most_air_also_where_the_probe_tops_out(double top, double? max)
    {
        var lane = new GuardedLane(options => options.Inputs[Role.AmmoniumOut].Max = max) { ProbeTop = top }.Run(5 * Day);
        lane.Difficulty = 30;

        lane.Run(12).Run(6 * Day, () =>
        {
            Assert.Equal((3, LoopStatus.OutOfSpecification), (lane.Oxygen, lane.Loop.Status));
            Assert.Contains("outlet-high", lane.Alarms);
        });
        Assert.DoesNotContain(lane.Changes, change => !change.Raised);

        lane.Difficulty = 1;
        Assert.Empty(lane.Run(3 * Day).Alarms);
    }

    [Fact]
    public void A_probe_that_sticks_within_its_range_still_hands_the_loop_back()
    {
        var lane = new GuardedLane().Run(5 * Day);
        lane.Spoil = readings => readings[Role.AmmoniumOut] = new Reading(2.5);

        Assert.Equal(LoopState.FallenBack, lane.Run(3).Loop.State);
    }

    [Fact]
    public void A_shadow_tells_of_a_high_outlet_too()
    {
        var lane = new GuardedLane(options => options.Mode = LoopMode.Shadow) { Difficulty = 8 };

        Assert.Contains("outlet-high", lane.Run(2 * Day).Alarms);
        Assert.Equal(LoopStatus.OutOfSpecification, lane.Loop.Status);
    }

    [Fact]
    public void A_loop_that_is_restored_every_few_hours_goes_on_bit_for_bit()
    {
        GuardedLane[] lanes = [new(), new()];
        for (var hour = 0; hour < 12 * Day; hour += 7)
        {
            foreach (var lane in lanes)
            {
                lane.Probe = hour is > 4 * Day and < 8 * Day ? truth => truth / 4 : truth => truth;
                lane.Run(7);
            }

            lanes[1].Restart();
            Assert.Equal(StateArchive.Save(lanes[0].Loop).ToJsonString(), StateArchive.Save(lanes[1].Loop).ToJsonString());
        }

        Assert.Equal([true, false], lanes[1].Changes.Select(change => change.Raised));
    }

    private static GuardedLane Doubted()
    {
        var lane = new GuardedLane().Run(5 * Day);
        lane.Probe = _ => 0;
        Assert.Equal(["suspect-ammoniumout"], lane.Run(2 * Day).Alarms);
        return lane;
    }

    private static string Integral(GuardedLane lane) => StateArchive.Save(lane.Loop)["control"]["law"]["cascade"]["pi"].ToJsonString();
}
