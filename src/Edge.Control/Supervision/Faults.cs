using Edge.Control.Alarms;

namespace Edge.Control.Supervision;

/// <summary>What can go wrong between a loop and its PLC, in the operator's words.</summary>
internal static class Faults
{
    public const string LinkLost = "The link to the PLC is lost.";
    public const string PlcStopped = "The PLC's program has stopped.";

    public static AlarmKind SetpointRefused { get; } = new(
        "setpoint-refused", AlarmPriority.High, "The PLC did not accept the setpoint.",
        "Run edge check. See that the tag exists, that Edge's user may write it, and that Min and Max fit its type and its range.");

    public static AlarmKind HeartbeatRefused { get; } = new(
        "heartbeat-refused", AlarmPriority.High, "The PLC did not accept the heartbeat.",
        "Run edge check. See that the tag exists and that Edge's user may write it.");

    public static AlarmKind RivalInCharge { get; } = new(
        "second-writer", AlarmPriority.High, "Someone else writes this loop's heartbeat, and was there first, so this Edge writes nothing.",
        "Look for another Edge on the same tags, such as on the old computer after a move, and stop one of the two.");

    public static AlarmKind RivalBeside { get; } = new(
        "second-writer", AlarmPriority.High, "Someone else writes this loop's heartbeat too, and does not give way.", RivalInCharge.Action);

    public static AlarmKind Stalled { get; } = new(
        "cycle-too-late", AlarmPriority.High, "The readings were too old by the time that the cycle could write.",
        "Lengthen the sample period, or find what slows the computer or the PLC's answers.")
    { OnDelay = TimeSpan.FromSeconds(30) };

    public static AlarmKind AppliedOutsideLimits { get; } = new(
        "takeover-refused", AlarmPriority.High, "The PLC's setpoint is outside Edge's limits, so Edge cannot take over without a bump.",
        "Bring the PLC's own setpoint inside the Output's Min and Max, or widen them. " +
        "If the plant switches its air on and off, use a loop of Type Intermittent.");

    public static AlarmKind NotFollowed { get; } = new(
        "not-followed", AlarmPriority.Medium, "The PLC accepts the setpoint but applies another.",
        "See whether the loop is in local or waits to be re-armed, or whether the PLC's clamp is tighter than Edge's limits.")
    { OnDelay = TimeSpan.FromMinutes(5) };

    public static AlarmKind LawFailed { get; } = new(
        "calculation-failed", AlarmPriority.High, "The loop's calculation failed.",
        "The events give the error. If it comes back, put the loop in Shadow and report it with the journal.");

    public static AlarmKind HeldTooLong { get; } = new(
        "held-too-long", AlarmPriority.High, "Hold or Wash has lasted longer than Handshake:HoldFor.",
        "See whether the cleaning or wash sequence has stalled. If it needs this long, raise HoldFor.");

    public static AlarmKind Permit { get; } = Unusable("Permit");

    public static AlarmKind Applied { get; } = Unusable("Applied");

    public static AlarmKind Hold { get; } = Unusable("Hold");

    public static AlarmKind Wash { get; } = Unusable("Wash");

    public static AlarmKind InService { get; } = Unusable("InService");

    /// <summary>For the manual.</summary>
    public static IEnumerable<AlarmKind> Examples => [Unusable("TAG")];

    /// <summary>Adds the PLC's own answer to an alarm about a write.</summary>
    public static AlarmKind? Quoting(AlarmKind? alarm, string? answer) =>
        alarm is null || answer is null ? alarm : alarm with { Cause = $"{alarm.Cause} The answer was: {answer.TrimEnd('.')}." };

    private static AlarmKind Unusable(string tag) =>
        new("handshake", AlarmPriority.High, $"The handshake tag {tag} is unusable.", "Run edge check. See that the tag exists and has a Good status.");
}
