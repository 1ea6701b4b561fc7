using Edge.Historian.Exports;
using Edge.Studies.Operation;
using Edge.Studies.Reports;

using static Edge.Studies.Operation.Wording;

namespace Edge.Studies.Trials;

/// <param name="Amount">For one unit of the resource.</param>
/// <param name="Currency">Null when none is named.</param>
internal sealed record Price(double Amount, string? Currency)
{
    public string Of(double units) => $"{Number(units * Amount)} {Currency}".TrimEnd();
}

/// <summary>The sentence with which a trial's report opens.</summary>
internal static class TrialVerdict
{
    public static (Tone Tone, string Sentence) Of(TrialResult trial, Price? price, OutletStanding? standing)
    {
        var troubles = standing?.Troubles.ToList() ?? [];
        if (trial is not { Saving: { } saving, Gauges.Resource: var (name, unit, _), SavedInAYear.Value: var yearly })
        {
            return (Tone.Caution, $"The trial gives no figure{string.Concat(troubles.Select(trouble => $"; {trouble}"))}. {trial.Problem}");
        }

        var (low, high) = saving.Value >= 0 ? (saving.Low, saving.High) : (-saving.High, -saving.Low);
        var used = $"{Points(Math.Abs(saving.Value))} % {(saving.Value >= 0 ? "less" : "more")} {name} than the plant's own control";
        var found = string.Join("; ", troubles.Prepend($"Edge used {used} (95 % interval: {Points(low)} to {Points(high)} %), and {Outlets(trial, standing)}"));
        if (trial.ToSettle is var (days, points))
        {
            var more = $"about {Spell.Count((long)days, "more day")} would settle it, to within {Points(Math.Max(0.1, points))} points";
            return (Tone.Caution, $"No saving is shown: {found}; {more}.");
        }

        var worth = price is null
            ? $"{Number(Math.Abs(yearly))} {unit} a year"
            : $"{price.Of(Math.Abs(yearly))} a year at {$"{price.Amount:0.######} {price.Currency}".TrimEnd()} for each {unit}";
        if (saving.Value < 0)
        {
            return (Tone.Bad, $"No saving is shown: {found}; that costs about {worth}.");
        }

        var noWorse = trial.Outlets.All(one => one.Comparison?.Difference.Value <= 0);
        var tone = troubles.Count > 0 ? Tone.Caution : noWorse ? Tone.Good : Tone.Neutral;
        return (tone, $"{found}; {(troubles.Count > 0 ? "the saving is worth" : "that saves")} about {worth}.");
    }

    /// <summary>A clear rise comes first, and what may be chance is said to be no clear change, so that one outlet never softens another.</summary>
    private static string Outlets(TrialResult trial, OutletStanding? standing)
    {
        if (standing is null)
        {
            return "no outlet was measured";
        }

        var changes = trial.Outlets.OrderByDescending(one => one.Comparison?.Difference.Low > 0).Select(one => Change(Gauges.NameOf(one.Role), one.Comparison));
        return $"{(standing.Figures.Raw is null ? "" : "the corrected ")}outlet {string.Join(", while ", changes)}";
    }

    private static string Change(string name, ArmComparison? comparison) => comparison?.Difference switch
    {
        null => $"{name} was measured too seldom to compare",
        { Low: <= 0, High: >= 0 } change => $"{name} did not clearly change ({Concentration(change.Low)} to {Concentration(change.High)} mg N/L)",
        var change => $"{name} was {Concentration(Math.Abs(change.Value))} mg N/L {(change.Value > 0 ? "higher" : "lower")}",
    };
}
