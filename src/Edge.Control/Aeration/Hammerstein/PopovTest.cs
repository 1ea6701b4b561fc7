using System.Numerics;
using Edge.Estimators.Hammerstein;

namespace Edge.Control.Aeration.Hammerstein;

/// <summary>
/// The discrete Popov criterion for the scheduled PI. A positive margin proves the loop stable on the model's dynamics,
/// even if the plant's curve is anywhere from flat to twice as steep as the schedule's.
/// </summary>
internal readonly record struct PopovTest(double Kp, double Ki, double Leak)
{
    private const double Sector = 2;
    private const double StepDays = 1.0 / HammersteinStructure.StepsPerDay;

    // ω in radians a step, and η in days.
    private static readonly double[] Frequencies = [0, .. MathNet.Numerics.Generate.LogSpaced(4000, -5, Math.Log10(Math.PI))];
    private static readonly double[] Multipliers = [0, .. MathNet.Numerics.Generate.LogSpaced(201, -3, 2)];

    /// <summary>max over η of min over ω of Re[(1 + η(1 − z)/Ts)·L] + 1/k, where z = e^(−iω).</summary>
    public double Margin(HammersteinModel model)
    {
        if (!model.IsStable || !(Math.Abs(model.FilterGain) > 0))
        {
            return double.NaN;
        }

        Span<double> real = stackalloc double[Frequencies.Length];
        Span<double> lead = stackalloc double[Frequencies.Length];
        var theta = model.Parameters;
        var p = Math.Exp(-Leak * StepDays);
        for (var i = 0; i < Frequencies.Length; i++)
        {
            // L = (Kp + Ki(1 − p)/α / (1 − pz)) · zⁿ(b₀ + b₁z) / (1 + a₁z + a₂z²) / G₀
            var z = Complex.FromPolarCoordinates(1, -Frequencies[i]);
            var loop = (Kp + (Ki * (1 - p) / Leak / (1 - (p * z)))) * Complex.FromPolarCoordinates(1 / model.FilterGain, -Frequencies[i] * model.Structure.Delay)
                * (theta[2] + (theta[3] * z)) / (1 + (theta[0] * z) + (theta[1] * z * z));
            (real[i], lead[i]) = (loop.Real, ((1 - z) * loop).Real / StepDays);
        }

        // A minimum of straight lines is concave in η, so bisection finds its top.
        var (low, high) = (0, Multipliers.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Least(real, lead, Multipliers[middle]) < Least(real, lead, Multipliers[middle + 1]) ? (middle + 1, high) : (low, middle);
        }

        return Least(real, lead, Multipliers[low]) + (1 / Sector);
    }

    private static double Least(ReadOnlySpan<double> real, ReadOnlySpan<double> lead, double eta)
    {
        var least = double.PositiveInfinity;
        for (var i = 0; i < real.Length; i++)
        {
            least = Math.Min(least, real[i] + (eta * lead[i]));
        }

        return least;
    }
}
