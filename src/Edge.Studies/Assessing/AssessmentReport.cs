using Edge.Historian.Exports;
using Edge.Studies.Operation;
using Edge.Studies.Reports;

namespace Edge.Studies.Assessing;

/// <summary>An assessment as a page, as a few lines for a terminal, and as JSON.</summary>
internal sealed class AssessmentReport
{
    private const string NoFigure = "This record gives no figure.";
    private const int SeasonDays = 120;

    private readonly Assessment _assessment;
    private readonly LaneRecord _record;
    private readonly Worth _worth;
    private readonly OutletLimits _limits;
    private readonly Conclusion? _conclusion;

    /// <param name="assessment">What was found.</param>
    /// <param name="price">In place of the loop's Trial:Price.</param>
    /// <param name="currency">In place of its Trial:Currency.</param>
    public AssessmentReport(Assessment assessment, double? price, string? currency)
    {
        (_assessment, _record) = (assessment, assessment.Record);
        var options = assessment.Loop.Options;
        _worth = new Worth(_record, price ?? options.Trial?.Price, currency ?? options.Trial?.Currency);
        _limits = OutletLimits.Of(options);
        _conclusion = assessment.Estimate is { } estimate ? new Conclusion(estimate, _worth, _limits) : null;
        Warnings = [.. assessment.Warnings, .. new[] { _conclusion is null ? null : _worth.Warning }.OfType<string>()];
    }

    public IReadOnlyList<string> Warnings { get; }

    private string Sentence => _conclusion?.Sentence ?? $"{NoFigure} {_assessment.Reason}";

    private string Caveat =>
        $"This is a model's estimate from {_record.Days:0} days{(_record.Days < SeasonDays ? " of one season" : "")}, not a measurement. "
        + _conclusion!.Proof;

    public void Print(TextWriter text)
    {
        text.WriteLine(Sentence);
        if (_assessment.Estimate is not { } estimate)
        {
            return;
        }

        text.WriteLine(_conclusion!.Rival);
        foreach (var projection in estimate.Targets)
        {
            text.WriteLine($"  Target {TargetName(projection)}: {Conclusion.Change(projection.Saving)}, mean ammonium {Reached(projection)}");
        }

        text.WriteLine(Caveat);
    }

    public object ToJson()
    {
        var (estimate, likely) = (_assessment.Estimate, _assessment.Estimate?.Likely);
        return new
        {
            summary = Sentence,
            answer = _conclusion?.Answer ?? Answer.NoFigure,
            reason = _assessment.Reason,
            savingPercent = likely?.Saving,
            savingLow = estimate?.Low,
            savingHigh = estimate?.High,
            costSavingPercent = likely?.CostSaving,
            target = _assessment.Target,
            outletMeanBefore = _record.FlowWeighted(row => _record.Quarters[row].Ammonium),
            outletMean = likely?.After.Ammonium,
            outletMeanLow = estimate?.Ammonium.Low,
            outletMeanHigh = estimate?.Ammonium.High,
            oxygenMeanBefore = _record.Mean(row => _record.Lane.MeanOxygen(_record.Quarters[row].Oxygen)),
            oxygenMean = likely?.After.Oxygen,
            fixedOxygen = estimate?.Fixed.Oxygen,
            fixedOxygenSavingPercent = estimate?.FixedSaving,
            limitsBefore = _conclusion?.Before,
            limits = _conclusion?.After,
            unit = _worth.Resource?.Unit,
            yearlyAmount = likely is null ? double.NaN : _worth.YearlyAmount(likely),
            yearlyMoney = likely is null ? double.NaN : _worth.YearlyMoney(likely),
            trialWeeks = _conclusion?.WeeksOfTrial,
            targets = (estimate?.Targets ?? []).Select(other => new
            {
                target = other.Target,
                savingPercent = other.Saving,
                outletMean = other.After.Ammonium,
                yearlyMoney = _worth.YearlyMoney(other),
                limits = LimitCount.Of(other.After, _limits),
            }),
            days = _record.Days,
            hindcasts = _assessment.Hindcasts,
            warnings = Warnings,
        };
    }

