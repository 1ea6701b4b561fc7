using Edge.Estimators.State;

namespace Edge.Estimators.Hammerstein;

/// <summary>
/// Ammonium ŷ (mg N/L) from an input u, through a static nonlinearity and a linear filter, and from the relative load w:
/// x(t) = −a₁x(t−1) − a₂x(t−2) + b₀f(u(t−n)) + b₁f(u(t−n−1)) + Σ dₖw(t−tapₖ), and ŷ = c + x.
/// </summary>
public sealed class HammersteinModel : IPersistent
{
    // Where each group starts in θ = (a₁, a₂, b₀, b₁, s₀…s₅, c, d₀…d₂).
    internal const int A = 0, B = 2, S = 4, C = 10, D = 11, Count = 14;

    /// <summary>This slope stays 1, which removes the scale that f and b would share.</summary>
    internal const int LockedSlope = S + 2;

    /// <summary>Keeps f invertible, and so puts the sign in b.</summary>
    internal const double LeastSlope = 0.02;

    private const double PoleRadius = 0.995;

    public HammersteinModel(HammersteinStructure structure, ReadOnlySpan<double> parameters)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(parameters.Length, Count);
        (Structure, Theta) = (structure, parameters.ToArray());
    }

    public HammersteinStructure Structure { get; }

    public ReadOnlySpan<double> Parameters => Theta;

    /// <summary>G₀ = (b₀ + b₁) / (1 + a₁ + a₂).</summary>
    public double FilterGain => (Theta[B] + Theta[B + 1]) / (1 + Theta[A] + Theta[A + 1]);

    /// <summary>mg N/L for each unit of input, over the middle two thirds of the grid. Negative when more air gives less ammonium.</summary>
    public double Gain
    {
        get
        {
            var (low, high) = (Structure.Grid[0], Structure.Grid[^1]);
            var margin = (high - low) / 6;
            return (Effect(high - margin) - Effect(low + margin)) / (4 * margin);
        }
    }

    /// <summary>Hours, of the slower pole.</summary>
    public double TimeConstant
    {
        get
        {
            var discriminant = (Theta[A] * Theta[A]) - (4 * Theta[A + 1]);
            var radius = discriminant < 0 ? Math.Sqrt(Theta[A + 1]) : (Math.Abs(Theta[A]) + Math.Sqrt(discriminant)) / 2;
            return -HammersteinStructure.Step.TotalHours / Math.Log(radius);
        }
    }

    public bool IsStable => Stable(Theta[A], Theta[A + 1]);

    /// <summary>The ammonium at the grid's middle and the mean load, mg N/L.</summary>
    public double Offset => Theta[C];

    internal double[] Theta { get; }

    /// <summary>Where every estimate starts that has no earlier model: a straight line and a lag of about an hour.</summary>
    public static HammersteinModel Guess(HammersteinStructure structure, double offset) =>
        new(structure, [-0.8, 0, -0.1, 0, 1, 1, 1, 1, 1, 1, offset, 0, 0, 0]);

    /// <summary>G₀·f(u): how far the ammonium settles from <see cref="Offset"/> at this input, mg N/L.</summary>
    public double Effect(double input) => FilterGain * Nonlinearity(input);

    public HammersteinModel Clone() => new(Structure, Theta);

    /// <summary>Takes the parameters of a model of the same structure.</summary>
    public void CopyFrom(HammersteinModel other) => other.Theta.CopyTo(Theta, 0);

    /// <summary>The free run: measured ammonium never enters it.</summary>
    public double[] Simulate(HammersteinRecord record)
    {
        var predictor = new Predictor(this);
        var simulated = new double[record.Rows];
        for (var t = 0; t < simulated.Length; t++)
        {
            simulated[t] = predictor.Next;
            predictor.Advance(record.Input[t], record.LoadAt(t));
        }

        return simulated;
    }

    public void Persist(StateArchive archive) => archive.Values("parameters", Theta);

    /// <summary>Both poles lie inside the radius R: |a₂| &lt; R² and |a₁| &lt; R + a₂/R.</summary>
    internal static bool Stable(double a1, double a2) => Math.Abs(a2) < PoleRadius * PoleRadius && Math.Abs(a1) < PoleRadius + (a2 / PoleRadius);

    internal double Nonlinearity(double input)
    {
        Span<double> basis = stackalloc double[HammersteinStructure.Segments];
        Structure.Basis(input, basis);
        return Nonlinearity(basis);
    }

    /// <summary>f(u) = Σ sⱼFⱼ(u).</summary>
    internal double Nonlinearity(ReadOnlySpan<double> basis)
    {
        var sum = 0.0;
        for (var j = 0; j < basis.Length; j++)
        {
            sum += Theta[S + j] * basis[j];
        }

        return sum;
    }

    internal void FloorSlopes()
    {
        foreach (ref var slope in Theta.AsSpan(S, HammersteinStructure.Segments))
        {
            slope = slope < LeastSlope ? LeastSlope : slope;
        }
    }
}
