using Edge.Control.Intermittent;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Simulator.Ditch;

namespace Edge.Studies.Ditch;

/// <summary>An Intermittent loop, with all its checks, on a PLC that applies what it is sent and keeps its timer for when Edge falls back.</summary>
internal sealed class EdgeRule : IAirRule
{
    private readonly TimerRule _own;

    public EdgeRule(DitchDesign design, LoopOptions? options = null)
    {
        Loop = new ControlLoop("ditch", options ?? Options(design));
        Loop.Readings.Permit = Reading.Of(true);
        _own = new TimerRule(design, share: 0.6, oxygen: 2);
    }

    public ControlLoop Loop { get; }

    /// <summary>Called once the readings are in.</summary>
    public Action<ControlLoop>? BeforeCycle { get; set; }

    /// <summary>All that the plant's engineer sets: the target, the lowest DO and the times. A fixed-speed blower is only switched.</summary>
    public static LoopOptions Options(DitchDesign design, bool nitrate = true, IEnumerable<double>? tariff = null)
    {
        var inputs = new Dictionary<Role, InputOptions>
        {
            [Role.AmmoniumOut] = new(),
            [Role.Oxygen] = new(),
            [Role.WaterFlow] = new() { Unit = "m3/h" },
        };
        if (nitrate)
        {
            inputs[Role.NitrateOut] = new();
        }

        return new LoopOptions
        {
            Type = "Intermittent",
            Mode = LoopMode.Active,
            SamplePeriod = DitchRun.SamplePeriod,
            Target = design.Target,
            Inputs = inputs,
            Output = design.IsFixedSpeed ? new OutputOptions()
                : new OutputOptions { Min = design.LowestOxygen, Max = DitchDesign.HighestOxygen, MaxChangePerMinute = 0.2 },
            Tuning = new IntermittentTuning
            {
                MinOn = design.MinOn,
                MaxOn = DitchDesign.MaxOn,
                MinOff = design.MinOff,
                MaxOff = design.MaxOff,
                Tariff = [.. tariff ?? []],
            },
        };
    }

    public double Decide(in DitchReadings readings)
    {
        Present(Role.AmmoniumOut, readings.Ammonium);
        Present(Role.NitrateOut, readings.Nitrate);
        Present(Role.Oxygen, readings.Oxygen);
        Present(Role.WaterFlow, readings.Flow);
        Loop.Readings.Applied[0] = new Reading(readings.Applied);
        Loop.Time = DateTimeOffset.UnixEpoch + readings.Time;
        BeforeCycle?.Invoke(Loop);
        Loop.Run(DitchRun.SamplePeriod);
        var own = _own.Decide(readings);
        return Loop.WritesSetpoint ? Loop.Outputs[0].Setpoint : own;
    }

    private void Present(Role role, double value)
    {
        if (Loop.Readings.Has(role))
        {
            Loop.Readings[role] = double.IsNaN(value) ? Reading.Bad : new Reading(value);
        }
    }
}
