using Edge.Control.Laws;
using Edge.Historian.Exports;
using Edge.Studies.Operation;
using Edge.Studies.Reports;

using static Edge.Studies.Operation.Wording;

namespace Edge.Studies.Trials;

/// <summary>A trial's figures, the plots of its blocks, and its method.</summary>
internal sealed class TrialSection(TrialResult trial, Price? price)
{
    private const string PlantsOwn = "The plant's own control";

    private readonly TrialBlocks _blocks = trial.Blocks;
    private readonly List<Stretch> _whole = [.. trial.Blocks.Numbers.Select(trial.Blocks.Whole)];

    /// <summary>What stands under the opening sentence.</summary>
    public string Basis
    {
        get
        {
            var (schedule, done) = (_blocks.Schedule, _blocks.Numbers.Count);
            var interim = done < schedule.Blocks ? $" This is an interim result: the trial has {schedule.Blocks} blocks, until {Spell.Time(schedule.End.UtcDateTime)}." : "";
            var controlled = double.IsFinite(trial.Controlled) ? $" Edge really controlled for {Share(trial.Controlled)} of its turns." : "";
            return $"From {Spell.Count(done, "block")} of {Spell.Duration(schedule.Block)}, dealt by a coin to Edge or to the plant's own control.{controlled}{interim}";
        }
    }

    public void WriteTo(ReportPage page)
    {
        if (trial is { Use: { } use, Saving: { } saving, Gauges.Resource: { } resource })
        {
            page.Figures(Figures(saving, resource));
            Plots(page.Heading("The blocks"), resource);
            page.Table(["Under the same flow and load", "Edge", PlantsOwn, "Difference", "95 % interval"], Rows(use, resource));
            page.Heading("How it was measured").List(Method(use, resource));
        }
    }

    private IEnumerable<Figure> Figures(Interval saving, Resource resource)
    {
        yield return new($"{Capital(resource.Name)} saved", $"{Points(saving.Value)} %", $"{Points(saving.Low)} to {Points(saving.High)} %");
        if (trial.ToSettle is null && trial.SavedInAYear is { } year)
        {
            yield return price is null
                ? new("Saved in a year", $"{Number(year.Value)} {resource.Unit}", "Set Trial:Price to see its worth")
                : new("Worth in a year", price.Of(year.Value), $"{Number(year.Low * price.Amount)} to {price.Of(year.High)}");
        }

        foreach (var (role, comparison) in trial.Outlets.Where(outlet => outlet.Comparison is not null))
        {
            var change = comparison!.Difference;
            yield return new($"Outlet {Gauges.NameOf(role)}", $"{(change.Value > 0 ? "+" : "")}{Concentration(change.Value)} mg N/L", $"{Concentration(comparison.Edge)} against {Concentration(comparison.Plant)}");
        }

        yield return new("Edge controlled", Share(trial.Controlled), "of its turns");
    }

    private IEnumerable<IReadOnlyList<string>> Rows(ArmComparison use, Resource resource)
    {
        static string[] Row(string what, ArmComparison arms, Func<double, string> spell) =>
            [what, spell(arms.Edge), spell(arms.Plant), spell(arms.Difference.Value), $"{spell(arms.Difference.Low)} to {spell(arms.Difference.High)}"];
        return
        [
            Row($"{Capital(resource.Name)}, {resource.Unit} a day", use, perHour => Number(24 * perHour)),
            .. trial.Outlets.Where(outlet => outlet.Comparison is not null).Select(outlet => Row($"Outlet {Gauges.NameOf(outlet.Role)}, mg N/L", outlet.Comparison!, Concentration)),
        ];
    }

    private void Plots(ReportPage page, Resource resource)
    {
        var (name, unit) = (Capital(resource.Name), $"{resource.Unit} a day");
        var times = _blocks.Numbers.Select(block => (_blocks.Schedule.StartOf(block) + (_blocks.Schedule.Block / 2)).UtcDateTime).ToList();
        if (trial.Edge.Flow.Weight > 0)
        {
            var byLoad = trial.Edge.Load.Weight > 0;
            var x = _whole.ConvertAll(block => 24 * (byLoad ? block.Load.Value / 1000 : block.Flow.Value));
            page.Plot(Dots(Plot.XY($"{name} in each block, against its {(byLoad ? "load" : "flow")}", byLoad ? "Inlet load, kg N a day" : "Flow, m³ a day", unit, x), block => 24 * block.Used.Value));
        }

        page.Plot(Dots(Plot.OverTime($"{name}, block by block", unit, times), block => 24 * block.Used.Value));
        foreach (var (i, role) in trial.Gauges.Outlets.Index())
        {
            var plot = Dots(Plot.OverTime($"Outlet {Gauges.NameOf(role)}, block by block", "mg N/L", times), block => block.Outlet(i));
            page.Plot(i == 0 ? plot.Level("Edge's target", trial.Edge.Target.Value) : plot);
        }
    }

    private Plot Dots(Plot plot, Func<Stretch, double> value)
    {
        List<double> Of(bool edges) => [.. _whole.Select((block, i) => _blocks.Schedule.IsEdges(_blocks.Numbers[i]) == edges ? value(block) : double.NaN)];
        return plot.Line("Edge", Of(edges: true), Stroke.Points).Line(PlantsOwn, Of(edges: false), Stroke.Rings);
    }

    private IEnumerable<string> Method(ArmComparison use, Resource resource)
    {
        var settling = Spell.Duration(_blocks.Settling);
        yield return "In each pair of blocks a coin gave one to Edge and one to the plant's own control, so weather and season fall on both alike. The schedule was drawn at the start.";
        yield return "A block counts in the arm that it was dealt, whatever happened in it. Leaving out Edge's bad days would flatter it.";
        yield return (trial.Edge.Load.Weight > 0 ? "A regression on the inlet's flow and load takes out what the sewer explains."
            : trial.Edge.Flow.Weight > 0 ? "A regression on the flow takes out some of what the sewer explains. An inlet probe would narrow the interval."
            : "Neither flow nor load is measured, so nothing of the weather is taken out, and the interval is wide.") + " The interval is Student's.";
        yield return use.AllowsForChanges
            ? $"The first {settling} after a change of hands are left out, and the next few count less. Blocks that follow one of their own arm stand for those hours, so that the whole day counts."
            : $"Too few blocks followed one of their own arm to leave out the first {settling} after a change of hands. Those hours count, and blur the difference.";
        if (trial.Intruded >= 0.01)
        {
            yield return $"The PLC gave Edge the permit for {Share(trial.Intruded)} of the plant's own turns, which makes the arms more alike.";
        }

        yield return "Both arms share one sludge or bed, so effects that take days are understated, and those on settling are not seen. The year's figure assumes that these weeks are typical.";
        if (trial.Saving is { Allowance: > 0 and var allowance })
        {
            yield return $"The plant's own turns left less ammonium, and so grew nitrifiers that spared the plan some air. Alone, it may save about {Points(allowance)} points less. The low end of the saving's interval allows for that, and the table does not.";
        }

        if (resource.Caveat is { } caveat)
        {
            yield return caveat;
        }
    }
}
