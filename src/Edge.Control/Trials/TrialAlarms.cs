using Edge.Control.Alarms;

namespace Edge.Control.Trials;

internal static class TrialAlarms
{
    public static AlarmKind RequestIgnored { get; } = new(
        "request-ignored", AlarmPriority.Low, "The PLC gives the permit in the plant's own turn, so the trial compares Edge with itself.",
        "Make the PLC's Permit depend on Handshake:Request, and start the trial again.")
    { OnDelay = TimeSpan.FromMinutes(15) };

    public static AlarmKind Skipped { get; } = new(
        "trial-skipped", AlarmPriority.Medium, "The clock has skipped the trial, or a quarter of it: the clock was set, or Edge did not run.",
        "Check the computer's clock. To start the trial afresh, run Edge once without Trial, and then add it again.");
}
