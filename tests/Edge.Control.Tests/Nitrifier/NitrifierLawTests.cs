using Edge.Control.Loops;
using Edge.Control.Nitrifier;
using Edge.Control.Signals;
using Edge.Estimators.State;
using static Edge.Control.Tests.Nitrifier.NitrifierRig;

namespace Edge.Control.Tests.Nitrifier;

public sealed class NitrifierLawTests
{
    private const int Day = 1440;

    [Theory]
    [InlineData(1)]
    [InlineData(86.4)]
    [InlineData(900)]
    [InlineData(3600)]
    public void A_filter_that_differs_from_its_model_reaches_the_target_at_any_sample_period(double seconds)
    {
        var rig = new NitrifierRig(Options(seconds)) { Fouling = 1 }.Run(2 * Day);
        Assert.Equal(4, rig.Ammonium, 0.02);
        Assert.Equal(4, rig["Ammonium"], 0.02);
        Assert.Empty(rig.Alarms);
    }

    [Fact]
    public void The_takeover_has_no_bump()
    {
        var rig = new NitrifierRig(Options()) { Permit = false }.Run(Day);
        rig.Permit = true;
        Assert.Equal(4000, rig.Run(1).Air, 1e-6);
        Assert.InRange(rig.Run(1).Air, 3900, 3999);
    }

    [Fact]
    public void A_takeover_keeps_the_trim()
    {
        var rig = new NitrifierRig(Options()) { Fouling = 5 }.Run(Day / 4);
        var (trim, air) = (rig.Loop.Result.Feedback, rig.Air);

        rig.Loop.Release();

        Assert.InRange(trim, 100, 2000);
        Assert.Equal((air, trim), (rig.Run(1).Air, rig.Loop.Result.Feedback));
    }

    [Fact]
    public void A_shadow_loop_does_not_wind_up()
    {
        var rig = new NitrifierRig(Options() with { Mode = LoopMode.Shadow }).Run(3 * Day);
        Assert.Equal(0, rig.Loop.Result.Feedback);
        Assert.InRange(rig.Loop.Outputs[0].Setpoint, 2600, 3400);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Nothing_is_learned_during_a_cleaning_or_a_wash(bool hold, bool wash)
    {
        var rig = new NitrifierRig(Options()).Run(2 * Day + 1);
        var (offset, trim, air) = (rig["Offset"], rig.Loop.Result.Feedback, rig.Air);
        (rig.Hold, rig.Wash) = (hold, wash);
        rig.Run(60);
        Assert.Equal((offset, trim), (rig["Offset"], rig.Loop.Result.Feedback));
        Assert.Equal(1, rig["OffsetAge"], 1e-9);
        (rig.Hold, rig.Wash) = (false, false);
        Assert.Equal(air, rig.Run(2).Air, 5.0);
    }

    [Fact]
    public void A_filter_that_cannot_reach_the_target_alarms_and_recovers_without_windup()
    {
        // No real filter recovers in an instant, so the guard would doubt the analyser.
        var rig = new NitrifierRig(Options() with { Unguarded = true }) { Fouling = 6 }.Run(2 * Day);
        Assert.Equal(5000, rig.Air, 5.0);
        Assert.Equal(["model-offset", "target-out-of-reach"], rig.Alarms.Order());
        Assert.Equal(1, rig["OutOfReach"]);
        rig.Fouling = 0;
        Assert.Equal(4, rig.Run(Day).Ammonium, 0.15);
        Assert.Empty(rig.Alarms);
    }

    [Fact]
    public void A_load_outside_the_models_range_is_flagged()
    {
        var rig = new NitrifierRig(Options()) { Water = 4000 };
        Assert.Equal(1, rig.Run(1)["OutsideRange"]);
        Assert.Contains("outside-model-range", rig.Run(130).Alarms);
    }

    [Fact]
    public void Where_the_sign_is_wrong_the_feedforward_is_held()
    {
        // With a constant a, the output is b₀·u/a. In this narrow range of air it rises with u only at the very highest loads.
        var model = Model();
        (model.AirFlow, model.WaterFlow) = (new() { Min = 2990, Max = 3010 }, new() { Min = 1000, Max = 1400 });
        (model.AmmoniumIn, model.A, model.B0) = (new() { Min = 10, Max = 21 }, [12, 0, 0, 0], [30, -0.195, 15, 15]);
        var options = Options() with { ModelText = null, Tuning = new NitrifierTuning { Model = model }, Unguarded = true };
        var rig = new NitrifierRig(options) { Water = 1200 }.Run(60);
        rig.Water = 1400;
        var held = rig.Run(30).Loop.Result.Feedforward;
        rig.Fouling = -3;
        Assert.Equal(held, rig.Run(Day).Loop.Result.Feedforward);
        Assert.Contains("model-wrong-sign", rig.Alarms);
    }

    [Fact]
    public void A_restored_loop_goes_on_bit_for_bit()
    {
        var first = new NitrifierRig(Options()).Run(100);
        var second = new NitrifierRig(Options()) { Air = first.Air, Ammonium = first.Ammonium };
        StateArchive.Restore(second.Loop, StateArchive.Save(first.Loop));
        Assert.Equal(first.Run(100).Air, second.Run(100).Air);
        Assert.Equal(first.Loop.Result.Estimates, second.Loop.Result.Estimates);
    }

    [Fact]
    public void A_model_without_units_takes_those_of_the_loops_inputs()
    {
        var options = Options() with { Mode = LoopMode.Shadow, ModelText = SavedModel.Replace("\"Nm3/d\"", "null", StringComparison.Ordinal) };
        options.Inputs[Role.AirFlow].Unit = "Nm3/d";
        var rig = new NitrifierRig(options) { Air = 72_000, Fouling = 69 }.Run(1);
        Assert.Equal(0, rig["OutsideRange"]);
        Assert.InRange(rig.Loop.Outputs[0].Setpoint, 2600, 3400);
        Assert.Contains("units", Assert.Single(rig.Loop.Warnings()), StringComparison.Ordinal);
    }
}
