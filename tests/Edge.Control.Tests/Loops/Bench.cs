using Edge.Control.Alarms;
using Edge.Control.Loops;
using Edge.Control.Signals;

namespace Edge.Control.Tests.Loops;

/// <summary>A scripted loop on healthy probes, with a PLC that permits control and applies what it is sent.</summary>
internal sealed class Bench
{
    private int _cycle;

    public Bench(LoopOptions? options = null)
    {
        Loop = new ControlLoop("bench", options ?? ScriptedLoopType.Options(), Type);
        Loop.Readings.Permit = Reading.Of(true);
    }

    public ScriptedLoopType Type { get; } = new();

    public ControlLoop Loop { get; }

    public double Applied { get; set; } = 50;

    public bool Follows { get; set; } = true;

    public List<AlarmChange> Alarms { get; } = [];

    public double Setpoint => Loop.Outputs[0].Setpoint;

    public void Wants(double setpoint) => Type.Script = (_, output) => Array.Fill(output.Setpoints, setpoint);

    /// <param name="cycles">How many.</param>
    /// <param name="spoil">Changes the readings before each.</param>
    public void Run(int cycles = 1, Action<LoopReadings>? spoil = null)
    {
        for (var i = 0; i < cycles; i++)
        {
            var wobble = 0.01 * Math.Sin(++_cycle);
            Array.Fill(Loop.Readings.All, new Reading(2 + wobble), 0, Loop.Inputs.Count);
            (Loop.Readings.Link, Loop.Readings.Hold, Loop.Readings.Wash) = (default, Reading.Of(false), Reading.Of(false));
            Loop.Readings.Applied.Fill(new Reading(Applied));
            spoil?.Invoke(Loop.Readings);
            Loop.Run(Loop.Options.SamplePeriod);
            Applied = Follows && Loop.WritesSetpoint ? Setpoint : Applied;
            Alarms.AddRange(Loop.Alarms.Changes);
        }
    }
}
