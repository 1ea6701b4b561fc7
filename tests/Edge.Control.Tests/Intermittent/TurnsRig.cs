using Edge.Control.Intermittent;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.State;
using Edge.Simulator.Plc;

namespace Edge.Control.Tests.Intermittent;

/// <summary>An Intermittent loop on the simulator's PLC, a minute at a time. Its ammonium rises in a rest and falls in a run.</summary>
internal sealed class TurnsRig
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly LoopOptions _options;
    private TimeSpan _unseen;
    private double _remote;

    public TurnsRig(LoopOptions? options = null)
    {
        _options = options ?? Options();
        Loop = new ControlLoop("ditch", _options);
    }

    public ControlLoop Loop { get; private set; }

    public Turns Plc { get; init; } = new();

    public bool Permit { get; set; } = true;

    /// <summary>Applied is a Boolean.</summary>
    public bool TellsOnlyThePhase { get; set; }

    public double Ammonium { get; set; } = 2;

    /// <summary>What the probe shows, from the true value. NaN is a bad status.</summary>
    public Func<double, double> Probe { get; set; } = ammonium => ammonium;

    public Action<LoopReadings>? Spoil { get; set; }

    /// <summary>For each minute, what the PLC applied and whether it followed Edge.</summary>
    public List<(double Applied, bool InRemote)> Minutes { get; } = [];

    public HashSet<string> Alarms { get; } = [];

    public bool IsOn => Plc.Applied > 0;

    public double Setpoint => Loop.Outputs[0].Setpoint;

    public PhaseReason Reason => (PhaseReason)Estimate("PhaseReason");

    public static LoopOptions Options(params Role[] further) => new()
    {
        Type = "Intermittent",
        Mode = LoopMode.Active,
        Target = 2,
        Inputs = further.Append(Role.AmmoniumOut)
            .ToDictionary(role => role, role => new InputOptions { Unit = role == Role.WaterFlow ? "m3/h" : null }),
        Output = new OutputOptions { Min = 0.8, Max = 2.5, MaxChangePerMinute = 0.2 },
    };

    public double Estimate(string name) => Loop.Result.Estimates[Loop.Estimates.Index().Single(one => one.Item.Name == name).Index];

    /// <summary>A reading that stays at a level, and is not stuck.</summary>
    public void Show(double level) => Probe = _ => level + (0.001 * (Minutes.Count % 2));

    public void Run(int minutes = 1)
    {
        for (var i = 0; i < minutes; i++)
        {
            var (readings, shown) = (Loop.Readings, Probe(Ammonium));
            readings[Role.AmmoniumOut] = double.IsNaN(shown) ? Reading.Bad : new Reading(shown);
            readings.Permit = Reading.Of(Permit);
            readings.Applied[0] = TellsOnlyThePhase ? Reading.Of(IsOn) : new Reading(Plc.Applied);
            Spoil?.Invoke(readings);
            Loop.Run(Minute + _unseen);
            _unseen = TimeSpan.Zero;
            _remote = Loop.WritesSetpoint ? Setpoint : _remote;
            Alarms.UnionWith(Loop.Alarms.Active.Select(alarm => alarm.Code));
            Pass(Loop.WritesSetpoint);
        }
    }

    /// <returns>The minutes that the present phase still lasts.</returns>
    public int RunUntilSwitch()
    {
        var (on, minutes) = (IsOn, 0);
        for (Run(); IsOn == on && minutes < 1000; Run())
        {
            minutes++;
        }

        return minutes;
    }

    /// <summary>Edge stops, and starts again from its saved state. The PLC's watchdog trips after three minutes.</summary>
    public void Restart(int minutes)
    {
        var (saved, inRemote) = (StateArchive.Save(Loop), Loop.WritesSetpoint);
        for (var i = 0; i < minutes; i++)
        {
            Pass(inRemote && i < 2);
        }

        _unseen += minutes * Minute;
        StateArchive.Restore(Loop = new ControlLoop("ditch", _options), saved);
        Loop.Release();
    }

    private void Pass(bool inRemote)
    {
        Plc.Scan(inRemote, _remote, Minute);
        Minutes.Add((Plc.Applied, inRemote));
        Ammonium += (1.5 - (IsOn ? 4.5 * Ammonium / (1 + Ammonium) : 0)) / 60;
    }
}
