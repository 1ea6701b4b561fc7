using Edge.Control.Alarms;
using Edge.Control.Loops;
using Edge.Control.Supervision;
using Edge.Service.Recording;
using Edge.Service.Running;
using Edge.Service.Trials;

namespace Edge.Service.Dashboard;

/// <summary>The answer of /api/overview.</summary>
internal sealed record Overview(DateTimeOffset Time, bool Demo, IReadOnlyList<PlcView> Plcs, IReadOnlyList<LoopSummary> Loops, IReadOnlyList<AlarmView> Alarms, long? InfluxBacklog)
{
    public static Overview Of(EdgeService service, bool demo)
    {
        var loops = service.Plcs.SelectMany(plc => plc.Loops.Select(loop => loop.Inspect((control, recorder) => LoopSummary.Of(service, plc, control, recorder)))).ToList();
        var alarms = service.Alarms.Concat(service.Plcs.SelectMany(plc => plc.Alarms)).Select(alarm => AlarmView.Of(service, null, alarm)).Concat(loops.SelectMany(loop => loop.Alarms));
        return new Overview(
            service.Now, demo, [.. service.Plcs.Select(PlcView.Of)], loops,
            [.. alarms.OrderByDescending(alarm => alarm.Priority).ThenByDescending(alarm => alarm.Since)], service.Influx?.Health.Backlog);
    }
}

internal sealed record PlcView(string Name, LinkState Link, string? Problem, long MissedCycles)
{
    public static PlcView Of(PlcWorker plc) => new(plc.Name, plc.Link.Status.Connected ? plc.State : LinkState.Lost, plc.Link.Status.Problem, plc.Loops.Sum(loop => loop.MissedCycles));
}

internal sealed record AlarmView(string? Loop, string Code, AlarmPriority Priority, string Cause, string Action, DateTimeOffset? Since)
{
    public static AlarmView Of(EdgeService service, string? loop, AlarmKind alarm) => new(loop, alarm.Code, alarm.Priority, alarm.Cause, alarm.Action, service.Events.RaisedAt(loop, alarm.Code));
}

/// <summary>A number with its name and unit.</summary>
internal sealed record Amount(string Name, double Value, string Unit);

/// <summary>The journal's column of a loop's value, the factor that brings it to the value's unit, and the column of the laboratory's correction.</summary>
internal sealed record Trace(string Column, double Factor, string? Correction);

/// <summary>A loop at a glance. Its numbers are null unless its last cycle still tells of the present.</summary>
internal sealed record LoopSummary(
    string Name, string Type, string Plc, LoopMode Mode, bool Live, LoopState? State, LoopStatus? Status, string Reason, DateTimeOffset? Since, DateTimeOffset? LastCycle,
    Amount Value, double Target, Amount? Setpoint, IReadOnlyList<AlarmView> Alarms, TrialView? Trial, Trace Trace, Glance Glance)
{
    public static LoopSummary Of(EdgeService service, PlcWorker plc, ControlLoop loop, LoopRecorder recorder)
    {
        var begun = recorder.LastCycle is not null;
        var live = begun && plc.State == LinkState.Up && plc.Link.Status.Connected && plc.BusyFor < (3 * loop.Options.SamplePeriod) + TimeSpan.FromSeconds(1);
        double IfLive(double value) => live ? value : double.NaN;
        var probe = loop.Inputs.FirstOrDefault(input => input.Role == loop.Type.Controlled);
        var value = probe is null
            ? new Amount($"{loop.Estimates[0].Name} (estimated)", IfLive(loop.Result.Estimates[0]), loop.Estimates[0].Unit)
            : new Amount($"{probe.Role}", IfLive(OutletGlance.Reading(probe)), "mg N/L");
        var reason = !begun ? "The loop waits for its first cycle." : live || loop.Status == LoopStatus.Failure ? loop.Reason : "The PLC does not answer. This state is that of the last cycle.";
        return new LoopSummary(
            loop.Name, loop.Type.Name, plc.Name, loop.Options.Mode, live, begun ? loop.State : null, begun ? loop.Status : null, reason, recorder.StateSince, recorder.LastCycle,
            value, loop.Target, loop.Outputs is [var output, ..] ? new Amount("Setpoint", IfLive(output.Setpoint), output.Unit) : null,
            [.. loop.Alarms.Active.Select(alarm => AlarmView.Of(service, loop.Name, alarm))], TrialView.Of(loop.Trial),
            probe is null ? new Trace(loop.Estimates[0].Name, 1, null) : new Trace(LoopRecord.ColumnOf(loop, probe.Role), probe.Factor, probe.Options.Lab is null ? null : LoopRecord.CorrectionOf(probe.Role)),
            Glance.Of(loop, live));
    }
}
