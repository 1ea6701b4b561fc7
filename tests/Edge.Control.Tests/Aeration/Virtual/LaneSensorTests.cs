using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Aeration.Virtual;

/// <summary>A made-up lane whose air and ammonium both follow its load, whatever the DO. So Edge may take none of its air away.</summary>
public sealed class LaneSensorTests
{
    private const string Hint = "ammonium-disagrees", Suspect = "suspect-ammoniumout";

    private readonly LoopOptions _options = new()
    {
        Type = "Aeration",
        Mode = LoopMode.Active,
        SamplePeriod = TimeSpan.FromMinutes(15),
        Target = 3.2,
        Inputs = new()
        {
            [Role.AmmoniumOut] = new() { MaxStep = 0 },
            [Role.WaterFlow] = new() { Unit = "m3/h" },
            [Role.AirFlow] = new() { Unit = "Nm3/h" },
            [Role.Oxygen] = new(),
        },
        Output = new() { Min = 2, Max = 4 },
    };

    private TimeSpan _time;
    private double _applied = 2;

    private ControlLoop Loop { get => field ??= new("lane", _options); set; }

    private double Virtual => Loop.Result.Estimates[^3];

    private double Load => 1 + (0.25 * Math.Sin(2 * Math.PI * _time.TotalDays)) + (0.12 * Math.Sin(2 * Math.PI * _time.TotalDays / 2.7));

    private double Truth => 3 * Load * Load;

    private IEnumerable<string> Alarms => Loop.Alarms.Active.Select(alarm => alarm.Code);

    [Theory]
    [InlineData(5)]
    [InlineData(60)]
    public void It_learns_for_a_week_at_any_period_and_goes_on_once_the_loop_has_fallen_back(int minutes)
    {
        _options.SamplePeriod = TimeSpan.FromMinutes(minutes);
        Run(days: 6.9);
        Assert.Equal(double.NaN, Virtual);

        Run(days: 1.1);
        Run(days: 2, probe: _ => double.NaN);

        Assert.Equal(LoopState.FallenBack, Loop.State);
        Assert.Equal(["VirtualAmmonium", "VirtualAmmoniumLow", "VirtualAmmoniumHigh"], Loop.Estimates.TakeLast(3).Select(estimate => estimate.Name));
        Assert.Equal(Truth, Virtual, 0.5);
        Assert.InRange(Virtual, Loop.Result.Estimates[^2] + 0.01, Loop.Result.Estimates[^1] - 0.01);
    }

    [Fact]
    public void It_is_not_known_without_its_meter_or_the_link()
    {
        Run(days: 8);
        Loop.Readings.Link = LinkState.Lost;
        Loop.Run(_options.SamplePeriod);
        Assert.Equal(double.NaN, Virtual);

        Loop.Readings.Link = LinkState.Up;
        Run(days: 0.1);
        Assert.Equal(Truth, Virtual, 0.5);

        Run(days: 0.1, air: double.NaN);
        Assert.Equal(double.NaN, Virtual);
    }

    [Theory]
    [InlineData(1.4, true)]
    [InlineData(0.5, false)]
    [InlineData(0, false)]
    [InlineData(double.NaN, false)]
    public void Standing_in_it_adds_air_and_never_goes_below_the_usual_day(double air, bool adds)
    {
        _options.Inputs[Role.AmmoniumOut].FallbackFor = TimeSpan.FromDays(7);
        var before = new List<double>();
        Run(days: 12, each: () => before.Add(_applied));
        var usual = before.Chunk(96).Aggregate((sum, day) => [.. sum.Zip(day, (old, newest) => double.Lerp(old, newest, 0.2))]);

        var during = new List<double>();
        Run(days: 3, probe: _ => double.NaN, air, each: () => during.Add(_applied));

        var above = during.Select((setpoint, i) => setpoint - usual[i % 96]).ToList();
        Assert.Equal(LoopState.Degraded, Loop.State);
        Assert.InRange(above.Min(), -0.05, 4);
        Assert.Equal(adds, above.Average() > 0.5);
    }

    [Fact]
    public void A_probe_that_reads_high_gets_a_hint_which_an_agreeing_sample_ends()
    {
        Run(days: 14);
        Assert.DoesNotContain(Hint, Alarms);

        Run(days: 2, probe: truth => truth + 1.5);
        Assert.Contains(Hint, Alarms);
        Assert.Equal(Quality.Good, Loop.Inputs.Single(input => input.Role == Role.AmmoniumOut).Quality);

        Loop.Readings.Lab.Post(new LabEntry(Role.AmmoniumOut, LabAction.Result, Loop.Time, Truth + 1.5));
        Run(days: 0.1, probe: truth => truth + 1.5);
        Run(days: 7, probe: truth => truth + 1.5, each: () => Assert.DoesNotContain(Hint, Alarms));
    }

    [Fact]
    public void A_probe_that_reads_a_third_is_suspected_teaches_nothing_and_is_believed_again_once_mended()
    {
        Run(days: 14);

        Run(days: 2, probe: truth => truth / 3);
        Run(days: 8, probe: truth => truth / 3, each: () => Assert.Contains(Suspect, Alarms));
        Assert.DoesNotContain(Hint, Alarms);
        Assert.Equal(Truth, Virtual, 0.5);

        Run(days: 4);
        Assert.Empty(Alarms.Intersect([Suspect, Hint]));
    }

    [Fact]
    public void A_restart_during_an_outage_changes_nothing()
    {
        _options.Inputs[Role.AmmoniumOut].FallbackFor = TimeSpan.FromDays(7);
        Run(days: 9);
        Run(days: 0.6, probe: _ => double.NaN, air: 1.3);
        var (saved, time, applied) = (StateArchive.Save(Loop), _time, _applied);
        Run(days: 1, probe: _ => double.NaN, air: 1.3);
        var unbroken = (Virtual, _applied);
        Assert.InRange(Virtual, 0, 20);

        (Loop, _time, _applied) = (new("lane", _options), time, applied);
        StateArchive.Restore(Loop, saved);
        Run(days: 1, probe: _ => double.NaN, air: 1.3);

        Assert.Equal(unbroken, (Virtual, _applied));
    }

    [Fact]
    public void Without_an_air_meter_there_is_none_and_the_loop_says_what_would_bring_it()
    {
        _options.Inputs.Remove(Role.AirFlow);

        Assert.DoesNotContain(Loop.Estimates, estimate => estimate.Name.StartsWith("Virtual", StringComparison.Ordinal));
        Assert.StartsWith("Inputs:AirFlow would bring the estimates VirtualAmmonium,", $"{Assert.Single(Loop.Absent())}");
    }

    private void Run(double days, Func<double, double>? probe = null, double air = 1, Action? each = null)
    {
        for (var end = _time + TimeSpan.FromDays(days); _time < end;)
        {
            _time += _options.SamplePeriod;
            var wobble = 1 + (0.01 * Math.Sin(_time.TotalMinutes));
            Loop.Readings[Role.AmmoniumOut] = new Reading((probe?.Invoke(Truth) ?? Truth) * wobble);
            Loop.Readings[Role.WaterFlow] = new Reading(500 * wobble);
            Loop.Readings[Role.AirFlow] = new Reading(1000 * Load * air);
            Loop.Readings[Role.Oxygen] = new Reading(2 * wobble);
            (Loop.Readings.Permit, Loop.Readings.Applied[0]) = (Reading.Of(true), new Reading(_applied));
            Loop.Run(_options.SamplePeriod);
            _applied = Loop.WritesSetpoint ? Loop.Outputs[0].Setpoint : 2;
            each?.Invoke();
        }
    }
}
