using Edge.Studies.Operation;

namespace Edge.Studies.Assessing;

/// <summary>What an assessment comes to. It is a JSON field.</summary>
internal enum Answer
{
    NoFigure,
    Saves,
    AlreadyFrugal,
    MissesTarget,
}

/// <summary>An estimate in the sentences that a manager reads.</summary>
internal sealed class Conclusion(Estimate estimate, Worth worth, OutletLimits limits)
{
    /// <summary>Per cent. A smaller saving is within the method's own error.</summary>
    private const double LeastSaving = 3;

    // A trial of the plan of this many weeks measures a saving to within this many points (docs/methods/trial.md).
    private const double TrialWeeks = 8;
    private const double TrialHalfWidth = 3.7;

    /// <summary>With a half-width of this share of the saving, four trials in five show it.</summary>
    private const double TrialAim = 0.7;

    private const double FewestTrialWeeks = 4;
    private const double MostTrialWeeks = 26;

    private readonly Projection _likely = estimate.Likely;

    public LimitCount Before { get; } = LimitCount.Of(estimate.Likely.Before, limits);

    public LimitCount After { get; } = LimitCount.Of(estimate.Likely.After, limits);

    public Answer Answer => _likely.IsMissedToday ? Answer.MissesTarget : _likely.Saving < LeastSaving ? Answer.AlreadyFrugal : Answer.Saves;

    /// <summary>Whether a limit would be passed on more days than it was.</summary>
    public bool PassesLimitsMore => After.DaysOverDaily > Before.DaysOverDaily || After.DaysOverPeak > Before.DaysOverPeak;

    /// <summary>Of Edge's saving, the per cent that a fixed DO would also get; NaN where there is little to share.</summary>
    public double FixedShare => _likely.Saving < LeastSaving ? double.NaN : Math.Clamp(100 * estimate.FixedSaving / _likely.Saving, 0, 100);

    /// <summary>How long a trial would need to show the saving; null where none of half a year could.</summary>
    public int? WeeksOfTrial
    {
        get
        {
            // The half-width falls as 1/√n.
            var weeks = TrialWeeks * Math.Pow(TrialHalfWidth / (TrialAim * _likely.Saving), 2);
            return _likely.Saving > 0 && weeks <= MostTrialWeeks ? (int)Math.Ceiling(Math.Max(weeks, FewestTrialWeeks)) : null;
        }
    }

    /// <summary>The one sentence that opens the page. It never leaves out bad news.</summary>
    public string Sentence => Answer switch
    {
        Answer.Saves => $"Edge would likely {Air}{Money}, and {Ammonium}{Limits}.",
        Answer.AlreadyFrugal => $"This lane is already frugal: Edge would likely {Air}, and {Ammonium}{Limits}.",
        _ => $"This lane misses its target of {_likely.Target:0.##} mg N/L today: Edge would likely {Air}{Money}, and {Ammonium}{Limits}.",
    };

    /// <summary>"10 to 24 %", "5 to 12 % more" or "from 2 % more to 4 % less".</summary>
    public string Range => (Math.Round(estimate.Low), Math.Round(estimate.High)) switch
    {
        ( >= 0 and var low, var high) => $"{Math.Abs(low):0} to {high:0} %",
        (var low, <= 0 and var high) => $"{Math.Abs(high):0} to {-low:0} % more",
        var (low, high) => $"from {-low:0} % more to {high:0} % less",
    };

    /// <summary>What the plant could have without Edge.</summary>
    public string Rival
    {
        get
        {
            var rival = $"A fixed DO of {estimate.Fixed.Oxygen:0.0} mg/L would leave a mean ammonium of {estimate.Fixed.Ammonium:0.0} mg N/L, "
                + $"with {Change(estimate.FixedSaving)} than today.";
            var source = _likely.After.Ammonium > 1.1 * _likely.Before.Ammonium ? ", and comes from running nearer the permit" : "";
            return double.IsNaN(FixedShare) ? rival
                : $"{rival} So {FixedShare:0} % of the saving needs no new controller{source}. "
                    + "That DO was found in hindsight, for these weeks. Edge finds it anew as load and season change.";
        }
    }

    public string Proof => WeeksOfTrial is { } weeks
        ? $"A trial at the plant is the proof, and would need about {weeks} weeks."
        : _likely.Saving > -LeastSaving ? "A trial at the plant is the proof, though it could hardly show a change as small as this."
        : "A trial at the plant is the proof.";

    private string Air => Math.Round(_likely.Saving) switch
    {
        >= 1 and var less => $"save {less:0} % of the air ({Range})",
        <= -1 and var more => $"take {-more:0} % more air ({Range})",
        _ => $"use the same air ({Range})",
    };

    private string Money => (worth.Resource is null || Math.Round(_likely.Saving) == 0, worth.IsPriced, worth.IsGain(_likely)) switch
    {
        (true, _, _) => "",
        (_, true, true) => $", worth about {worth.Yearly(_likely)} a year at {worth.PriceText}",
        (_, true, false) => $", costing about {worth.Yearly(_likely)} a year at {worth.PriceText}",
        _ => $", or about {worth.Yearly(_likely)} a year",
    };

    private string Ammonium
    {
        get
        {
            var (before, after) = (Math.Round(_likely.Before.Ammonium, 1), Math.Round(_likely.After.Ammonium, 1));
            var move = before == after ? $"stay at {after:0.0}" : $"{(after > before ? "rise" : "fall")} from {before:0.0} to {after:0.0}";
            return $"the mean ammonium would {move} mg N/L{(_likely.IsOutOfReach ? ", which is above the target" : "")}";
        }
    }

    private string Limits
    {
        get
        {
            static string? Worse(string limit, int? before, int? after) =>
                after > before ? $"the {limit} limit on {after} {(after == 1 ? "day" : "days")} in place of {before}" : null;
            string?[] worse = [Worse("daily", Before.DaysOverDaily, After.DaysOverDaily), Worse("peak", Before.DaysOverPeak, After.DaysOverPeak)];
            return PassesLimitsMore ? $", passing {string.Join(" and ", worse.OfType<string>())}" : "";
        }
    }

    /// <summary>"17 % less air", "4 % more air" or "no less air".</summary>
    public static string Change(double saving) =>
        Math.Round(saving) == 0 ? "no less air" : $"{Math.Abs(saving):0} % {(Math.Round(saving) < 0 ? "more" : "less")} air";
}
