using Edge.Control.Loops;
using Edge.Historian.Exports;
using Edge.Studies.Reports;

using static Edge.Studies.Operation.Wording;

namespace Edge.Studies.Operation;

/// <summary>How a loop ran. It compares nothing, and so claims no saving.</summary>
internal sealed class OperationSection(Gauges gauges, OperationTally tally, IReadOnlyList<AlarmTally> alarms)
{
    private const int MostRows = 12;

    private readonly string _worked = gauges.Loop.Outputs.Count > 0 ? "controlled" : "estimated";

    /// <summary>Null without the limit.</summary>
    public int? DaysAboveLimit => tally.Limits.Daily is { } limit && gauges.Outlets.Count > 0 ? tally.Days.Count(day => day.Stretch.Outlet(0) > limit) : null;

    public Tone Tone => DaysAboveLimit > 0 || tally.HoursAbovePeakLimit > 0 ? Tone.Caution : Tone.Neutral;

    public string Sentence
    {
        get
        {
            var whole = tally.Whole;
            string?[] clauses =
            [
                $"Edge {_worked} for {Share(tally.Controlled)} of {Duration(tally.Hours)}",
                gauges.Outlets is [var outlet, ..] && whole.Outlets[0].Weight > 0
                    ? $"outlet {Gauges.NameOf(outlet)} averaged {Concentration(whole.Outlets[0].Value)} mg N/L against a target of {Number(whole.Target.Value)}" : null,
                DaysAboveLimit is { } days ? $"the daily limit was exceeded on {Spell.Count(days, "day")}" : null,
                gauges.Resource is { } resource && double.IsFinite(whole.UsedPerVolume) ? $"each m³ took {Number(whole.UsedPerVolume)} {resource.Unit} of {resource.Name}" : null,
            ];
            return $"{string.Join("; ", clauses.OfType<string>())}.";
        }
    }

    public void WriteFigures(ReportPage page)
    {
        Figure?[] figures =
        [
            gauges.Outlets is [var outlet, ..] ? new($"Outlet {Gauges.NameOf(outlet)}", $"{Concentration(tally.Whole.Outlets[0].Value)} mg N/L", $"target {Number(tally.Whole.Target.Value)}") : null,
            gauges.Resource is { } resource ? new($"{Capital(resource.Name)} for each m³", $"{Number(tally.Whole.UsedPerVolume)} {resource.Unit}", $"{Number(tally.Whole.Used.Sum)} {resource.Unit} in all") : null,
            new($"Edge {_worked}", Share(tally.Controlled), "of the time"),
            new("Alarms", $"{alarms.Sum(alarm => alarm.Raised)}", "raised"),
        ];
        page.Figures(figures.OfType<Figure>());
    }

    public void WriteOutlet(ReportPage page)
    {
        if (gauges.Outlets.Count == 0)
        {
            return;
        }

        var (steps, days, limits) = (tally.Steps, tally.Days, tally.Limits);
        var plot = Plot.OverTime($"Outlet {Gauges.NameOf(gauges.Outlets[0])}", "mg N/L", [.. steps.Select(step => step.Start)])
            .Line("Measured", [.. steps.Select(step => step.Stretch.Outlets[0].Value)])
            .Line("Target", [.. steps.Select(step => step.Stretch.Target.Value)], Stroke.Dashed)
            .Level("Daily limit", limits.Daily ?? double.NaN).Level("Peak limit", limits.Peak ?? double.NaN);
        page.Heading("The outlet").Plot(plot).Table(
            ["mg N/L", "Mean", "Weighted by flow", "Highest day", "Measured"],
            gauges.Outlets.Select((role, i) => new[]
            {
                Capital(Gauges.NameOf(role)), Concentration(tally.Whole.Outlets[i].Value), Concentration(tally.Whole.Discharged[i].Value),
                Concentration(days.Select(day => day.Stretch.Outlet(i)).DefaultIfEmpty(double.NaN).Max()), $"{Share(Math.Min(1, tally.Whole.Outlets[i].Weight / tally.Hours))} of the time",
            }));
        string?[] remarks =
        [
            double.IsFinite(tally.Peak) ? $"The highest reading of {Gauges.NameOf(gauges.Outlets[0])} was {Concentration(tally.Peak)} mg N/L." : null,
            limits.Daily is { } daily ? $"The daily limit of {Number(daily)} was exceeded on {DaysAboveLimit} of {Spell.Count(days.Count, "day")} ({tally.Zone.Id})." : null,
            limits.Peak is { } peak ? $"The peak limit of {Number(peak)} was {(tally.HoursAbovePeakLimit > 0 ? $"exceeded for {Duration(tally.HoursAbovePeakLimit)}" : "never exceeded")}." : null,
        ];
        page.Paragraph(string.Join(' ', remarks.OfType<string>()));
    }

    public void WriteUse(ReportPage page)
    {
        if (gauges.Resource is not { } resource)
        {
            page.Heading("What was used").Paragraph($"Nothing measures it. Add {LoopResources.Keys(gauges.Loop.Type)}.");
            return;
        }

        var (points, each) = tally.Days.Count >= 3 ? (tally.Days, ", day by day") : (tally.Steps, "");
        var perVolume = tally.Whole.Flow.Weight > 0;
        page.Heading($"{Capital(resource.Name)} used").Plot(
            Plot.OverTime($"{Capital(resource.Name)}{(perVolume ? " for each m³" : "")}{each}", $"{resource.Unit}{(perVolume ? "/m³" : " an hour")}", [.. points.Select(point => point.Item1)])
                .Line(Capital(resource.Name), [.. points.Select(point => perVolume ? point.Stretch.UsedPerVolume : point.Stretch.Used.Value)]));
    }

    public void WriteTroubles(ReportPage page)
    {
        var reasons = tally.WhyNot.ToList();
        var rest = reasons.Skip(MostRows).Sum(reason => reason.Hours);
        page.Heading("Time in control").Table(
            ["State", "Time", "Share"],
            reasons.Take(MostRows).Prepend(($"Edge {_worked}.", tally.Controlled * tally.Hours)).Concat(rest > 0 ? [("Other reasons.", rest)] : [])
                .Select(row => new[] { row.Item1, Duration(row.Item2), Share(row.Item2 / tally.Hours) }));
        page.Heading("Alarms");
        _ = alarms.Count == 0 ? page.Paragraph("Neither the loop nor its PLC raised any.")
            : page.Table(["Alarm", "Priority", "Raised", "Stood for"], alarms.Select(alarm => new[] { alarm.Cause, $"{alarm.Priority}", $"{alarm.Raised}", Duration(alarm.Hours) }));
    }

    private static string Duration(double hours) => Spell.Duration(TimeSpan.FromHours(hours));
}
