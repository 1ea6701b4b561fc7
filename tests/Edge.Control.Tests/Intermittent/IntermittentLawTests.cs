using Edge.Control.Intermittent;
using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Simulator.Plc;

namespace Edge.Control.Tests.Intermittent;

public class IntermittentLawTests
{
    private const int Day = 1440;

    [Fact]
    public void The_air_starts_above_OnAbove_and_stops_below_OffBelow()
    {
        var rig = new TurnsRig();
        rig.Run();
        Assert.Equal((2 * Math.Exp(0.35)) - 0.05, rig.Estimate("OnAbove"), 6);
        Assert.Equal((2 * Math.Exp(-0.35)) - 0.05, rig.Estimate("OffBelow"), 6);

        rig.RunUntilSwitch();
        Assert.Equal(PhaseReason.AmmoniumHigh, rig.Reason);
        Assert.InRange(rig.Loop.Inputs[0].Value - rig.Estimate("OnAbove"), 0, 0.03);
        rig.RunUntilSwitch();
        Assert.Equal(PhaseReason.AmmoniumLow, rig.Reason);
        Assert.InRange(rig.Estimate("OffBelow") - rig.Loop.Inputs[0].Value, 0, 0.03);
    }

    [Theory]
    [InlineData(3.5, 240, 20)]
    [InlineData(0.3, 15, 120)]
    public void The_times_win(double ammonium, int run, int rest)
    {
        var rig = new TurnsRig(TurnsRig.Options() with { Unguarded = true });
        rig.Show(ammonium);
        rig.RunUntilSwitch();

        Assert.Equal((run, rest), (1 + rig.RunUntilSwitch(), 1 + rig.RunUntilSwitch()));
    }

    [Fact]
    public void A_takeover_goes_on_from_the_phase_and_its_age()
    {
        var rig = new TurnsRig { Permit = false };
        rig.Show(0.3);
        rig.RunUntilSwitch();
        rig.Run(5);
        rig.Permit = true;
        rig.Run();

        Assert.Equal(6, rig.Estimate("PhaseMinutes"));
        Assert.Equal(2 - 0.2, rig.Setpoint, 9);
        Assert.Equal(PhaseReason.LeastTime, rig.Reason);

        // It did not see where in its first minute the run began, so it waits that minute longer.
        Assert.Equal(16 - 7, rig.RunUntilSwitch());
    }

    [Fact]
    public void When_the_PLC_overrules_a_start_Applied_is_the_truth()
    {
        var rig = new TurnsRig { Plc = new Turns { LeastRest = TimeSpan.FromMinutes(45) } };
        rig.Show(3.5);
        rig.Run(40);
        Assert.Equal((0, LoopStatus.OutOfSpecification), (rig.Estimate("AirOn"), rig.Loop.Status));
        Assert.Contains("not-followed", rig.Alarms);

        rig.RunUntilSwitch();
        rig.Run(3);
        Assert.Equal((3, LoopStatus.Normal), (rig.Estimate("PhaseMinutes"), rig.Loop.Status));
    }

    [Theory]
    [InlineData(1.4, true)]
    [InlineData(4, false)]
    public void A_blower_that_cannot_turn_down_stops_under_the_upper_threshold(double oxygen, bool runsOn)
    {
        var rig = new TurnsRig(TurnsRig.Options(Role.Oxygen));
        rig.Spoil = readings => readings[Role.Oxygen] = new Reading(rig.IsOn ? oxygen : 0);
        rig.RunUntilSwitch();
        rig.Run(15);

        Assert.Equal((runsOn ? PhaseReason.Between : PhaseReason.SurplusOxygen, runsOn), (rig.Reason, rig.IsOn));
    }

    [Fact]
    public void A_DO_and_a_nitrate_at_zero_and_a_pump_that_starts_and_stops_are_no_fault()
    {
        var rig = new TurnsRig(TurnsRig.Options(Role.Oxygen, Role.NitrateOut, Role.WaterFlow));
        rig.Spoil = readings =>
        {
            var minute = rig.Minutes.Count;
            readings[Role.Oxygen] = new Reading(rig.IsOn && minute > Day ? 3 + (0.01 * (minute % 2)) : 0);
            readings[Role.NitrateOut] = new Reading(0);
            readings[Role.WaterFlow] = new Reading(minute % 30 < 20 ? 0 : 500 + (minute % 2));
        };
        for (var minute = 0; minute < 2 * Day; minute++)
        {
            rig.Run();
            Assert.Equal(LoopStatus.Normal, rig.Loop.Status);
        }

        Assert.Empty(rig.Alarms);
    }

