using Edge.Control.Aeration;
using Edge.Control.Alarms;
using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Guard;

/// <summary>A whole aeration loop on a toy lane, whose ammonium follows 2·load³/DO. On its own the PLC holds a DO of 2.</summary>
internal sealed class GuardedLane
{
    public const double PlcOxygen = 2;

    private static readonly TimeSpan Period = TimeSpan.FromMinutes(10);

    private readonly Random _noise = new(7);
    private TimeSpan _clock;

    public GuardedLane(Action<LoopOptions> change = null)
    {
        var options = new LoopOptions
        {
            Type = "Aeration",
            Mode = LoopMode.Active,
            SamplePeriod = Period,
            Target = 2,
            Inputs = new() { [Role.AmmoniumOut] = new(), [Role.AmmoniumIn] = new(), [Role.WaterFlow] = new() { Unit = "m3/h" } },
            Output = new OutputOptions { Min = 0.5, Max = 3 },
            Tuning = new AerationTuning { Bias = 1.1 },
        };
        change?.Invoke(options);
        Loop = new ControlLoop("lane", options);
    }

    public ControlLoop Loop { get; private set; }

    public double Oxygen { get; private set; } = PlcOxygen;

    public double Ammonium { get; private set; } = 1;

    /// <summary>Multiplies the ammonium that a load leaves.</summary>
    public double Difficulty { get; set; } = 1;

    /// <summary>What the outlet probe makes of the truth, before its noise.</summary>
    public Func<double, double> Probe { get; set; } = truth => truth;

    public double ProbeTop { get; set; } = 50;

    /// <summary>Changes the readings before each cycle.</summary>
    public Action<LoopReadings> Spoil { get; set; }

    public List<AlarmChange> Changes { get; } = [];

    public List<string> Notes { get; } = [];

    public string[] Alarms => [.. Loop.Alarms.Active.Where(alarm => alarm.Priority >= AlarmPriority.Medium).Select(alarm => alarm.Code).Order()];

    /// <summary>Each alarm of Medium or above that has ever been raised.</summary>
    public string[] Raised => [.. Changes.Where(change => change.Raised && change.Kind.Priority >= AlarmPriority.Medium).Select(change => change.Kind.Code)];

    public LoopInput Outlet => Loop.Inputs.Single(input => input.Role == Role.AmmoniumOut);

    public GuardedLane Run(double hours, Action each = null)
    {
        for (var end = _clock + TimeSpan.FromHours(hours); _clock < end;)
        {
            _clock += Period;
            var load = 1 + (0.2 * Math.Sin(2 * Math.PI * _clock.TotalDays));
            Ammonium = Lag.Follow(Ammonium, 2 * Difficulty * Math.Pow(load, 3) / Oxygen, Period, TimeSpan.FromHours(1));
            Read(load);
            Loop.Run(Period);
            Oxygen = Loop.WritesSetpoint ? Loop.Outputs[0].Setpoint : PlcOxygen;
            Changes.AddRange(Loop.Alarms.Changes);
            Notes.AddRange(Loop.Result.Notes);
            each?.Invoke();
        }

        return this;
    }

    public GuardedLane Tell(LabAction action, double result = double.NaN)
    {
        Loop.Readings.Lab.Post(new LabEntry(Role.AmmoniumOut, action, Loop.Time, result));
        return this;
    }

    /// <summary>Goes on in a new loop, from the old one's saved state.</summary>
    public void Restart()
    {
        var saved = StateArchive.Save(Loop);
        Loop = new ControlLoop("lane", Loop.Options);
        StateArchive.Restore(Loop, saved);
    }

    private void Read(double load)
    {
        var readings = Loop.Readings;
        readings[Role.AmmoniumOut] = new Reading(Math.Min(Probe(Ammonium) + (0.1 * _noise.NextDouble()), ProbeTop));
        readings[Role.AmmoniumIn] = new Reading(30 + _noise.NextDouble());
        readings[Role.WaterFlow] = new Reading((800 * load) + _noise.NextDouble());
        readings.Applied[0] = new Reading(Oxygen);
        readings.Permit = Reading.Of(_clock > TimeSpan.FromHours(1));
        readings.Hold = Reading.Of(false);
        readings.InService = Reading.Of(true);
        Spoil?.Invoke(readings);
    }
}
