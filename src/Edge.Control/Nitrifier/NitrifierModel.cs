using System.Collections.Concurrent;
using System.ComponentModel;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.Lpv;

namespace Edge.Control.Nitrifier;

/// <summary>The range of one input of a model.</summary>
public sealed class ModelRange
{
    [Description("The lowest value that the model was identified on.")]
    public double Min { get; set; }

    [Description("The highest value that the model was identified on.")]
    public double Max { get; set; }

    [Description("The unit of Min and Max. Left out, it is that of the loop's input.")]
    public string? Unit { get; set; }
}

/// <summary>An LPV model as it is written down, in a model file or under <c>Tuning:Model</c>. Its output is in mg N/L.</summary>
public sealed class NitrifierModel
{
    // The sign is checked on 69,000 points, and many filters share one model.
    private static readonly ConcurrentDictionary<string, double> RightSignShares = new();

    [Description("The time between the samples that the model was identified on.")]
    public TimeSpan Step { get; set; } = TimeSpan.FromMinutes(15);

    [Description("The air's range, which becomes ρ₁ from −1 to 1. The input u is the air over the middle of this range.")]
    public ModelRange? AirFlow { get; set; }

    [Description("The water's range, which becomes ρ₂.")]
    public ModelRange? WaterFlow { get; set; }

    [Description("The inlet ammonium's range, which becomes ρ₃.")]
    public ModelRange? AmmoniumIn { get; set; }

    [Description("a in 1/d: its constant, then its slopes in ρ₁, ρ₂ and ρ₃.")]
    public double[]? A { get; set; }

    [Description("b₀ in mg N/L a day, in the same order.")]
    public double[]? B0 { get; set; }

    [Description("b₁ in mg N/L, in the same order.")]
    public double[]? B1 { get; set; }

    /// <summary>The model in the program's units, checked afresh: a file's own verdict is only text.</summary>
    /// <param name="key">Where the model was given, for messages.</param>
    /// <exception cref="LawDesignException">It is incomplete, or must not control.</exception>
    internal FilterModel ForControl(string key, LawSetup setup)
    {
        double[] Four(string name, double[]? values) => values is { Length: 4 } && Array.TrueForAll(values, double.IsFinite)
            ? values
            : throw new LawDesignException(key, $"needs four numbers in {name}, as edge identify lpv gives them.");

        Interval Convert(Role role, Quantity quantity, ModelRange? range)
        {
            if (range is not { Min: >= 0, Max: > 0 and < double.PositiveInfinity } || range.Max < range.Min)
            {
                throw new LawDesignException(key, $"needs the range of {role}, with 0 ≤ Min ≤ Max, as edge identify lpv gives it.");
            }

            var factor = PlantUnits.Factor(quantity, range.Unit ?? setup.Units.GetValueOrDefault(role));
            return double.IsFinite(factor)
                ? new Interval(range.Min * factor, range.Max * factor)
                : throw new LawDesignException(key, $"gives {role} in '{range.Unit}', which is no unit for it. Use one of: {string.Join(", ", PlantUnits.Names(quantity))}.");
        }

        if (Step < TimeSpan.FromMinutes(1) || Step > TimeSpan.FromDays(1))
        {
            throw new LawDesignException(key, $"has a Step of {Step}. It must be between a minute and a day.");
        }

        var range = new FilterRange(
            Convert(Role.AirFlow, Quantity.AirFlow, AirFlow), Convert(Role.WaterFlow, Quantity.WaterFlow, WaterFlow), Convert(Role.AmmoniumIn, Quantity.Ammonium, AmmoniumIn));
        var model = new FilterModel(new LpvModel([.. Four(nameof(A), A), .. Four(nameof(B0), B0), .. Four(nameof(B1), B1)]), range, Step);
        if (!model.IsStable)
        {
            throw new LawDesignException(key, $"is unstable: a falls to {model.Lpv.SlowestPole:G3} a day at a corner of its range. Identify it again from a step test.");
        }

        var share = RightSignShares.GetOrAdd($"{range} {string.Join(' ', model.Lpv.Theta)}", _ => model.RightSignShare());
        return share >= FilterModel.RightSignNeeded ? model : throw new LawDesignException(
            key, $"says that more air gives less ammonium on only {100 * share:0.#} % of its range, and control needs 99 %. Identify it again from a step test.");
    }
}
