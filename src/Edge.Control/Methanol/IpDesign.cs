using System.Numerics;
using Edge.Control.Methanol.Feedback;

namespace Edge.Control.Methanol;

/// <summary>How the outlet probe answers a change of dose: a gain, a delay and a first-order lag.</summary>
/// <param name="Gain">mg N/L per g COD/m³; negative on the useful side of the nitrite peak.</param>
/// <param name="Delay">Hours.</param>
/// <param name="Lag">Hours.</param>
public sealed record DoseResponse(double Gain, double Delay, double Lag);

/// <summary>Chooses the iP's settings for a filter whose answer to the dose is known.</summary>
public static class IpDesign
{
    /// <summary>The factor by which the filter's gain may grow before the proposed loop oscillates.</summary>
    public const double GainMargin = 2;

    internal const double WindowInDelays = 1.3;
    private const double Period = IntelligentProportional.NominalPeriod;

    /// <param name="responses">The filter at each flow at which the loop must work.</param>
    public static MethanolTuning Propose(IReadOnlyList<DoseResponse> responses)
    {
        // The window sets the balance of proportional and integral action. Only Kp/α matters beyond that, so Kp keeps its default.
        var window = Math.Clamp(Math.Round(60 * WindowInDelays * responses.Max(response => response.Delay + response.Lag)), 5, 360);
        var tuning = new MethanolTuning { WindowMinutes = window, SettleMinutes = window };
        tuning.Alpha = -Math.Max(0.1, Math.Round(GainMargin * responses.Max(response => CriticalAlpha(tuning, response)), 1));
        return tuning;
    }

    /// <summary>The |α| below which the loop oscillates: the largest |α·L| at which L crosses the negative real axis.</summary>
    internal static double CriticalAlpha(MethanolTuning tuning, DoseResponse response)
    {
        var weights = UltraLocalEstimator.Weights(IntelligentProportional.Intervals(tuning, Period), tuning.Estimator);
        var (critical, before) = (0.0, Complex.Zero);
        for (var omega = 0.01; omega < Math.PI / Period; omega *= 1.003)
        {
            // α·C = (Kp + W·(z − 1)/Ts)/(1 − W), with W = Σ wⱼ·z⁻ʲ.  P = K·e^(−s·(θ + Ts/2))/(1 + s·T), the hold included.
            var z = Complex.FromPolarCoordinates(1, omega * Period);
            var window = weights.Reverse().Aggregate(Complex.Zero, (sum, weight) => (sum + weight) / z);
            var controller = (tuning.Kp + window * (z - 1) / Period) / (1 - window);
            var loop = controller * Complex.FromPolarCoordinates(-response.Gain, -omega * (response.Delay + Period / 2)) / new Complex(1, omega * response.Lag);
            if (loop.Imaginary * before.Imaginary < 0)
            {
                critical = Math.Max(critical, -loop.Real);
            }

            before = loop;
        }

        return critical;
    }
}
