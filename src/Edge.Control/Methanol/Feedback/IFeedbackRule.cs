using Edge.Estimators.State;

namespace Edge.Control.Methanol.Feedback;

/// <summary>Turns the nitrite error (reading − target, mg N/L) into a correction of the dose (g COD/m³), at a fixed period.</summary>
internal interface IFeedbackRule : IPersistent
{
    /// <summary>Goes on after a freeze, as if this error and this correction had stood throughout.</summary>
    void Restart(double error, double correction);

    /// <param name="error">The present error.</param>
    /// <param name="applied">The correction that acted since the last update. Passing the limited value is the anti-windup.</param>
    /// <returns>The next correction, before limits.</returns>
    double Update(double error, double applied);
}
