using Edge.Control.Alarms;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Simulator.Instruments;
using Edge.Simulator.Numerics;
using Edge.Studies.Tests.Upsets.Plants;

namespace Edge.Studies.Tests.Upsets;

internal enum Controller
{
    Edge,
    EdgeUnguarded,
    Plc,
}

/// <summary>One sample, as the judge sees it.</summary>
/// <param name="Flows">Whether water left the unit.</param>
/// <param name="Setpoint">What the PLC applied to the main output.</param>
/// <param name="Alarms">The codes of the standing alarms of Medium or above.</param>
internal readonly record struct Moment(Truth Truth, bool Flows, double Setpoint, LoopStatus Status, string[] Alarms);

/// <summary>A plant in closed loop with the service's own loop step. This class is the PLC's block, and the instrument that lies.</summary>
internal sealed class Run
{
    // Edge gets its permit once it has seen the PLC's own control for a while.
    private static readonly TimeSpan FirstPermit = TimeSpan.FromHours(2);

    private readonly Controller _controller;
    private readonly Upset? _upset;
    private readonly Ailment _ailment;
    private readonly IPlantUnderWay _plant;
    private readonly TimeSpan _period;
    private readonly double[] _ranges;
    private readonly double[] _applied;
    private readonly Sensor? _liar;
    private readonly List<Moment> _moments = [];
    private string[] _alarms = [];

    public Run(UpsetPlant plant, Controller controller, Upset? upset = null)
    {
        var options = plant.Options();
        options.Mode = LoopMode.Active;
        options.Handshake.InService = upset is { HasInService: true } ? "InService" : null;
        Loop = new ControlLoop("unit", options with { Unguarded = controller == Controller.EdgeUnguarded });
        _controller = controller;
        _upset = upset;
        _ailment = upset?.Ailment ?? Ailment.None;
        _plant = plant.Start(Loop);
        _period = options.SamplePeriod;
        _ranges = [.. Loop.Inputs.Select(input => plant.Instruments.FirstOrDefault(one => one.Role == input.Role)?.Range ?? double.MaxValue)];
        _applied = [.. Loop.Outputs.Select((_, i) => _plant.Own(i))];
        _liar = upset?.Liar is { } liar ? new Sensor(liar.Class, 0, SplitMix64.For(0, upset.Name)) { Misreading = _ailment.Lie } : null;
    }

    public ControlLoop Loop { get; }

    /// <summary>Each alarm of Medium or above that has come or gone, with its day.</summary>
    public List<(double Day, AlarmChange Change)> Events { get; } = [];

    /// <summary>Runs after each cycle, to watch the loop.</summary>
    public Action<double>? AfterCycle { get; set; }

    /// <summary>The samples between two days. The plant is played as far as that needs.</summary>
    public List<Moment> this[double from, double to]
    {
        get
        {
            var (first, end) = (SampleAt(Math.Min(from, to)), SampleAt(to));
            while (_moments.Count < end)
            {
                Play();
            }

            return _moments[first..end];
        }
    }

    private int SampleAt(double day) => (int)Math.Round(day / _period.TotalDays);

    private void Play()
    {
        var time = _moments.Count * _period;
        var struck = _upset is not null && time >= _upset.Fault.At && time < _upset.Fault.At + _upset.Fault.For;
        var ailment = struck ? _ailment : Ailment.None;
        var washing = _plant.Washing;
        if (_controller != Controller.Plc)
        {
            Cycle(time, ailment);
        }

        for (var i = 0; i < _applied.Length; i++)
        {
            var output = Loop.Outputs[i];
            var own = output.Kind.Rests && _plant.Own(i) == 0 ? 0
                : Math.Clamp(_plant.Own(i), output.Min * output.Factor, output.Max * output.Factor);
            _applied[i] = washing ? 0 : _controller != Controller.Plc && Loop.WritesSetpoint ? output.Setpoint * output.Factor : own;
        }

        var truth = _plant.Advance(_applied, ailment);
        _moments.Add(new Moment(truth, ailment.Process.Flows && !washing, _applied[0], Loop.Status, _alarms));
    }

    private void Cycle(TimeSpan time, in Ailment ailment)
    {
        var readings = Loop.Readings;
        for (var i = 0; i < _ranges.Length; i++)
        {
            var input = Loop.Inputs[i];
            var sound = _plant.Read(input.Role);
            var shown = ailment.Liar == input.Role ? _liar!.Advance(_period, sound) : Math.Min(sound, _ranges[i]);
            readings[input.Role] = new Reading(input.ToTag(shown));
        }

        for (var i = 0; i < _applied.Length; i++)
        {
            readings.Applied[i] = new Reading(_applied[i] / Loop.Outputs[i].Factor);
        }

        readings.Permit = Reading.Of(time >= FirstPermit);
        readings.Hold = Reading.Of(time is { Hours: 10, Minutes: < 15 });
        readings.Wash = Reading.Of(_plant.Washing);
        readings.InService = Reading.Of(!ailment.Process.Drained || _upset is not { HasInService: true });
        Loop.Run(_period);
        AfterCycle?.Invoke(time.TotalDays);
        if (Loop.Alarms.Changes.Count > 0)
        {
            Events.AddRange(Loop.Alarms.Changes.Where(change => Counts(change.Kind)).Select(change => (time.TotalDays, change)));
            _alarms = [.. Loop.Alarms.Active.Where(Counts).Select(alarm => alarm.Code)];
        }

        static bool Counts(AlarmKind alarm) => alarm.Priority >= AlarmPriority.Medium;
    }
}

internal static class Moments
{
    /// <summary>The mean of the water that left, mg N/L; NaN if none did.</summary>
    public static double Outlet(this List<Moment> moments) => moments.MeanWithFlow(moment => moment.Truth.Outlet);

    public static double Effort(this List<Moment> moments) => moments.MeanWithFlow(moment => moment.Truth.Effort);

    public static double Use(this List<Moment> moments) => moments.Sum(moment => moment.Truth.Use);

    /// <summary>1 where there are no moments.</summary>
    public static double Share(this List<Moment> moments, Func<Moment, bool> holds) =>
        moments.Count == 0 ? 1 : (double)moments.Count(holds) / moments.Count;

    private static double MeanWithFlow(this List<Moment> moments, Func<Moment, double> value) =>
        moments.Where(moment => moment.Flows).Select(value).DefaultIfEmpty(double.NaN).Average();
}
