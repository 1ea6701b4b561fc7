using System.Text.RegularExpressions;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Historian.Exports.Cells;

namespace Edge.Studies.Probes.Sheets;

/// <summary>What a sheet says of a result's unit, in its header, its name and the cells beside it.</summary>
/// <param name="Scale">In mg/L: 0.001 for µg/L. Null where nothing says.</param>
/// <param name="Basis">One mg/L of what it counts, in the program's own unit: 0.304 for nitrite as NO2. Null where nothing says.</param>
internal readonly partial record struct LabUnit(double? Scale, double? Basis)
{
    /// <returns>Null if the text is no unit for that input.</returns>
    public static LabUnit? Parse(string text, LoopInput input)
    {
        var micro = Micro().Match(text);
        var isBasis = !text.Contains('/') && !text.StartsWith("pp", StringComparison.OrdinalIgnoreCase);
        var unit = micro.Success ? Micro().Replace(text, micro.Groups["ppb"].Success ? "mg/L" : "mg") : isBasis ? $"mg/L {text}" : text;
        double? scale = isBasis ? null : micro.Success ? 0.001 : 1;

        // A bare mg/L says nothing of "as N" or "as NO3".
        var basis = PlantUnits.Factor(LoopRules.QuantityOf(input.Role), As().Replace(unit, " as "));
        return PlantUnits.Factor(Quantity.Concentration, unit) == 1 ? new(scale, null) : double.IsNaN(basis) ? null : new(scale, basis);
    }

    /// <summary>What a name such as NO2-N, "Nitrite (as NO2)" or "Nitrite µg/L" says of its unit.</summary>
    public static IEnumerable<string> InName(string name) =>
        Stated().Matches(name).Select(match => match.Groups["n"].Success ? "as N" : match.Value);

    /// <summary>Whether a cell holds a unit or a basis, and nothing else.</summary>
    public static bool IsIn(string cell) => (UnitText.IsSure(cell) && cell.Contains('/')) || Stated().Match(cell) is { Success: true, Index: 0 } whole && whole.Length == cell.Length;

    /// <returns>Null if the two contradict each other.</returns>
    public LabUnit? With(LabUnit other) => Differ(Scale, other.Scale) || Differ(Basis, other.Basis) ? null : new(Scale ?? other.Scale, Basis ?? other.Basis);

    /// <summary>What turns a result into the input's unit. Without a basis it is taken to have the input's own.</summary>
    public double Factor(LoopInput input) => (Scale ?? 1) * (Basis / input.Factor ?? 1);

    private static bool Differ(double? one, double? other) => one is not null && other is not null && one != other;

    [GeneratedRegex("^([µμu]g|(?<ppb>ppb))", RegexOptions.IgnoreCase)]
    private static partial Regex Micro();

    [GeneratedRegex(" (als|en|como|come|de) ", RegexOptions.IgnoreCase)]
    private static partial Regex As();

    [GeneratedRegex(
        @"\b(as|als|en|como)\ N(O[23₂₃]|H[34₃₄])?\b(?!-N) | \b[mµμu]?(g|mol)\ ?(N\w{0,2}(-N)?\ ?)?/\ ?(L|m[3³])\b | (?<n>(?<=\w)[-_]N\b | \bN-(?=N[OH]) | nitrogen | stickstoff)",
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Stated();
}
