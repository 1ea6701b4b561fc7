using Edge.Historian.Exports;
using Edge.Studies.Reports;

using static Edge.Studies.Operation.Wording;

namespace Edge.Studies.Operation;

/// <summary>The outlet's plot and table. Wherever a figure is corrected, the probe's own stands beside it.</summary>
internal sealed class OutletSection(Gauges gauges, OperationTally tally, LabSection lab)
{
    public void WriteTo(ReportPage page)
    {
        if (gauges.Outlets.Count == 0)
        {
            return;
        }

        page.Heading("The outlet").Plot(Trend());
        page.Table(["mg N/L", "Mean", "Weighted by flow", "95th percentile", "Highest day", "Highest reading", "Time with readings"], Rows());
        page.Paragraph(string.Join(' ', Remarks()));
    }

    private Plot Trend()
    {
        List<double> Means(int channel) => [.. tally.Steps.Select(step => step.Stretch.Outlets[channel].Value)];
        var plot = Plot.OverTime($"Outlet {Gauges.NameOf(gauges.Outlets[0])}", "mg N/L", [.. tally.Steps.Select(step => step.Start)]);
        var corrected = tally.Outlets[0].Raw is not null;
        plot.Line(corrected ? "Corrected" : "Measured", Means(0));
        plot.Line("Target", [.. tally.Steps.Select(step => step.Stretch.Target.Value)], Stroke.Dashed);
        if (corrected)
        {
            plot.Line("As the probe read", Means(gauges.RawChannel(0)));
        }

        return plot.Level("Daily limit", tally.Limits.Daily ?? double.NaN).Level("Peak limit", tally.Limits.Peak ?? double.NaN);
    }

    private IEnumerable<string[]> Rows()
    {
        foreach (var (i, outlet) in tally.Outlets.Index())
        {
            var name = Capital(Gauges.NameOf(gauges.Outlets[i]));
            var covered = Share(Math.Min(1, tally.Whole.Outlets[i].Weight / tally.Hours));
            string[] Row(string label, OutletFigures of) =>
                [label, .. new[] { of.Mean, of.FlowWeighted, of.P95, of.HighestDay, of.Peak }.Select(Concentration), covered];

            yield return Row(outlet.Raw is null ? name : $"{name}, corrected", outlet);
            if (outlet.Raw is { } raw)
            {
                yield return Row($"{name}, as the probe read", raw);
            }
        }
    }

    private IEnumerable<string> Remarks()
    {
        var first = tally.Outlets[0];
        if (tally.Limits.Daily is { } daily)
        {
            yield return $"The daily limit of {Number(daily)} was exceeded on {first.DaysAboveLimit} of {Spell.Count(tally.Days.Count, "day")} ({tally.Zone.Id}).";
        }

        if (tally.Limits.Peak is { } peak)
        {
            yield return $"The peak limit of {Number(peak)} was {(first.HoursAboveLimit is > 0 and var hours ? $"exceeded for {Duration(hours)}" : "never exceeded")}.";
        }

        yield return "The readings stayed at or under the 95th percentile for 95 % of the time.";
        foreach (var role in gauges.Outlets.Where((_, i) => tally.Outlets[i].Raw is not null))
        {
            yield return $"The corrected {Gauges.NameOf(role)} is what Edge controlled by: the probe's reading, plus what the laboratory's samples called for at the time.";
            if (lab.WithdrawnOf(role) is > 0 and var withdrawn)
            {
                yield return $"The correction may rest on {Spell.Count(withdrawn, "sample")} since withdrawn. If so, go by the probe's own readings.";
            }
        }
    }
}
