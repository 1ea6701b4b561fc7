using Edge.Control.Guard;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;

namespace Edge.Service.Dashboard;

/// <summary>Whose setpoint the plant runs on.</summary>
internal enum Controller
{
    /// <summary>The PLC does not answer, so all that is known is that Edge does not control.</summary>
    Unknown,
    Edge,
    Plc,

    /// <summary>The loop only estimates.</summary>
    NoSetpoint,
}

/// <summary>What an operator asks first: who controls, whether the outlet is where it should be, and whether a probe is in doubt.</summary>
/// <param name="EdgeShouldControl">False in shadow, in advisory, out of service and in the plant's turn of a trial.</param>
/// <param name="Outlet">Null for a loop without an outlet probe.</param>
internal sealed record Glance(Controller Controller, bool EdgeShouldControl, OutletGlance? Outlet, IReadOnlyList<DoubtView> Doubts)
{
    public static Glance Of(ControlLoop loop, bool live)
    {
        var controller = !live ? Controller.Unknown
            : loop.Outputs.Count == 0 ? Controller.NoSetpoint
            : loop.InControl && loop.Outputs[0].IsFollowed ? Controller.Edge
            : Controller.Plc;
        var should = loop is { Options.Mode: LoopMode.Active, Outputs.Count: > 0, Requests: true, State: not LoopState.OutOfService };
        var doubts =
            from input in loop.AllInputs
            let doubt = Doubt.Of(loop, input)
            where live && doubt is not null
            select new DoubtView(input.Role, input.Zone, doubt);
        var probe = loop.Inputs.FirstOrDefault(input => input.Role == loop.Type.Controlled);
        return new Glance(controller, should, probe is null ? null : OutletGlance.Of(loop, probe, live), [.. doubts]);
    }
}

internal sealed record DoubtView(Role Role, string Zone, string Doubt);

/// <summary>The outlet probe, in mg N/L.</summary>
/// <param name="Mean">The mean to hold against the target. It takes in the laboratory's correction.</param>
/// <param name="MeanDays">How far back that mean reaches.</param>
internal sealed record OutletGlance(Quality Quality, double Correction, double Mean, int MeanDays, double? DailyLimit, double? PeakLimit)
{
    private const string MonthMean = "MonthMean";

    public static OutletGlance Of(ControlLoop loop, LoopInput probe, bool live)
    {
        var month = loop.Estimates.Select(estimate => estimate.Name).ToList().IndexOf(MonthMean);
        var monthMean = month >= 0 ? loop.Result.Estimates[month] : double.NaN;
        var (mean, days) = double.IsNaN(monthMean) ? (DayMean(loop, probe), 1) : (monthMean, 30);
        var limits = loop.Options.LimitsInForce;
        var correction = (probe.Watch?.Correction ?? 0) * probe.Factor;
        return new OutletGlance(live ? probe.Quality : Quality.Stale, correction, live ? mean : double.NaN, days, limits.Daily, limits.Peak);
    }

    /// <summary>A correction takes no reading below zero.</summary>
    public static double Reading(LoopInput probe) => Math.Max(0, probe.Corrected) * probe.Factor;

    /// <summary>Over the whole hours of the last day in which the probe passed its checks.</summary>
    private static double DayMean(ControlLoop loop, LoopInput probe) =>
        loop.Guard is { } guard ? Stretch.Of(guard.Diary[InputSet.SeenAs(probe.Role)].Hours[..Control.Guard.Trace.Day], knownShare: 0).Mean : double.NaN;
}
