using Edge.Control.Loops;

namespace Edge.Studies.Operation;

/// <summary>The limits on a loop's outlet in mg N/L: for a day's flow-weighted mean, and for any moment. Null where it has none.</summary>
internal sealed record OutletLimits(double? Daily, double? Peak)
{
    public static OutletLimits Of(LoopOptions loop) => new(loop.LimitsInForce.Daily, loop.LimitsInForce.Peak);
}
