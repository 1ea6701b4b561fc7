using Edge.Control.Signals;
using Edge.Control.Supervision;

namespace Edge.Control.Guard;

/// <summary>What is fixed about a loop when its guard is made.</summary>
/// <param name="Inputs">All of the loop's.</param>
/// <param name="Outlet">The one that the target applies to, if it has a probe.</param>
/// <param name="Outputs">All of the loop's.</param>
/// <param name="Period">The sample period.</param>
/// <param name="Limits">Of the discharge permit.</param>
internal sealed record GuardSetup(LoopInput[] Inputs, LoopInput? Outlet, LoopOutput[] Outputs, TimeSpan Period, LimitOptions Limits)
{
    /// <summary>False for a loop that writes no setpoint, whose alarms must not say that Edge acts.</summary>
    public bool Controls { get; init; }

    /// <summary>Over an export, a doubt that only a retrial could settle is told, and the readings are still used.</summary>
    public bool IsOnRecord { get; init; }

    /// <summary>To be heard beside the policy's own.</summary>
    public IEnumerable<Witness> Witnesses { get; init; } = [];
}

/// <summary>What a cycle tells the guard.</summary>
/// <param name="Time">The cycle's stamp, to compare with those of grab samples.</param>
/// <param name="Clock">The law's clock.</param>
/// <param name="Elapsed">Since the previous cycle.</param>
/// <param name="Target">mg N/L.</param>
/// <param name="Wash">The filter is being washed.</param>
/// <param name="InControl">Edge's previous setpoint stands.</param>
internal readonly record struct GuardCycle(DateTimeOffset Time, TimeSpan Clock, TimeSpan Elapsed, double Target, bool Wash, bool InControl);
