using Edge.Control.Loops;
using Edge.Control.Methanol;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Methanol;

public class DenitrifierLawTests
{
    [Theory]
    [InlineData(0.1, false)]
    [InlineData(1, true)]
    [InlineData(60, false)]
    [InlineData(900, false)]
    [InlineData(900, true)]
    public void Nitrite_settles_on_the_target_at_any_sample_period(double seconds, bool bed)
    {
        var rig = Rig(bed, seconds).Run(seconds < 1 ? 4 : 12);

        Assert.Equal(0.8, rig.Nitrite, 0.03);
        Assert.Empty(rig.Alarms);
    }

    [Fact]
    public void The_response_does_not_change_with_the_sample_period()
    {
        var (fast, slow) = (Rig(false, 2), Rig(false, 60));
        for (var quarter = 0; quarter < 12; quarter++)
        {
            Assert.Equal(slow.Run(0.25).Nitrite, fast.Run(0.25).Nitrite, 0.12);
        }
    }

    [Theory]
    [InlineData(true, 0, 0.3)]
    [InlineData(false, 10, 15)]
    public void Only_the_guard_brings_a_starved_filter_back_over_the_peak(bool guard, double lowest, double highest)
    {
        var rig = new FilterRig(new MethanolTuning { CarbonPerNitrate = 1, CarbonDemand = 6.3, Guard = guard }, change: options => options.Target = 3) { Permit = false, PlcDose = 10 };
        rig.Run(3).Permit = true;

        Assert.InRange(rig.Run(24).Filter.Outlet.Nitrate, lowest, highest);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_moving_target_is_followed(bool bed)
    {
        var rig = new FilterRig(bed ? FilterRig.WithBed : null, change: options => options.Inputs[Role.Target] = new InputOptions()).Run(8);

        rig.Run(6, () => rig.Target += 0.2 * 0.024);
        Assert.Equal(rig.Target, rig.Nitrite, 0.1);
        Assert.Equal(2, rig.Run(4).Nitrite, 0.03);
    }

    [Fact]
    public void The_correction_is_held_through_a_wash_and_its_rinse()
    {
        var rig = new FilterRig(change: options => options.Inputs.Remove(Role.Dose)).Run(8);
        var held = rig["Correction"];
        (rig.Wash, rig.NitriteProbe) = (true, _ => 1.6);
        rig.Run(0.48).Wash = false;

        rig.Run(0.48, () => Assert.Equal(held, rig["Correction"]));
        rig.Step();
        Assert.True(rig["Correction"] > held + 1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_pump_fault_freezes_the_correction_and_raises_an_alarm(bool bed)
    {
        var rig = Rig(bed).Run(8);
        var (held, carbon) = (rig["Correction"], 0.0);
        rig.PumpShare = 0;
        rig.Run(3, () => Assert.Equal(held, rig["Correction"])).PumpShare = 1;
        rig.Run(2, () => carbon = Math.Max(carbon, rig.Filter.Outlet.Carbon));

        Assert.Contains("methanol-not-delivered", rig.Alarms);
        Assert.Equal(0.8, rig.Nitrite, 0.1);
        Assert.InRange(carbon, 0, 15);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(true, 0.5)]
    public void With_no_flow_the_pump_stops_and_nothing_winds_up(bool bed, double flow)
    {
        var rig = Rig(bed).Run(24);
        var before = rig.Setpoint;
        (rig.Flow, rig.NitriteProbe) = (flow, truth => truth + 1);
        Assert.InRange(rig.Run(6).Setpoint, 0, 0.1);

        (rig.Flow, rig.NitriteProbe) = (400, truth => truth);
        Assert.Equal(before, rig.Run(0.3).Setpoint, 0.05 * before);
    }

    [Theory]
    [InlineData(false, 50)]
    [InlineData(false, 130)]
    [InlineData(true, 130)]
    public void Takeover_goes_on_from_the_dose_of_the_PLC(bool bed, double plcDose)
    {
        var rig = Rig(bed);
        (rig.Permit, rig.PlcDose) = (false, plcDose);
        rig.Run(6).Permit = true;
        rig.Step();
        Assert.Equal(plcDose, rig["CarbonDose"], 0.1);

        Assert.Equal(0.8, rig.Run(12).Nitrite, 0.05);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_shadow_does_not_wind_up(bool learned)
    {
        var rig = new FilterRig(learned ? FilterRig.Learned : FilterRig.Fixed, change: options => options.Mode = LoopMode.Shadow);
        var proposed = rig.Run(4)["CarbonDose"];

        Assert.InRange(proposed, rig.PlcDose + 1, rig.PlcDose + (learned ? 15 : 10));
        Assert.Equal(proposed, rig.Run(24)["CarbonDose"], 0.2);
    }

    [Fact]
    public void A_feedforward_that_leaves_no_room_is_reported() =>
        Assert.Equal(["methanol-no-room"], new FilterRig(new MethanolTuning { CarbonPerNitrate = 9, NitrateAllowance = 2 }).Run(6).Alarms);

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_nitrite_probe_that_drifts_up_with_the_ceiling_lifted_raises_the_overdose_alarm(bool bed, bool limited)
    {
        var tuning = bed ? FilterRig.WithBed : FilterRig.Learned;
        (tuning.LimitOverdose, tuning.MaxCarbonOut) = (limited, 1000);
        var (rig, drift) = (new FilterRig(tuning).Run(8), 0.0);
        rig.NitriteProbe = truth => truth + (drift += 0.024);

        Assert.Contains("methanol-overdose", rig.Run(4).Alarms);
        Assert.Equal(limited, rig.Run(2)["CarbonDose"] < 1.5 * 6.31 * 15 + 15.1);
    }

    [Fact]
    public void A_pump_that_is_too_small_is_reported_and_leaves_no_windup()
    {
        var rig = new FilterRig(change: options => options.Output.Max = 28).Run(6);
        rig.Nitrate = 20;
        Assert.Equal(["methanol-at-limit"], rig.Run(12).Alarms);

        rig.Nitrate = 15;
        Assert.Equal(0.8, rig.Run(4).Nitrite, 0.1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_step_allocates_nothing(bool bed)
    {
        var (rig, allocated) = (Rig(bed).Run(6), 0L);
        var law = new MethanolLoopType().CreateLaw(new(rig.Options.Tuning ?? new MethanolTuning(), rig.Options.SamplePeriod, new HashSet<Role>(), [new("", 0, 120)]));
        var input = new Laws.LawInput { Elapsed = rig.Options.SamplePeriod, Authority = Laws.Authority.Controlling, Target = 0.8 };
        var output = new Laws.LawOutput(1, law.Estimates.Count);
        (input[Role.WaterFlow], input[Role.NitrateIn], input[Role.NitriteOut]) = (Signal.Measured(400), Signal.Measured(15), Signal.Measured(0.8));
        input.Applied[0] = rig.Setpoint;
        for (var sample = 0; sample < 400; sample++)
        {
            output.Clear();
            var before = GC.GetAllocatedBytesForCurrentThread();
            law.Step(input, output);
            allocated += sample < 200 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
        Assert.Equal(rig.Setpoint, output.Setpoints[0], 0.5);
        Assert.True(!bed || output.Estimates[9] == 1, "The predictive dose must be part of what was measured.");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_restored_loop_goes_on_bit_for_bit(bool bed)
    {
        var (kept, restarted) = (Rig(bed, 20), Rig(bed, 20));
        for (var spell = 0; spell < 40; spell++)
        {
            var saved = StateArchive.Save(restarted.Loop).ToJsonString();
            restarted.Loop = new ControlLoop("postdn", restarted.Options);
            StateArchive.Restore(restarted.Loop, System.Text.Json.Nodes.JsonNode.Parse(saved).AsObject());
            kept.Wash = restarted.Wash = spell is 25 or 26;
            kept.Run(0.15);
            restarted.Run(0.15);
            Assert.Equal(kept.Setpoint, restarted.Setpoint);
            Assert.Equal(kept.Loop.Result.Estimates, restarted.Loop.Result.Estimates);
        }
    }

    [Fact]
    public void A_loop_with_no_outlet_nitrate_runs_and_warns()
    {
        var rig = new FilterRig(change: options => options.Inputs.Remove(Role.NitrateOut));

        Assert.Contains("no outlet nitrate", Assert.Single(rig.Loop.Warnings()));
        Assert.Equal(0.8, rig.Run(8).Nitrite, 0.03);
        Assert.Empty(Rig(true).Loop.Warnings());
    }

    [Theory]
    [InlineData(null, null, true)]
    [InlineData(null, 3.0, true)]
    [InlineData(null, 7.0, false)]
    [InlineData(4.8, null, false)]
    public void A_ceiling_that_rests_on_a_default_demand_is_warned_of(double? demand, double? slope, bool warns)
    {
        var rig = new FilterRig(change: options => options.Tuning = new MethanolTuning { CarbonDemand = demand, GivenSlope = slope });

        Assert.Equal(warns, rig.Loop.Warnings().Any(warning => warning.Contains("default demand of 4.8", StringComparison.Ordinal)));
    }

    [Fact]
    public void Half_a_bed_size_and_an_alpha_of_zero_are_refused()
    {
        var problems = new MethanolTuning { Alpha = 0, BedArea = 100 }.Validate(null);

        Assert.Equal(["Alpha", "BedDepth"], problems.SelectMany(problem => problem.MemberNames));
    }

    private static FilterRig Rig(bool bed, double seconds = 86.4) => new(bed ? FilterRig.WithBed : null, seconds);
}
