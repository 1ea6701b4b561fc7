using System.Text.Json.Nodes;
using Edge.Control.Aeration;
using Edge.Control.Aeration.Planning;
using Edge.Control.Laws;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Aeration.Planning;

/// <summary>The toy lane obeys none of the model's equations.</summary>
public class PlannedLaneTests
{
    public static AerationTuning Tuning() => new() { Tanks = [new() { Volume = 2000 }, new() { Volume = 4000, Zone = "Output" }], ReturnFlow = 800, RecycleFlow = 1200 };

    [Theory]
    [InlineData(300, 1)]
    [InlineData(3600, 1)]
    [InlineData(300, 1.6)]
    public void Feedback_holds_the_target_on_a_lane_that_is_not_like_the_model(double seconds, double difficulty)
    {
        var lane = new Lane(Tuning(), seconds) { Difficulty = difficulty }.Run(24 * 45);
        Assert.Equal(1, lane["Planning"]);
        Assert.Equal(2, lane["MonthMean"], 0.2);
    }

    [Fact]
    public void The_cascade_controls_until_the_model_predicts_and_again_when_it_stops_with_no_bump()
    {
        var (lane, random, handovers) = (new Lane(Tuning()).Run(12), new Random(1), new List<double>());
        var (planning, setpoint) = (lane["Planning"], lane.Setpoint);
        void Watch()
        {
            handovers.AddRange(lane["Planning"] != planning ? [Math.Abs(lane.Setpoint - setpoint)] : []);
            (planning, setpoint) = (lane["Planning"], lane.Setpoint);
        }

        Assert.Equal(0, planning);
        Assert.Equal(1, lane.Run(72, Watch)["Planning"]);
        lane.Run(30, () =>
        {
            Watch();
            lane.ProbeError = lane.Input.Clock.Minutes == 0 ? 12 * random.NextDouble() : lane.ProbeError;
        });
        Assert.Equal(0, planning);
        Assert.Contains(PlanAlarms.ModelDropped, lane.Output.Conditions);

        lane.ProbeError = 0;
        Assert.Equal(1, lane.Run(24 * 6, Watch)["Planning"]);
        Assert.DoesNotContain(PlanAlarms.ModelDropped, lane.Output.Conditions);
        Assert.Equal(3, handovers.Count);
        Assert.All(handovers, bump => Assert.InRange(bump, 0, 0.05));
    }

    [Fact]
    public void With_volumes_that_cannot_be_right_the_cascade_holds_the_target_and_says_why()
    {
        var lane = new Lane(Tuning(), 300) { MeanFlow = 19_200, Difficulty = 1.8 }.Run(24 * 40);
        Assert.Equal(0, lane["Planning"]);
        Assert.Contains(PlanAlarms.ImplausibleFlow, lane.Output.Conditions);
        Assert.Equal(2, lane["DayMean"], 0.05);
    }

    [Fact]
    public void The_parts_of_a_planned_setpoint_add_up_whoever_controls_and_the_first_is_where_the_plans_curve_starts()
    {
        var (tuning, random, planned) = (Tuning(), new Random(1), 0);
        tuning.Dither = 0.25;
        var lane = new Lane(tuning, 300);
        lane.Run(96, () =>
        {
            var parts = new AerationLoopType().FurtherParts.Select(part => lane.Output[part]).Concat([lane.Output.Feedforward, lane.Output.Feedback]);
            Assert.Equal(lane.Setpoint, parts.Where(double.IsFinite).Sum(), 1e-9);
            if (lane["Planning"] == 1)
            {
                planned++;
                Assert.Equal((lane.Law.Curves()[0].Lines[0].Y[0], double.NaN), (lane.Output[SetpointPart.Plan], lane.Output.Feedforward));
            }

            if (random.Next(30) == 0)
            {
                (lane.Input.Authority, lane.Input.Applied[0]) = (random.GetItems(Enum.GetValues<Authority>(), 1)[0], 1 + (2 * random.NextDouble()));
            }
        });
        Assert.InRange(planned, 300, 1100);
    }

