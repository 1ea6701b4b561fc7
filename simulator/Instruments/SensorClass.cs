namespace Edge.Simulator.Instruments;

/// <summary>How an instrument answers. The named classes are BSM1's, whose noise is 2.5 % of the top of the range.</summary>
/// <param name="Max">The top of the range. The bottom is zero.</param>
/// <param name="Noise">Standard deviation, in the unit of the reading.</param>
/// <param name="Lags">How many equal first-order lags stand in series.</param>
/// <param name="TimeConstant">Of each lag.</param>
public sealed record SensorClass(double Max, double Noise, int Lags, TimeSpan TimeConstant)
{
    public static SensorClass Ideal { get; } = new(double.PositiveInfinity, 0, 0, TimeSpan.Zero);

    /// <summary>Further noise, as a share of the value.</summary>
    public double RelativeNoise { get; init; }

    /// <summary>The time between an analyser's results. Zero for a continuous probe.</summary>
    public TimeSpan Hold { get; init; }

    /// <summary>Whether each result comes out one <see cref="Hold"/> after its sample was taken.</summary>
    public bool OneSampleLate { get; init; }

    /// <summary>Answers in 1 minute: oxygen (to 10 g/m³), flow (to 100,000 m³/d), solids.</summary>
    public static SensorClass A(double max) => new(max, 0.025 * max, 2, TimeSpan.FromMinutes(1 / 3.89));

    /// <summary>Answers in 10 minutes: nitrate and ammonium (to 20 g/m³, or 50 in the influent).</summary>
    public static SensorClass B0(double max) => new(max, 0.025 * max, 8, TimeSpan.FromMinutes(10 / 11.7724));

    /// <summary>As B0, with a result every 5 minutes.</summary>
    public static SensorClass B1(double max) => B0(max) with { Hold = TimeSpan.FromMinutes(5) };

    /// <summary>Answers in 20 minutes: an analyser behind a slow filter.</summary>
    public static SensorClass C0(double max) => B0(max) with { TimeConstant = TimeSpan.FromMinutes(20 / 11.7724) };

    /// <summary>As C0, with a result every 5 minutes.</summary>
    public static SensorClass C1(double max) => C0(max) with { Hold = TimeSpan.FromMinutes(5) };

    /// <summary>A batch analyser that takes 30 minutes over each sample: total COD, oxygen uptake rate.</summary>
    public static SensorClass D(double max) => new(max, 0.025 * max, 0, TimeSpan.Zero) { Hold = TimeSpan.FromMinutes(30), OneSampleLate = true };
}
