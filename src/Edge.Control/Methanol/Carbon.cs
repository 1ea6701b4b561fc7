namespace Edge.Control.Methanol;

/// <summary>A carbon source in figures. It converts between a dose (g COD/m³ of feed) and a pump rate (kg/h), at a flow in m³/h.</summary>
/// <param name="CodPerKg">kg COD in a kg.</param>
/// <param name="Demand">g COD to remove a g of nitrate N.</param>
internal readonly record struct Carbon(double CodPerKg, double Demand)
{
    /// <summary>What the oxygen in a usual feed takes, g COD/m³.</summary>
    public const double ForOxygen = 10;

    /// <summary>Nitrite has three of the five electrons of nitrate still to take.</summary>
    public const double NitriteShare = 0.6;

    /// <summary>By how much a sound outlet reading can pass the inlet's, through noise and delay, mg N/L.</summary>
    public const double InletMargin = 3;

    /// <summary>The COD is by stoichiometry. docs/methods/carbon-dose.md says where each demand comes from.</summary>
    public static Carbon Of(CarbonSource source) => source switch
    {
        CarbonSource.Ethanol => new(2.09, 6.3),
        CarbonSource.AceticAcid => new(1.07, 5.7),
        CarbonSource.Glycerol => new(1.22, 4.8),
        _ => new(MethanolDose.CodPerMethanol, 4.8),
    };

    /// <summary>The dose that removes this much nitrate, in mg N/L, and leaves this much carbon over.</summary>
    public double Ceiling(double removed, double leftOver) => Demand * Math.Max(0, removed) + ForOxygen + leftOver;

    public double ToPumpRate(double dose, double flow) => dose * flow / (1000 * CodPerKg);

    /// <returns>NaN when nothing flows.</returns>
    public double FromPumpRate(double rate, double flow) => flow > 0 ? rate * 1000 * CodPerKg / flow : double.NaN;
}
