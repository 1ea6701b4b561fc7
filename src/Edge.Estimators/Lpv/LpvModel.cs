namespace Edge.Estimators.Lpv;

/// <summary>The scheduling variables. A coefficient is affine in them: c = C·F with F = (1, ρ₁, ρ₂, ρ₃).</summary>
public readonly record struct Rho(double First, double Second, double Third)
{
    internal const int Terms = 4;

    /// <summary>An entry of F.</summary>
    internal double this[int term] => term switch { 0 => 1, 1 => First, 2 => Second, _ => Third };

    internal Rho Midway(Rho other) => new((First + other.First) / 2, (Second + other.Second) / 2, (Third + other.Third) / 2);
}

/// <summary>The input and the scheduling at one sample.</summary>
public readonly record struct LpvPoint(double Input, Rho Rho);

/// <summary>dy/dt = −a(ρ)·y + b₀(ρ)·u + b₁(ρ)·du/dt, after Boutourda et al. (2025).</summary>
public sealed class LpvModel
{
    public const int Unknowns = 3 * Rho.Terms;

    private const double SmallDecay = 1e-4;

    private readonly double[] _theta;

    /// <param name="theta">A, B₀ and B₁, four numbers each.</param>
    public LpvModel(IEnumerable<double> theta)
    {
        _theta = [.. theta];
        ArgumentOutOfRangeException.ThrowIfNotEqual(_theta.Length, Unknowns, nameof(theta));
    }

    public IReadOnlyList<double> Theta => _theta;

    /// <summary>The least a while every ρ is within ±1. It lies at a corner, since a is affine.</summary>
    public double SlowestPole => _theta[0] - Math.Abs(_theta[1]) - Math.Abs(_theta[2]) - Math.Abs(_theta[3]);

    public double A(Rho rho) => Coefficient(0, rho);

    public double B0(Rho rho) => Coefficient(Rho.Terms, rho);

    public double B1(Rho rho) => Coefficient(2 * Rho.Terms, rho);

    /// <summary>The output one sample later. The input is held in between, and steps at the sample.</summary>
    public double Step(double y, in LpvPoint from, in LpvPoint to, double dt)
    {
        // y[k] = E·y[k−1] + G·b₀·u[k−1] + b₁·Δu
        var middle = from.Rho.Midway(to.Rho);
        var (e, g, _) = Decay(A(middle), dt);
        return e * y + g * B0(middle) * from.Input + B1(to.Rho) * (to.Input - from.Input);
    }

    /// <summary>Carries s = ∂y/∂θ over the same step, by the derivative of the recursion itself.</summary>
    internal void StepSensitivity(Span<double> s, double y, in LpvPoint from, in LpvPoint to, double dt)
    {
        var middle = from.Rho.Midway(to.Rho);
        var (e, g, slope) = Decay(A(middle), dt);
        var byA = slope * B0(middle) * from.Input - dt * e * y;
        for (var i = 0; i < Rho.Terms; i++)
        {
            s[i] = e * s[i] + byA * middle[i];
            s[i + Rho.Terms] = e * s[i + Rho.Terms] + g * from.Input * middle[i];
            s[i + 2 * Rho.Terms] = e * s[i + 2 * Rho.Terms] + (to.Input - from.Input) * to.Rho[i];
        }
    }

    // E = exp(−a·dt), G = (1 − E)/a and dG/da, by their series where the quotients would lose their digits.
    private static (double E, double G, double Slope) Decay(double a, double dt)
    {
        var z = a * dt;
        var e = Math.Exp(-z);
        return Math.Abs(z) < SmallDecay ? (e, dt * (1 - z / 2 + z * z / 6), dt * dt * (z / 3 - 0.5)) : (e, (1 - e) / a, (dt * e - (1 - e) / a) / a);
    }

    private double Coefficient(int at, Rho rho) => _theta[at] + _theta[at + 1] * rho.First + _theta[at + 2] * rho.Second + _theta[at + 3] * rho.Third;
}
