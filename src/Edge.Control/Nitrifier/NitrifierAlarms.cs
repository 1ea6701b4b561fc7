using Edge.Control.Alarms;

namespace Edge.Control.Nitrifier;

internal static class NitrifierAlarms
{
    public static AlarmKind OutsideRange { get; } = new(
        "outside-model-range", AlarmPriority.Low, "The air, the flow or the inlet ammonium is well outside the range that the model was identified on.",
        "Check the blower, the meters and their units. If the filter now runs this way, identify the model again.")
    { OnDelay = TimeSpan.FromHours(2), OffDelay = TimeSpan.FromHours(1) };

    public static AlarmKind OffsetAtBound { get; } = new(
        "model-offset", AlarmPriority.Medium, "The outlet analyser and the model differ by more than the offset may correct.",
        "Check the analysers and the air's distribution. If they are sound, identify the model again.")
    { OnDelay = TimeSpan.FromHours(2), OffDelay = TimeSpan.FromHours(2), NeedsMaintenance = true };

    public static AlarmKind WrongSign { get; } = new(
        "model-wrong-sign", AlarmPriority.Medium, "At this load the model does not say that air lowers the ammonium, so the feedforward is held.",
        "Identify the model again from a step test that covers this load.")
    { OnDelay = TimeSpan.FromMinutes(30), OffDelay = TimeSpan.FromHours(1) };

    public static AlarmKind OutOfReach { get; } = new(
        "target-out-of-reach", AlarmPriority.Medium, "The ammonium stays above its target with all the air that the loop may give.",
        "Put more filters in service, or raise Output:Max or Tuning:MaxTrim if the blower allows.")
    { OnDelay = TimeSpan.FromHours(4), OffDelay = TimeSpan.FromHours(1) };
}
