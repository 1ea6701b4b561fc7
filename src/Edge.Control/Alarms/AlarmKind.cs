namespace Edge.Control.Alarms;

public enum AlarmPriority
{
    /// <summary>See to it within days. Control is unaffected.</summary>
    Low,

    /// <summary>See to it within the shift. Control goes on, less well.</summary>
    Medium,

    /// <summary>Act now. Edge is not controlling.</summary>
    High,
}

/// <summary>A condition that needs a person, in the manner of ISA-18.2.</summary>
/// <param name="Code">A stable name in kebab case, unique within a loop.</param>
/// <param name="Priority">How soon someone must act.</param>
/// <param name="Cause">What is wrong, in a plain sentence.</param>
/// <param name="Action">What to do about it.</param>
public sealed record AlarmKind(string Code, AlarmPriority Priority, string Cause, string Action)
{
    /// <summary>How long the condition must stand before the alarm is raised.</summary>
    public TimeSpan OnDelay { get; init; }

    /// <summary>How long the condition must be gone before the alarm clears.</summary>
    public TimeSpan OffDelay { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>Whether the loop reports "maintenance required" to the PLC while the alarm stands.</summary>
    public bool NeedsMaintenance { get; init; }
}
