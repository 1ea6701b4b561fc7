using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Service.Configuration;
using Edge.Service.Dashboard;

namespace Edge.Service.Tests.Dashboard;

public class GlanceTests
{
    private const string Json = """
        { "Edge": { "Loops": { "lane": {
          "Type": "Aeration", "Mode": "Active", "SamplePeriod": "00:15:00", "Limits": { "Peak": 9 },
          "Inputs": { "AmmoniumOut": { "Lab": { "MaxCorrection": 2 } } }, "Output": { "Min": 0.5, "Max": 3 }
        } } } }
        """;

    private readonly ControlLoop _loop = new("lane", EdgeConfiguration.Parse(Json).Loop("lane").Options);
    private DateTimeOffset _now = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);

    private LoopInput Probe => _loop.Inputs[0];

    [Fact]
    public void A_probe_that_has_drifted_is_in_doubt_and_its_corrected_reading_is_never_negative()
    {
        for (var day = 0; day < 6; day++)
        {
            Run(hours: 24, reading: 3.5);
            _loop.Readings.Lab.Post(new LabEntry(Role.AmmoniumOut, LabAction.Result, _now.AddHours(-12), 2));
        }

        Run(hours: 0.25, reading: 3.5);
        Assert.Equal(Quality.Good, Probe.Quality);
        Assert.Equal("Drift", InputView.Of(_loop, Probe, live: true).Doubt);
        Assert.Equal(Role.AmmoniumOut, Assert.Single(Glance.Of(_loop, live: true).Doubts).Role);

        // The correction stands still while the probe is held.
        _loop.Readings.Hold = Reading.Of(true);
        Run(hours: 0.25, reading: 0.1);
        Assert.True(Probe.Corrected < 0);
        Assert.Equal(0, OutletGlance.Reading(Probe));
    }

    [Fact]
    public void The_PLC_controls_if_it_gives_the_permit_but_applies_its_own_setpoint()
    {
        Run(hours: 30, reading: 3);
        var glance = Glance.Of(_loop, live: true);
        Assert.Equal((Controller.Edge, 1, 9), (glance.Controller, glance.Outlet.MeanDays, glance.Outlet.PeakLimit));
        Assert.Equal(3, glance.Outlet.Mean, 0.05);
        Assert.Equal(Controller.Unknown, Glance.Of(_loop, live: false).Controller);

        Run(hours: 2, reading: 3, applied: 0.6);
        Assert.Equal((Controller.Plc, true), (Glance.Of(_loop, live: true).Controller, Glance.Of(_loop, live: true).EdgeShouldControl));
    }

    private void Run(double hours, double reading, double? applied = null)
    {
        for (var end = _now.AddHours(hours); _now < end; _now += _loop.Options.SamplePeriod)
        {
            _loop.Time = _now;
            _loop.Readings[Role.AmmoniumOut] = new Reading(reading * (1 + (0.3 * Math.Sin(_now.TimeOfDay.TotalDays * Math.Tau))));
            _loop.Readings.Permit = Reading.Of(true);
            _loop.Readings.Applied[0] = new Reading(applied ?? (_loop.WritesSetpoint ? _loop.Outputs[0].Setpoint : 2));
            _loop.Run(_loop.Options.SamplePeriod);
        }
    }
}
