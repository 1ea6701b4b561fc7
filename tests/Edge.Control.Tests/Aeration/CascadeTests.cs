using Edge.Control.Aeration;
using Edge.Control.Laws;
using Edge.Control.Signals;

namespace Edge.Control.Tests.Aeration;

public class CascadeTests
{
    private static readonly OutputRange[] TwoZones = [new("", 0.5, 3.5), new("Front", 0, 3)];

    [Fact]
    public void With_the_ammonium_probe_alone_it_brings_the_ammonium_near_its_target()
    {
        var lane = new Lane(inputs: [Role.AmmoniumOut]) { Swing = 0, Difficulty = 1.5 }.Run(24 * 8);
        Assert.InRange(lane.Ammonium, 2, 2.25);
        Assert.Equal(double.NaN, lane["Load"]);
    }

    [Fact]
    public void Neither_the_size_of_the_plant_nor_the_sample_period_changes_the_setpoint()
    {
        var setpoint = new Lane().Run(30).Setpoint;
        Assert.Equal(setpoint, new Lane { MeanFlow = 3 }.Run(30).Setpoint, 1e-9);
        Assert.Equal(setpoint, new Lane(seconds: 1).Run(30).Setpoint, 0.01);
        Assert.Equal(setpoint, new Lane(seconds: 900).Run(30).Setpoint, 0.03);
    }

    [Fact]
    public void Configured_means_give_feedforward_from_the_first_sample_and_each_zone_has_its_own()
    {
        // 800 m³/h at 30 mg N/L is 576 kg N/d.
        var tuning = new AerationTuning { MeanLoad = 384, MeanFlow = 400, FlowGain = 0.2, Kp = 0, Ki = 0, Zones = { ["front"] = new() { Bias = -0.5, LoadGain = 2 } } };
        var lane = new Lane(tuning, outputs: TwoZones) { Swing = 0 }.Run(0.01);
        Assert.Equal(1.5 + (1.5 * 0.5) + 0.2, lane.Output.Setpoints[0], 1e-9);
        Assert.Equal(-0.5 + (2 * 0.5) + 0.2, lane.Output.Setpoints[1], 1e-9);
    }

    [Fact]
    public void Tuning_for_a_zone_that_does_not_exist_is_refused() =>
        Assert.StartsWith("Tuning:Zones:Back names no zone", Assert.Throws<LawDesignException>(() => new Lane(new() { Zones = { ["Back"] = new() } }, outputs: TwoZones)).Message);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_zone_goes_on_from_what_the_PLC_applied(bool withModel)
    {
        var lane = new Lane(outputs: TwoZones, model: withModel ? Lane.ModelText : null);
        (lane.Input.Authority, lane.Input.Applied[0], lane.Input.Applied[1]) = (Authority.Tracking, 2.6, 2.2);
        Assert.Equal([2.6, 2.2], lane.Run(5).Output.Setpoints.Select(setpoint => Math.Round(setpoint, 9)));
        lane.Input.Authority = Authority.Controlling;
        Assert.Equal([2.6, 2.2], lane.Run(0.01).Output.Setpoints, (a, b) => Math.Abs(a - b) < 0.03);
    }

    [Fact]
    public void Days_at_the_upper_limit_wind_nothing_up()
    {
        var lane = new Lane { Swing = 0, Difficulty = 8 }.Run(24 * 5);
        Assert.Equal(3.5, lane.Input.Applied[0]);
        lane.Difficulty = 1;
        Assert.InRange(lane.Run(6).Setpoint, 0.5, 2.8);
    }

    [Fact]
    public void In_shadow_it_proposes_what_would_remove_the_error_and_does_not_run_to_a_limit()
    {
        var lane = new Lane { Swing = 0, Difficulty = 1.8 };
        lane.Input.Authority = Authority.Shadow;
        Assert.InRange(lane.Run(24 * 10).Setpoint, 2.2, 2.7);
    }

    [Theory]
    [InlineData("hold")]
    [InlineData("lost probe")]
    public void Feedback_freezes_while_feedforward_goes_on(string cause)
    {
        var lane = new Lane().Run(20);
        var (feedforward, feedback) = (lane.Output.Feedforward, lane.Output.Feedback);
        (lane.Input.Hold, lane.ProbeLost, lane.Difficulty) = (cause == "hold", cause != "hold", 3);
        Assert.Equal(feedback, lane.Run(3).Output.Feedback, 1e-12);
        Assert.InRange(lane.Output.Feedforward - feedforward, 0.1, 1);
    }

    [Fact]
    public void It_does_not_integrate_while_the_PLC_ignores_it()
    {
        var lane = new Lane { Swing = 0, Difficulty = 2 };
        lane.Input.Followed = false;
        Assert.Equal(1.5 + (0.25 * (3 - 2)), lane.Run(48).Setpoint, 1e-6);
    }

    [Fact]
    public void Failed_blowers_raise_an_alarm_and_wind_nothing_up()
    {
        var lane = new Lane(inputs: [Role.AmmoniumOut, Role.Oxygen]) { Swing = 0 };
        lane.Run(48, () => Assert.Empty(lane.Output.Conditions));
        double Integral() => lane.Output.Feedback - (0.25 * (lane.Ammonium - 2));
        var before = Integral();
        lane.Blowers = 0.3;
        Assert.Equal("oxygen-below-setpoint", Assert.Single(lane.Run(24).Output.Conditions).Code);
        Assert.InRange(lane.Setpoint, 1.8, 3);
        Assert.Equal(before, Integral(), 0.01);
        lane.Blowers = 1;
        Assert.Empty(lane.Run(0.1).Output.Conditions);
    }

    [Fact]
    public void The_dither_is_bounded_and_takes_no_air_away_while_the_ammonium_is_high()
    {
        var lane = new Lane(new() { Dither = 0.3 });
        var seen = new List<double>();
        lane.Run(24 * 6, () => seen.Add(lane["Dither"]));
        Assert.InRange(seen.Min(), -0.3, -0.2);
        Assert.InRange(seen.Max(), 0.2, 0.3);
        lane.Difficulty = 10;
        lane.Run(4).Run(48, () => Assert.InRange(lane["Dither"], 0, 0.3));
    }
}
