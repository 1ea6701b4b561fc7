namespace Edge.Estimators.Hammerstein;

/// <summary>What is settled before the parameters are estimated. Lags count steps of <see cref="Step"/>.</summary>
/// <param name="Grid">Seven rising values of the input, between which the nonlinearity is straight.</param>
/// <param name="Delay">From the input to the ammonium.</param>
/// <param name="LoadTaps">The three lags at which the load acts.</param>
public sealed record HammersteinStructure(double[] Grid, int Delay, int[] LoadTaps)
{
    public const int Segments = 6;

    /// <summary>The grid point at which the nonlinearity is zero.</summary>
    public const int Anchor = 3;

    public const int Taps = 3;

    public const int LongestLag = 48;

    public const int StepsPerDay = 96;

    public static TimeSpan Step { get; } = TimeSpan.FromMinutes(15);

    /// <summary>For a DO setpoint from 0.5 to 3.5 mg/L, with the load acting around the same delay.</summary>
    public static HammersteinStructure ForOxygen(int delay) => new(EvenGrid(0.5, 3.5), delay, TapsAround(delay));

    public static double[] EvenGrid(double low, double high) => [.. Enumerable.Range(0, Segments + 1).Select(j => low + ((high - low) * j / Segments))];

    public static int[] TapsAround(int delay)
    {
        var spacing = Math.Clamp(delay / 3, 2, 4);
        return SpacedTaps(Math.Clamp(delay - spacing, 1, LongestLag - (2 * spacing)), spacing);
    }

    internal static int[] SpacedTaps(int first, int spacing) => [first, first + spacing, first + (2 * spacing)];

    /// <summary>Makes every grid 3 wide, so that one set of start values suits an input in any unit.</summary>
    internal double Scale => 3 / (Grid[Segments] - Grid[0]);

    /// <summary>Fⱼ(u) = clamp(u, gⱼ, gⱼ₊₁) − clamp(anchor, gⱼ, gⱼ₊₁), scaled.</summary>
    internal void Basis(double input, Span<double> basis)
    {
        var scale = Scale;
        for (var j = 0; j < Segments; j++)
        {
            basis[j] = scale * (Math.Clamp(input, Grid[j], Grid[j + 1]) - Grid[j < Anchor ? j + 1 : j]);
        }
    }
}