    public ReportPage ToPage(PlantRecord export)
    {
        var page = new ReportPage($"What Edge would save on loop '{_assessment.Loop.Name}'", export.Subject());
        if (_assessment.Estimate is { } estimate)
        {
            var isGood = _conclusion!.Answer == Answer.Saves && !_conclusion.PassesLimitsMore && !estimate.Likely.IsOutOfReach;
            page.Verdict(isGood ? Tone.Good : Tone.Caution, Sentence, Caveat);
            AddComparison(page, estimate.Likely, _conclusion);
            page.Paragraph(_conclusion.Rival);
            AddTargets(page, estimate);
            AddPlots(page, estimate.Likely.After);
            page.Heading("How far to trust it").List(Doubts(estimate));
        }
        else
        {
            page.Verdict(Tone.Bad, NoFigure, _assessment.Reason!);
            AddPlots(page, null);
        }

        if (Warnings.Count > 0)
        {
            page.Heading("What was assumed").List(Warnings);
        }

        return page.Quality(export.Select(_assessment.Columns));
    }

    private static string Reached(Projection projection) =>
        $"{projection.After.Ammonium:0.0}{(projection.IsOutOfReach ? " (target not reached)" : "")}";

    private string TargetName(Projection projection) => $"{projection.Target:0.0#}" + (
        projection.Target == _assessment.Target ? " (as set)"
        : Math.Abs(projection.Target - projection.Before.Ammonium) <= 0.05 ? " (as today)"
        : "");

    private void AddComparison(ReportPage page, Projection likely, Conclusion conclusion)
    {
        var (before, after, left) = (conclusion.Before, conclusion.After, 1 - (likely.Saving / 100));
        string[]? Metered(string name, double today) => today > 0 ? [name, Wording.Number(today), Wording.Number(left * today)] : null;
        static string[] Level(string name, double today, double withEdge) => [name, $"{today:0.0}", $"{withEdge:0.0}"];
        static string[]? Count(string name, int? today, int? withEdge) => today is null ? null : [name, $"{today}", $"{withEdge}"];
        string[]?[] rows =
        [
            Metered("Electricity, kWh a day", _worth.DailyEnergy),
            Metered("Air, Nm³ a day", _worth.DailyAir),
            Level("Mean dissolved oxygen (DO), mg/L", likely.Before.Oxygen, likely.After.Oxygen),
            Level("Mean ammonium, weighted by flow, mg N/L", likely.Before.Ammonium, likely.After.Ammonium),
            Level("Ammonium on the worst day, mg N/L", before.WorstDay, after.WorstDay),
            Level("Highest ammonium, mg N/L", before.Peak, after.Peak),
            Count($"Days over the daily limit of {_limits.Daily} mg N/L", before.DaysOverDaily, after.DaysOverDaily),
            Count($"Days with a peak over the limit of {_limits.Peak} mg N/L", before.DaysOverPeak, after.DaysOverPeak),
        ];
        page.Heading("The plant today, and with Edge").Table(["Figure", "Today, measured", "With Edge, estimated"], rows.OfType<string[]>());
        if (_limits is (null, null))
        {
            page.Paragraph("The discharge permit's limits were not given. Set the loop's Limits to have the days over them counted.");
        }
    }

    private void AddTargets(ReportPage page, Estimate estimate)
    {
        var (metered, limited) = (_worth.Resource is not null, _limits is not (null, null));
        string Year(Projection projection) => $"{(_worth.IsGain(projection) ? "" : "−")}{_worth.Yearly(projection)}";
        string[] Row(Projection projection)
        {
            var count = LimitCount.Of(projection.After, _limits);
            string?[] cells =
            [
                TargetName(projection), Conclusion.Change(projection.Saving), metered ? Year(projection) : null, Reached(projection),
                $"{count.WorstDay:0.0}", limited ? $"{count.DaysOverAny}" : null,
            ];
            return [.. cells.OfType<string>()];
        }

        string?[] header =
        [
            "Target, mg N/L", "Against today", metered ? "Saved in a year" : null, "Mean ammonium",
            "Worst day", limited ? "Days over a limit" : null,
        ];
        page.Heading("Choosing the target")
            .Paragraph("The target is the mean ammonium that Edge holds. A looser one saves air, and leaves less room under the permit.")
            .Table([.. header.OfType<string>()], estimate.Targets.Select(Row));
    }

