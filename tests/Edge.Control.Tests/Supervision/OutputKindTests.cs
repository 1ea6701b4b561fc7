using Edge.Control.Aeration;
using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;

namespace Edge.Control.Tests.Supervision;

/// <summary>An output's kind is stated, and never guessed from its size or its name.</summary>
public class OutputKindTests
{
    [Fact]
    public void A_small_recycle_is_not_taken_for_an_aerated_zone()
    {
        var options = Lane() with { Recycle = new RecycleOptions { Unit = "m3/h", Min = 2, Max = 15 } };

        Assert.StartsWith("Recycle is set by the plan", Assert.Throws<LawDesignException>(() => new ControlLoop("lane", options)).Message);
    }

    [Fact]
    public void A_zone_named_Recycle_gets_a_DO()
    {
        var tanks = new AerationTuning { Tanks = [new() { Volume = 1000, Zone = "Recycle" }, new() { Volume = 1000, Zone = "Output" }] };
        var loop = new ControlLoop("lane", Lane() with { Zones = new() { ["Recycle"] = new() }, Tuning = tanks });
        loop.Readings[Role.AmmoniumOut] = new Reading(2);
        loop.Readings[Role.WaterFlow] = new Reading(200);

        loop.Run(loop.Options.SamplePeriod);

        Assert.Equal(OutputKind.Oxygen, loop.Outputs[1].Kind);
        Assert.Equal(loop.Outputs[0].Setpoint, loop.Outputs[1].Setpoint);
    }

    private static LoopOptions Lane() => new()
    {
        Type = "Aeration",
        Inputs = new() { [Role.AmmoniumOut] = new(), [Role.WaterFlow] = new() { Unit = "m3/h" } },
        Output = new OutputOptions { Min = 0.5, Max = 3 },
    };
}