    [Fact]
    public void A_takeover_starts_from_what_the_PLC_applies_and_returns_to_the_plan()
    {
        var lane = new Lane(Tuning(), outputs: [new("", 0.5, 3.5), new("Recycle", 400, 4000)]).Run(72);
        (lane.Input.Authority, lane.Input.Applied[0], lane.Input.Applied[1]) = (Authority.Tracking, 3.4, 3900);
        lane.Run(0.01);
        Assert.Equal(3.4, lane.Setpoint, 1e-9);
        Assert.Equal(3900, lane.Output.Setpoints[1], 1e-6);

        lane.Input.Authority = Authority.Controlling;
        Assert.InRange(lane.Run(0.01).Setpoint, 2.8, 3.4);
        Assert.Equal(lane.Law.Curves()[0].Lines[0].Y[0], lane.Run(1).Setpoint, 0.2);
    }

    [Fact]
    public void In_shadow_the_price_does_not_wind_up_on_an_error_that_is_not_its_own()
    {
        var lane = new Lane(Tuning(), 300);
        (lane.Input.Authority, lane.Input.Applied[0]) = (Authority.Shadow, 1);
        lane.Run(24 * 40);
        Assert.InRange(lane["DayMean"], 2.9, 3.3);
        Assert.InRange(lane["AmmoniumPrice"], 2, 250);
    }

    [Fact]
    public void The_plants_own_turns_in_a_trial_move_neither_the_mean_nor_the_price_but_teach_the_model()
    {
        var lane = new Lane(Tuning(), 300).Run(72);
        var (mean, price, capacity) = (lane["MonthMean"], lane["AmmoniumPrice"], lane["Capacity"]);
        (lane.Input.OwnTurn, lane.Input.Authority, lane.Input.Applied[0]) = (false, Authority.Tracking, 1);
        lane.Run(24);
        Assert.Equal(mean, lane["MonthMean"], 1e-9);
        Assert.Equal(price, lane["AmmoniumPrice"], 1e-9);
        Assert.NotEqual(capacity, lane["Capacity"]);
    }

    [Fact]
    public void A_target_out_of_reach_gets_the_highest_DO_and_an_alarm()
    {
        var lane = new Lane(Tuning(), 300) { Difficulty = 5 }.Run(24 * 16);
        Assert.Contains(PlanAlarms.TargetUnreachable, lane.Output.Conditions);
        Assert.Equal(3.5, lane.Setpoint, 0.05);

        lane.Difficulty = 1;
        Assert.DoesNotContain(PlanAlarms.TargetUnreachable, lane.Run(24 * 6).Output.Conditions);
    }

    [Fact]
    public void A_restored_plan_goes_on_bit_for_bit_through_a_stop()
    {
        static Lane Started()
        {
            var tuning = Tuning();
            (tuning.Tanks[0].Zone, tuning.DailyLimit, tuning.PeakLimit) = ("Swing", 3, 4);
            return new Lane(tuning, 300, outputs: [new("", 0.5, 3.5), new("Swing", 0, 0.5), new("Recycle", 400, 4000)]).Run(100.1);
        }

        var (kept, restored) = (Started(), Started());
        restored.Law = restored.NewLaw();
        StateArchive.Restore(restored.Law, JsonNode.Parse(StateArchive.Save(kept.Law).ToJsonString()).AsObject());
        foreach (var lane in new[] { kept, restored })
        {
            lane.Run(1).Input.Clock += TimeSpan.FromDays(3);
            lane.Input.Elapsed = TimeSpan.FromDays(3);
            lane.Run(0.01).Input.Elapsed = TimeSpan.FromMinutes(5);
            lane.Run(30);
        }

        Assert.Equal(1, kept["Planning"]);
        Assert.Equal(kept.Output.Setpoints, restored.Output.Setpoints);
        Assert.Equal(kept.Output.Estimates, restored.Output.Estimates);
    }

    [Fact]
    public void Planning_allocates_nothing()
    {
        var lane = new Lane(Tuning()).Run(60);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var minute = 0; minute < 60; minute++)
        {
            lane.Input.Clock += TimeSpan.FromMinutes(1);
            lane.Law.Step(lane.Input, lane.Output);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
