using Edge.Control.Supervision;

namespace Edge.Host.Tests.PlantFaults;

public class ProcessFaultTests
{
    [Theory]
    [InlineData("Aeration", "AmmoniumOut", "input-ammoniumout")]
    [InlineData("Denitrifier", "NitriteOut", "input-nitriteout")]
    public async Task A_stuck_probe_is_found_in_two_hours_and_half_an_hour_later_the_PLC_takes_over(string unit, string probe, string alarm)
    {
        var run = await ClosedLoopRun.WithAsync($"stick:{unit}.{probe},at=180m,for=180m");

        Assert.Equal("0 Controlling, 300 Degraded, 330 FallenBack, 360 Controlling", run.Of(unit).States);
        Assert.Equal("0 Normal, 300 OutOfSpecification, 330 Failure, 360 Normal", run.Of(unit).Statuses);
        Assert.Equal([alarm], run.Alarms.Distinct());
        Assert.Empty(run.Standing);
        run.Of(unit).AssertPlcStoodIn(333, 361);
    }

    [Fact]
    public async Task A_bad_inlet_probe_is_bridged_for_half_an_hour_and_then_the_PLC_takes_over()
    {
        var run = await ClosedLoopRun.WithAsync("bad:Denitrifier.NitrateIn,at=180m,for=60m");

        Assert.Equal("0 Controlling, 180 Degraded, 210 FallenBack, 240 Controlling", run.Methanol.States);
        Assert.Equal(["input-nitratein"], run.Alarms.Distinct());
        Assert.InRange(run.Nitrite[180..].Max(), 0.8, 1.1);
        run.Methanol.AssertPlcStoodIn(213, 241);
        run.Aeration.AssertEdgeKeptControl();
    }

    [Fact]
    public async Task A_short_loss_of_the_outlet_probe_is_ridden_through_on_target()
    {
        var run = await ClosedLoopRun.WithAsync("bad:Denitrifier.NitriteOut,at=180m,for=20m");

        Assert.Equal("0 Normal, 180 OutOfSpecification, 200 Normal", run.Methanol.Statuses);
        Assert.All(run.Nitrite[180..], nitrite => Assert.Equal(0.8, nitrite, 0.2));
        run.Methanol.AssertEdgeKeptControl();
    }

    [Fact]
    public async Task Spikes_reach_no_setpoint_and_raise_no_alarm()
    {
        var run = await ClosedLoopRun.WithAsync("spike:Denitrifier.NitriteOut,at=180m", "spike:Aeration.AmmoniumOut,at=180m");

        Assert.Empty(run.Alarms);
        foreach (var (loop, healthy) in run.Loops.Zip((await ClosedLoopRun.Healthy).Loops))
        {
            Assert.Equal("0 Controlling, 180 Degraded, 181 Controlling", loop.States);
            Assert.All(loop.Applied.Zip(healthy.Applied), pair => Assert.Equal(1, pair.First / pair.Second, 0.02));
            loop.AssertEdgeKeptControl();
        }
    }

    [Fact]
    public async Task A_drifting_ammonium_probe_drives_the_air_to_its_limit_and_out_of_range_hands_the_loop_to_the_PLC()
    {
        var run = await ClosedLoopRun.WithAsync("drift:Aeration.AmmoniumOut,at=180m,for=240m,size=20");
        var stopped = Array.IndexOf(run.Aeration.State, LoopState.FallenBack);

        // At 20 mg/L an hour, the reading passes 50 within 150 minutes. For 15 more it counts as topped out. Then the fallback lasts 30.
        Assert.InRange(stopped, 360, 375);
        Assert.Equal(3, run.Aeration.Applied.Max());
        Assert.Contains("input-ammoniumout", run.Alarms);
        run.Aeration.AssertPlcStoodIn(stopped + 3, Array.LastIndexOf(run.Aeration.State, LoopState.FallenBack) + 2);
    }

    [Fact]
    public async Task A_drifting_nitrite_probe_is_given_away_by_the_model_of_the_bed_and_the_dose_stays_near_a_healthy_run()
    {
        var run = await ClosedLoopRun.WithAsync("drift:Denitrifier.NitriteOut,at=180m,size=1");

        Assert.Contains("methanol-model-disagrees", run.Standing);
        Assert.NotEqual(LoopStatus.Normal, run.Methanol.Status[^1]);

        // The ceiling allows 40 g COD/m³ over the balance, which is under half of the healthy dose.
        var healthy = (await ClosedLoopRun.Healthy).Methanol.Applied;
        Assert.InRange(run.Methanol.Applied[180..].Zip(healthy[180..]).Where(pair => pair.Second > 0).Max(pair => pair.First / pair.Second), 1.1, 1.5);
    }

    [Fact]
    public async Task While_the_pump_is_out_the_dose_does_not_wind_up_and_afterwards_nitrite_returns_to_target()
    {
        var run = await ClosedLoopRun.WithAsync("pump:Denitrifier,at=180m,for=60m");

        Assert.Equal(["methanol-not-delivered"], run.Alarms);
        Assert.Empty(run.Standing);
        Assert.Equal(LoopStatus.MaintenanceRequired, run.Methanol.Status[200]);
        Assert.True(run.Nitrite.Max() > 3);
        Assert.All(run.Methanol.Applied[180..], dose => Assert.Equal(1, dose / run.Methanol.Applied[180], 0.15));
        Assert.All(run.Nitrite[360..], nitrite => Assert.Equal(0.8, nitrite, 0.2));
        run.Methanol.AssertEdgeKeptControl();
    }
}
