namespace Edge.Control.Laws;

/// <summary>What a loop's first setpoint is the sum of. The names reach the journal's columns and the dashboard's API.</summary>
internal enum SetpointPart
{
    /// <summary>From the load and the bias.</summary>
    Feedforward,

    /// <summary>From the measured error.</summary>
    Feedback,

    /// <summary>What a plan has chosen for the present.</summary>
    Plan,

    /// <summary>The level of the present turn, where the air runs in turns. It is 0 in a rest.</summary>
    Turn,

    Dither,

    /// <summary>What is left of the jump at a takeover, or from the plan before. It fades.</summary>
    Handover,

    /// <summary>What the law's own bounds take off or add, such as the carbon ceiling.</summary>
    Cap,

    /// <summary>The setpoint from before a wash.</summary>
    Held,

    /// <summary>What the guard adds to the law's request, as far as the output's rate allows. No law sets it.</summary>
    Guard,

    /// <summary>What the output's range and rate take off or add. No law sets it.</summary>
    Limits,
}
