using Edge.Control.Alarms;
using Edge.Control.Signals;

namespace Edge.Control.Guard;

/// <summary>What the guard tells a person.</summary>
internal static class GuardAlarms
{
    public const string HighCode = "outlet-high";

    private const string ProbeAction =
        "Clean the probe, and compare it with a grab sample. A sample that agrees ends this at once, and so does edge sample --recalibrated. "
        + "It also ends a day after the readings are normal.";

    private const string MeterAction = "Look at the meter, and at what it measures. This ends within a day once the readings are normal.";

    public static AlarmKind FlowsOutOfService { get; } = new(
        "flow-out-of-service", AlarmPriority.Medium, "Water flows through the unit while InService says that it is out of service.",
        "Set InService if the unit is back, or look for a gate that is open. Edge does not control meanwhile.")
    { OnDelay = TimeSpan.FromMinutes(30) };

    public static IEnumerable<AlarmKind> Examples =>
    [
        new("suspect-ROLE", AlarmPriority.Medium, "ROLE is not believed, though it passes the signal checks. The alarm says why, and what Edge does meanwhile.", ProbeAction),
        NoFlow(""),
        High("The outlet", ""),
        LimitExceeded("The outlet, or its mean over the last 24 hours,", "LIMIT"),
    ];

    public static AlarmKind Suspect(LoopInput input, string why, string meanwhile) => new(
        $"suspect-{input.Role.ToString().ToLowerInvariant()}", AlarmPriority.Medium, $"{input.Role} is not believed: {why}. {meanwhile}",
        input.Watch is null ? MeterAction : ProbeAction);

    public static AlarmKind NoFlow(string meanwhile) => new(
        "suspect-waterflow", AlarmPriority.Medium,
        $"WaterFlow has read next to nothing for hours: the meter has failed, or the unit is out of service. {meanwhile}".TrimEnd(),
        "Look at the meter. For a unit that is taken out on purpose, give Edge a Handshake:InService tag. This ends when water flows again.");

    public static AlarmKind LimitExceeded(string what, string limit) => new(
        "limit-exceeded", AlarmPriority.Medium, $"{what} is above the discharge permit's limit of {limit} mg N/L.",
        "Take a grab sample, and do what the permit asks for. If it happens often, lower the Target.")
    { OnDelay = TimeSpan.FromMinutes(5), OffDelay = TimeSpan.FromHours(1) };

    public static AlarmKind High(string outlet, string meanwhile) => new(
        HighCode, AlarmPriority.Medium, $"{outlet} has stayed well above its target, beyond its usual daily peak. {meanwhile}".TrimEnd(),
        "Compare the probe with a grab sample. If it is right, look for a toxic or unusual load, lost sludge, or a failed blower or pump.")
    { OffDelay = TimeSpan.FromHours(12) };
}