    private void AddPlots(ReportPage page, Outcome? edge)
    {
        if (_record.Quarters.Length == 0)
        {
            return;
        }

        var times = Array.ConvertAll(_record.Quarters, quarter => quarter.Time);
        Plot Both(string title, string unit, Func<RecordedQuarter, double> value)
        {
            double[] Of(RecordedQuarter[] quarters) => Array.ConvertAll(quarters, quarter => quarter.Counts ? value(quarter) : double.NaN);
            var plot = Plot.OverTime(title, unit, times).Line("Today, measured", Of(_record.Quarters));
            return edge is null ? plot : plot.Line("With Edge, estimated", Of(edge.Quarters));
        }

        page.Heading("Day by day")
            .Plot(Both("Dissolved oxygen, mean of the aerated tanks", "mg/L", quarter => _record.Lane.MeanOxygen(quarter.Oxygen)))
            .Plot(Both("Ammonium at the probe", "mg N/L", quarter => quarter.Ammonium)
                .Level("Target", _assessment.Target)
                .Level("Peak limit", _limits.Peak ?? double.NaN));
    }

    private IEnumerable<string> Doubts(Estimate estimate)
    {
        var (likely, ahead, lowest) = (estimate.Likely, _assessment.Hindcasts[^1], _record.Lane.Zones[0].Min);
        yield return "A model of the lane was fitted to the record, and Edge's own controller was run on it. The record's rain and upsets stay in.";
        yield return $"Looking {ahead.Hours} hours ahead, the model misses this plant's ammonium by {ahead.Rmse:0.00} mg N/L. "
            + $"Simply expecting no change misses it by {ahead.PersistenceRmse:0.00}.";
        yield return "A record says little of how the sludge would take another DO. The range covers sludge that hardly minds a low DO, "
            + "and sludge that minds it much. The method has been checked on simulated plants only.";
        if (estimate.Ammonium.High > 1.25 * estimate.Ammonium.Low)
        {
            yield return $"That also leaves the mean ammonium uncertain, from {estimate.Ammonium.Low:0.0} to {estimate.Ammonium.High:0.0} mg N/L.";
        }

        yield return "A year's figure takes every week to be like these. Cold water needs more air, so assess a winter month too.";
        yield return "Less air is less electricity only if the blowers can turn down and the tanks stay mixed.";
        yield return $"Edge may lower the DO to {lowest:0.0#} mg/L, the loop's Output:Min. The model knows nothing of bulking sludge "
            + "or nitrous oxide, and a low DO can cause both.";
        if (likely.Before.Oxygen < lowest)
        {
            yield return $"The plant's mean DO of {likely.Before.Oxygen:0.00} mg/L is under that Min, so Edge has to give more air than today.";
        }

        if (likely.After.UnsureShare > 0.05)
        {
            yield return $"For {100 * likely.After.UnsureShare:0} % of the time Edge would have doubted a probe, and given the usual air to be safe. "
                + "The estimate includes that.";
        }

        if (likely.IsMissedToday && likely.Saving < 0)
        {
            yield return "On simulated lanes that missed their target, this method overstated the air to be added, often twofold or more.";
        }

        if (likely.IsUndershot)
        {
            yield return "The ammonium stays under the target, because the lowest DO or the plan's own limits hold it there.";
        }

        if (_record.Lane.Tuning.Tariff.Count > 0)
        {
            yield return $"Money follows the loop's tariff, under which the cost changes by {Wording.Points(-likely.CostSaving)} %.";
        }

        if (_assessment.Loop.Options.Recycle is not null)
        {
            yield return "Edge also sets the recycle here. Its pumping is not counted.";
        }

        if (!_worth.IsPriced)
        {
            yield return _worth.Resource is { } resource
                ? $"To see what that is worth, give the price of a {resource.Unit} with --price."
                : "The record has neither the blowers' power nor their air, so the saving is only a share.";
        }
    }
}
