using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Methanol;

public class CarbonPolicyTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_dead_analyser_gets_the_usual_dose_and_teaches_nothing(bool fixedBase)
    {
        var rig = new FilterRig(fixedBase ? FilterRig.Fixed : FilterRig.Learned).Run(60);
        var (usual, wanted) = (rig.Setpoint, rig["CarbonDose"]);

        rig.NitriteProbe = _ => 0.02;
        rig.Run(12);
        Assert.Equal(["suspect-nitriteout"], Standing(rig));
        Assert.Equal((LoopStatus.OutOfSpecification, Limit.Guard), (rig.Loop.Status, rig.Loop.Outputs[0].Limit));
        Assert.InRange(rig.Setpoint / usual, 0.92, 1);
        Assert.Equal(wanted, rig["CarbonDose"], 0.02 * wanted);

        rig.NitriteProbe = truth => truth;
        Assert.Equal(0.8, rig.Run(14).Nitrite, 0.1);
        Assert.Empty(Standing(rig));
    }

    [Fact]
    public void A_restart_keeps_the_suspicion_and_the_safe_dose()
    {
        var rig = new FilterRig().Run(30);
        rig.NitriteProbe = _ => 0.02;
        var safe = rig.Run(12).Setpoint;

        var state = StateArchive.Save(rig.Loop);
        rig.Loop = new ControlLoop("postdn", rig.Options);
        StateArchive.Restore(rig.Loop, state);

        Assert.Equal(safe, rig.Run(3).Setpoint, 0.1);
        Assert.Equal(["suspect-nitriteout"], Standing(rig));
    }

    [Fact]
    public void On_nitrite_alone_a_filter_whose_pump_stood_is_dosed_again()
    {
        var rig = new FilterRig(change: options =>
        {
            options.Inputs.Remove(Role.NitrateOut);
            options.Inputs.Remove(Role.Dose);
            options.Inputs[Role.NitriteOut].StuckAfter = TimeSpan.Zero;
        }).Run(30);

        rig.PumpShare = 0;
        Assert.Contains("look at the pump", Assert.Single(rig.Run(12).Loop.Alarms.Active).Cause);

        rig.PumpShare = 1;
        Assert.InRange(rig.Run(2).Filter.Outlet.Nitrate, 0, 1);
        Assert.Empty(Standing(rig.Run(22)));
    }

    [Fact]
    public void Taking_over_from_a_PLC_that_overdoses_accuses_nobody()
    {
        var rig = new FilterRig { Permit = false, PlcDose = 140 }.Run(48);
        rig.Permit = true;

        Assert.Equal(0.8, rig.Run(96).Nitrite, 0.1);
        Assert.Empty(rig.Alarms);
    }

    [Fact]
    public void An_inlet_that_truly_loses_its_nitrate_gets_no_carbon()
    {
        var rig = new FilterRig().Run(30);
        rig.Nitrate = 0.01;

        Assert.InRange(rig.Run(14, () => rig.Flow = rig.Flow > 500 ? 300 : rig.Flow + 0.3).Setpoint, 0, 0.5);
        Assert.DoesNotContain("suspect-nitratein", rig.Alarms);
    }

    private static IEnumerable<string> Standing(FilterRig rig) => rig.Loop.Alarms.Active.Select(alarm => alarm.Code);
}
