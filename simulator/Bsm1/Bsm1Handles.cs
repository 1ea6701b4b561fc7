namespace Edge.Simulator.Bsm1;

/// <summary>What a controller may set on the plant. Each value is clamped to the benchmark's limits. Tanks count from 1.</summary>
public sealed class Bsm1Handles
{
    /// <summary>1/d.</summary>
    public const double MaxKla = 360;

    /// <summary>m³/d.</summary>
    public const double MaxInternalRecycle = 92230;

    /// <summary>The external carbon source, gCOD/m³.</summary>
    public const double CarbonStrength = 400_000;

    private readonly double[] _kla = [0, 0, 240, 240, 84];
    private readonly double[] _carbonFlow = new double[Bsm1Plant.Tanks];

    /// <summary>Qa, from tank 5 to tank 1, m³/d.</summary>
    public double InternalRecycle { get; set => field = Limit(value, MaxInternalRecycle); } = 55338;

    /// <summary>Qr, from the settler to tank 1, m³/d.</summary>
    public double ReturnSludge { get; set => field = Limit(value, 36892); } = 18446;

    /// <summary>Qw, m³/d.</summary>
    public double WasteSludge { get; set => field = Limit(value, 1844.6); } = 385;

    /// <summary>Oxygen transfer coefficient, 1/d.</summary>
    public double Kla(int tank) => _kla[tank - 1];

    public void SetKla(int tank, double kla) => _kla[tank - 1] = Limit(kla, MaxKla);

    /// <summary>Flow of the external carbon source, m³/d.</summary>
    public double CarbonFlow(int tank) => _carbonFlow[tank - 1];

    public void SetCarbonFlow(int tank, double flow) => _carbonFlow[tank - 1] = Limit(flow, 5);

    internal void CopyFrom(Bsm1Handles other)
    {
        (InternalRecycle, ReturnSludge, WasteSludge) = (other.InternalRecycle, other.ReturnSludge, other.WasteSludge);
        other._kla.CopyTo(_kla, 0);
        other._carbonFlow.CopyTo(_carbonFlow, 0);
    }

    private static double Limit(double value, double max) =>
        double.IsNaN(value) ? throw new ArgumentOutOfRangeException(nameof(value), "A handle of the plant was set to NaN.") : Math.Clamp(value, 0, max);
}
