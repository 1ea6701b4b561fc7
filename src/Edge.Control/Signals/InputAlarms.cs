using Edge.Control.Alarms;
using Edge.Control.Laws;

namespace Edge.Control.Signals;

/// <summary>Puts an input's fault into words.</summary>
internal static class InputAlarms
{
    private static readonly TimeSpan LongestDelay = TimeSpan.FromMinutes(5);

    public static IEnumerable<AlarmKind> Examples =>
        from state in new (InputUse Use, bool Spent)[] { (InputUse.Feedback, true), (InputUse.Feedback, false), (InputUse.Auxiliary, false) }
        select Of("ROLE", "has a bad status or no number, is out of range, has jumped or is stuck", "Look at the probe. The alarm names its fault.", state.Use, state.Spent) with { Code = "input-ROLE" };

    public static AlarmKind For(LoopInput input, TimeSpan samplePeriod)
    {
        if (input.Quality == Quality.ToppedOut && !input.IsSpent)
        {
            return new AlarmKind(
                CodeOf($"{input.Role}"), AlarmPriority.Medium, $"{input.Role} is at the top of its range, so the outlet is taken to be at least that high.",
                "Take a grab sample. If that is low, see whether the probe is frozen or its output held.")
            { OnDelay = LongestDelay };
        }

        var (fault, action) = input.Quality switch
        {
            Quality.BadStatus => ("has a bad status", "Look at the probe and its I/O card. Run edge check to see whether the tag exists."),
            Quality.NotANumber => ("holds no number", "Look at the probe, and at the tag's type."),
            Quality.OutOfRange => ($"is outside {input.Min:G4} to {input.Max:G4} {input.Unit}", RangeAction(input.Role)),
            Quality.Spike => ("jumped further than the process can", "Look for fouling, bubbles or a loose wire. If such jumps are real, raise the input's MaxStep."),
            Quality.Stuck => ("has not changed for too long", "See whether the probe is frozen or its output held. If the value may rest, raise the input's StuckAfter."),
            _ => ("has no usable reading", "Look at the probe."),
        };
        // A real step takes three samples to confirm, and must raise nothing.
        var delay = input.IsSpent ? TimeSpan.Zero : TimeSpan.FromTicks(Math.Min(LongestDelay.Ticks, input.Options.FallbackFor.Ticks / 2));
        return Of(input.Name, fault, action, input.Use, input.IsSpent) with
        {
            OnDelay = TimeSpan.FromTicks(Math.Max(delay.Ticks, 2 * samplePeriod.Ticks)),
        };
    }

    public static string CodeOf(string role) => $"input-{role.ToLowerInvariant()}";

    private static string RangeAction(Role role) => role == Role.Target
        ? "Enter the target again. If the value is meant, set the input's Min and Max."
        : "Clean and calibrate the probe. If the value is real, widen the input's Min and Max.";

    private static AlarmKind Of(string role, string fault, string action, InputUse use, bool spent)
    {
        var (priority, consequence) = (use, spent) switch
        {
            (InputUse.Auxiliary, _) => (AlarmPriority.Low, "The loop goes on without it."),
            (_, true) => (AlarmPriority.High, "No fallback is left, so Edge has stood down and the PLC controls."),
            (InputUse.Feedforward, _) => (AlarmPriority.Medium, "Its last good value stands in."),
            _ => (AlarmPriority.Medium, "The loop goes on without feedback from it."),
        };
        return new AlarmKind(CodeOf(role), priority, $"{role} {fault}. {consequence}", action);
    }
}