    [Fact]
    public void Without_ammonium_it_plays_the_learned_day_for_a_week_and_then_hands_back()
    {
        var rig = new TurnsRig();
        rig.Run(4 * Day);
        var (share, starts) = (ShareOfLastDay(), rig.Estimate("StartsPerDay"));
        Assert.InRange(starts - rig.Minutes.TakeLast(Day).Zip(rig.Minutes.TakeLast(Day - 1)).Count(IsStart), -1, 1);

        rig.Probe = _ => double.NaN;
        rig.Run(7 * Day);
        Assert.Equal((LoopStatus.OutOfSpecification, true), (rig.Loop.Status, rig.Loop.WritesSetpoint));
        Assert.InRange(ShareOfLastDay() / share, 1.1, 1.22);
        Assert.True(double.IsNaN(rig.Estimate("OnAbove")));

        rig.Run();
        Assert.Equal(LoopState.FallenBack, rig.Loop.State);

        double ShareOfLastDay() => rig.Minutes.TakeLast(Day).Average(minute => minute.Applied > 0 ? 1 : 0);

        static bool IsStart(((double Applied, bool) Before, (double Applied, bool) After) step) => step.Before.Applied == 0 && step.After.Applied > 0;
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_thresholds_stay_where_they_are_on_hold_and_without_the_permit(bool hold)
    {
        var rig = new TurnsRig();
        rig.Run();
        var before = rig.Estimate("OnAbove");
        rig.Show(3.5);
        (rig.Permit, rig.Loop.Readings.Hold) = (hold, Reading.Of(hold));
        rig.Run(180);
        (rig.Permit, rig.Loop.Readings.Hold) = (false, Reading.Of(false));
        rig.Run();

        Assert.Equal(before, rig.Estimate("OnAbove"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_Boolean_Applied_is_followed_under_either_kind_of_output(bool switches)
    {
        var options = TurnsRig.Options();
        options.Output = switches ? new OutputOptions() : options.Output! with { Min = 1.6 };
        var rig = new TurnsRig(options) { TellsOnlyThePhase = true };
        rig.Run(Day);

        Assert.Empty(rig.Alarms);
        Assert.InRange(rig.Estimate("StartsPerDay"), 8, 20);
        Assert.All(rig.Minutes.Where(minute => minute.Applied > 0), minute => Assert.InRange(minute.Applied, switches ? 1 : 1.6, switches ? 1 : 2.5));
    }

    [Fact]
    public void A_restart_changes_nothing_that_follows()
    {
        TurnsRig plain = new(), restarted = new();
        for (var hour = 0; hour < 60; hour++)
        {
            plain.Run(61);
            plain.Loop.Release();
            restarted.Run(61);
            restarted.Restart(minutes: 0);
        }

        plain.Run();
        restarted.Run();
        Assert.Equal(plain.Minutes, restarted.Minutes);
        Assert.Equal(plain.Loop.Result.Estimates, restarted.Loop.Result.Estimates);
    }

    [Fact]
    public void A_dead_probe_is_doubted_within_half_a_day_and_believed_again_once_it_is_mended()
    {
        var rig = new TurnsRig { Permit = false };
        rig.Run(Day);
        rig.Permit = true;
        rig.Run(2 * Day);
        rig.Show(0.02);
        rig.Run(Day / 2);
        Assert.Contains("suspect-ammoniumout", rig.Alarms);

        rig.Run(Day);
        Assert.InRange(rig.Minutes.TakeLast(Day).Average(minute => minute.Applied), 2 * 70 / 120.0, 1.5);

        rig.Probe = ammonium => ammonium;
        rig.Run(3 * Day / 2);
        Assert.Equal(LoopStatus.Normal, rig.Loop.Status);
    }

    [Theory]
    [InlineData(1, 30, 30, "Tuning:MaxOn is 00:30:00, which is not above MinOn")]
    [InlineData(20, 15, 240, "Tuning:MinOn is 00:15:00, which is under the SamplePeriod")]
    [InlineData(10, 15, 20, "Tuning:MaxOn is 00:20:00, which is less than a SamplePeriod")]
    public void Times_that_contradict_each_other_or_the_sample_period_are_refused(int period, int least, int most, string said)
    {
        var tuning = new IntermittentTuning { MinOn = TimeSpan.FromMinutes(least), MaxOn = TimeSpan.FromMinutes(most) };
        var options = TurnsRig.Options() with { SamplePeriod = TimeSpan.FromMinutes(period), Tuning = tuning };

        Assert.StartsWith(said, Assert.Throws<LawDesignException>(() => new ControlLoop("ditch", options)).Message);
    }

    [Theory]
    [InlineData(0, 2.5, null, "Output:Min is 0 or missing")]
    [InlineData(0.8, null, null, "Output:Max is missing")]
    [InlineData(0, null, 0.2, "Output:MaxChangePerMinute has no meaning")]
    public void An_output_that_is_neither_a_setpoint_nor_a_switch_is_refused(double min, double? max, double? rate, string said)
    {
        var options = TurnsRig.Options() with { Output = new OutputOptions { Min = min, Max = max, MaxChangePerMinute = rate } };

        Assert.StartsWith(said, Assert.Throws<LawDesignException>(() => new ControlLoop("ditch", options)).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_Aeration_loop_names_this_type_only_where_the_air_goes_on_and_off(bool inTurns)
    {
        var rig = new TurnsRig(TurnsRig.Options() with { Type = "Aeration", Mode = LoopMode.Shadow });
        rig.Spoil = inTurns ? null : readings => readings.Applied[0] = new Reading(rig.Minutes.Count % Day < 120 ? 0 : 2);
        rig.Run(inTurns ? Day / 2 : 5 * Day);

        Assert.Equal(inTurns, rig.Alarms.Contains("aerated-in-turns"));
    }
}
