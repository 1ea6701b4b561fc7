using System.Text.RegularExpressions;

namespace Edge.Control.Signals;

/// <summary>The units that plants use, and what one of each is in the program's own unit.</summary>
public static partial class PlantUnits
{
    private const double Gallon = 3.785411784;
    private const double Pound = 0.45359237;
    private const double Nitrogen = 14.007;

    // A standard cubic foot is at 20 °C, as in wastewater practice, and a normal cubic metre at 0 °C.
    private const double Scfm = 0.028316846592 * 60 * 273.15 / 293.15;

    private static readonly Unit[] Plain = [new("mg/L", 1), new("g/m3", 1), new("ppm", 1)];
    private static readonly Unit[] AsNitrogen = [.. Plain, new("mg/L as N", 1), new("mg N/L", 1), new("g N/m3", 1)];

    private static readonly Dictionary<Quantity, Unit[]> Table = new()
    {
        [Quantity.WaterFlow] =
        [
            new("m3/h", 1), new("m3/d", 1 / 24.0), new("m3/s", 3600), new("L/s", 3.6), new("L/min", 0.06), new("ML/d", 1000 / 24.0),
            new("MGD", Gallon * 1000 / 24), new("gpm", Gallon * 0.06),
        ],
        [Quantity.AirFlow] = [new("Nm3/h", 1), new("Nm3/d", 1 / 24.0), new("Nm3/min", 60), new("SCFM", Scfm), new("m3/h", 1), new("m3/d", 1 / 24.0)],
        [Quantity.Concentration] = [.. Plain, new("mg COD/L", 1), new("g COD/m3", 1), new("mg O2/L", 1)],
        [Quantity.Ammonium] = [.. AsNitrogen, new("mg/L as NH4", Nitrogen / 18.039), new("mg/L as NH3", Nitrogen / 17.031)],
        [Quantity.Nitrate] = [.. AsNitrogen, new("mg/L as NO3", Nitrogen / 62.004)],
        [Quantity.Nitrite] = [.. AsNitrogen, new("mg/L as NO2", Nitrogen / 46.005)],
        [Quantity.Nitrogen] = AsNitrogen,
        [Quantity.Methanol] =
        [
            new("kg/h", 1), new("kg/d", 1 / 24.0), new("g/h", 0.001), new("lb/h", Pound), new("lb/d", Pound / 24),
            new("L/h", 1, true), new("L/min", 60, true), new("L/d", 1 / 24.0, true), new("gal/h", Gallon, true),
        ],
        [Quantity.Temperature] = [new("C", 1), new("F", 5 / 9.0, Offset: -32 * 5 / 9.0)],
        [Quantity.Power] = [new("kW", 1), new("W", 0.001), new("hp", 0.745699872)],
    };

    /// <summary>The spellings to offer. The first is the program's own unit.</summary>
    public static IReadOnlyList<string> Names(Quantity quantity) => [.. Table[quantity].Select(unit => unit.Name)];

    /// <summary>Internal value = tag value × factor + <see cref="Offset"/>. NaN when <see cref="Problems"/> finds any.</summary>
    /// <param name="quantity">What the tag measures.</param>
    /// <param name="unit">Null stands for the program's own unit.</param>
    /// <param name="strength">kg of the carbon source in a litre of the solution.</param>
    public static double Factor(Quantity quantity, string? unit, double? strength = null) =>
        Find(quantity, unit) is { } found ? found.Factor * (found.ByVolume ? strength ?? double.NaN : 1) : double.NaN;

    /// <summary>What the unit's zero is in the program's own unit: 0 for all but °F.</summary>
    public static double Offset(Quantity quantity, string? unit) => Find(quantity, unit)?.Offset ?? 0;

    /// <summary>What is wrong with a tag's Unit and Strength keys.</summary>
    internal static IEnumerable<KeyProblem> Problems(Quantity quantity, string? unit, double? strength)
    {
        var choices = string.Join(", ", Names(quantity));
        if (unit is null && quantity is Quantity.WaterFlow or Quantity.AirFlow or Quantity.Methanol)
        {
            yield return new("Unit", $"is missing. Set it to the tag's unit: {choices}.");
        }
        else if (Find(quantity, unit) is not { } found)
        {
            yield return new("Unit", $"is '{unit}', which is no unit for this tag. Use one of: {choices}.");
        }
        else if (found.ByVolume && strength is null)
        {
            yield return new("Strength", $"is missing, and {unit} needs it. Set it to the kg of the carbon source in a litre: 0.792 for pure methanol.");
        }
        else if (!found.ByVolume && strength is not null)
        {
            yield return new("Strength", $"applies only to a dose by volume, and the unit is {found.Name}. Remove it, or correct the unit.");
        }
    }

    private static Unit? Find(Quantity quantity, string? name)
    {
        // Nitrite "as NO2-N" is nitrite as N.
        var ion = quantity switch { Quantity.Ammonium => "NH4", Quantity.Nitrate => "NO3", Quantity.Nitrite => "NO2", _ => "NOX" };
        var spelling = name is null ? null : Spelling(name).Replace($"{ion}-N", "N", StringComparison.Ordinal).Replace($"N-{ion}", "N", StringComparison.Ordinal);
        return spelling is null ? Table[quantity][0] : Array.Find(Table[quantity], unit => Spelling(unit.Name) == spelling);
    }

    private static string Spelling(string name)
    {
        // Subscripts and superscripts become digits.
        var plain = string.Concat(name.Select(letter => char.IsNumber(letter) ? (char)('0' + char.GetNumericValue(letter)) : letter)).ToUpperInvariant()
            .Replace(" AS ", "", StringComparison.Ordinal).Replace(" ", "", StringComparison.Ordinal)
            .Replace("°", "", StringComparison.Ordinal).Replace("DEG", "", StringComparison.Ordinal);

        // "mg NO2/L" and "g NO2/m3" are "mg/L as NO2".
        return PerVolume().Replace(plain, "MG/L${of}");
    }

    [GeneratedRegex("^(MG(?<of>[^/]*)/L|G(?<of>[^/]*)/M3)")]
    private static partial Regex PerVolume();

    private sealed record Unit(string Name, double Factor, bool ByVolume = false, double Offset = 0);
}
