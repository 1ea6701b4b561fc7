using Edge.Control.Alarms;

namespace Edge.Control.Methanol.Reporting;

internal static class DenitrifierAlarms
{
    public static AlarmKind NoRoom { get; } = new(
        "methanol-no-room",
        AlarmPriority.Low,
        "The feedforward alone doses more than the target needs, so the correction has no room and methanol is wasted.",
        "Raise Tuning:NitrateAllowance or lower Tuning:CarbonPerNitrate. Check the inlet nitrate probe first.")
    { OnDelay = TimeSpan.FromHours(2), OffDelay = TimeSpan.FromHours(1) };

    public static AlarmKind AtLimit { get; } = new(
        "methanol-at-limit",
        AlarmPriority.Medium,
        "The dose is at its upper limit, and outlet nitrite or nitrate is still too high.",
        "Check the methanol supply, the probes and the filter's load. If all are sound, raise Output:Max, Tuning:MaxCorrection or Tuning:MaxDose.")
    { OnDelay = TimeSpan.FromHours(1), OffDelay = TimeSpan.FromMinutes(30) };

    public static AlarmKind Ceiling { get; } = new(
        "methanol-at-ceiling",
        AlarmPriority.Low,
        "The dose is held at its ceiling, since more carbon would leave as COD. The cost is nitrogen above the target.",
        "Check the probes, the pump and Tuning:CarbonDemand. To remove more nitrogen and let more COD through, raise Tuning:MaxCarbonOut.")
    { OnDelay = TimeSpan.FromHours(2), OffDelay = TimeSpan.FromHours(1) };

    public static AlarmKind Unreachable { get; } = new(
        "methanol-target-unreachable",
        AlarmPriority.Medium,
        "The filter cannot reach the target: the outlet has stayed above it with the dose at its ceiling, or below it with the least dose.",
        "Check the outlet probes against a grab sample. If they are right, change Target, lower the load, or raise Tuning:MaxCarbonOut.")
    { OnDelay = TimeSpan.FromHours(4), OffDelay = TimeSpan.FromHours(2) };

    public static AlarmKind NoFlow { get; } = new(
        "methanol-no-flow",
        AlarmPriority.Medium,
        "The pump is dosing although no water flows, so carbon collects in the filter and will leave with the first water.",
        "Stop the pump, and wire the low-flow interlock of the PLC's block. If water does flow, check the flow meter.")
    { OnDelay = TimeSpan.FromMinutes(2) };

    public static AlarmKind Overdose { get; } = new(
        "methanol-overdose",
        AlarmPriority.Medium,
        "The dose is far above what the inlet nitrate can use, so methanol is passing through the filter.",
        "Check the nitrite and inlet nitrate probes against a grab sample, and the pump's calibration. If the filter truly needs this much, raise Tuning:OverdoseRatio.")
    { OnDelay = TimeSpan.FromMinutes(15), OffDelay = TimeSpan.FromMinutes(30), NeedsMaintenance = true };

    public static AlarmKind PumpFault { get; } = new(
        "methanol-not-delivered",
        AlarmPriority.Medium,
        "The pump delivers less than half of its setpoint. Feedback is frozen until it delivers again.",
        "Check the pump, its suction line and the level in the methanol tank.")
    { OnDelay = TimeSpan.FromMinutes(10), NeedsMaintenance = true };

    public static AlarmKind ModelDropped { get; } = new(
        "methanol-model-disagrees",
        AlarmPriority.Low,
        "The bed's model disagrees with the probes, so the loop doses by feedforward and feedback alone.",
        "Check the probes, the flow meter, the pump's calibration, Tuning:BedArea and Tuning:BedDepth. The model returns after a day of agreement.");
}
