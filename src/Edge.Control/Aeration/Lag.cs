namespace Edge.Control.Aeration;

/// <summary>A first-order filter that is exact at any sample period.</summary>
internal static class Lag
{
    /// <summary>y ← y + (1 − e^(−Δt/τ))·(x − y). A y of NaN starts at x.</summary>
    public static double Follow(double filtered, double value, TimeSpan elapsed, TimeSpan timeConstant) =>
        double.IsNaN(filtered) || timeConstant <= TimeSpan.Zero ? value : filtered + ((1 - Math.Exp(-(elapsed / timeConstant))) * (value - filtered));
}
