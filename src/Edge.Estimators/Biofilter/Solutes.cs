namespace Edge.Estimators.Biofilter;

/// <summary>What is dissolved in the water of a denitrifying bed.</summary>
/// <param name="Nitrate">g N/m³.</param>
/// <param name="Nitrite">g N/m³.</param>
/// <param name="Carbon">g COD/m³.</param>
public readonly record struct Solutes(double Nitrate, double Nitrite, double Carbon)
{
    internal const int Count = 3;

    internal double this[int solute] => solute switch { 0 => Nitrate, 1 => Nitrite, _ => Carbon };

    /// <summary>y = nitrite + max(0, nitrate − threshold), which falls with the dose on both sides of the nitrite peak.</summary>
    /// <remarks>Nitrite alone when the nitrate is NaN or the threshold infinite.</remarks>
    public double Guarded(double threshold) => Nitrate > threshold ? Nitrite + Nitrate - threshold : Nitrite;
}

/// <summary>The water that enters the bed. It carries no nitrite.</summary>
/// <param name="Velocity">Flow per bed area, m/h.</param>
/// <param name="Nitrate">g N/m³.</param>
/// <param name="Carbon">The dose, g COD/m³.</param>
public readonly record struct BedFeed(double Velocity, double Nitrate, double Carbon)
{
    internal Solutes Solutes => new(Nitrate, 0, Carbon);
}

/// <summary>Three multipliers that fit the model to a filter.</summary>
/// <param name="Demand">Of the carbon used per unit of nitrogen, m.</param>
/// <param name="Activity">Of both growth rates, k.</param>
/// <param name="Balance">Of the first step's growth rate alone.</param>
public readonly record struct BedFit(double Demand, double Activity, double Balance = 1)
{
    public static BedFit Nominal => new(1, 1);
}
