using Edge.Control.Alarms;
using Edge.Control.Guard;
using Edge.Estimators.State;

namespace Edge.Control.Laws;

/// <summary>
/// Estimates a loop's outlet without its probe. It runs beside the law and not within it, so it goes on when the loop has fallen back,
/// and it shares none of the law's beliefs. Like a law, it is deterministic.
/// </summary>
internal interface ISoftSensor : IPersistent
{
    /// <summary>They follow the law's among the loop's estimates.</summary>
    IReadOnlyList<EstimateInfo> Estimates { get; }

    /// <summary>What it offers the guard against the real probe.</summary>
    IEnumerable<Witness> Witnesses { get; }

    /// <summary>Takes in a sample, once the guard has said which inputs it believes.</summary>
    void Observe(in GuardCycle cycle, LoopGuard? guard);

    /// <summary>The setpoint that the law wants, or a higher one while it stands in for the probe. Both are in the internal unit.</summary>
    double Raise(int output, double wanted);

    /// <summary>Writes its estimates, which are the last of the output's.</summary>
    void Publish(LawOutput output);

    void Report(AlarmBoard alarms);
}
