using Edge.Control.Loops;
using Edge.Studies.Reports;

using static Edge.Studies.Operation.Wording;

namespace Edge.Studies.Operation;

/// <summary>How a loop ran. It compares nothing, and so claims no saving.</summary>
internal sealed class OperationSection(Gauges gauges, OperationTally tally, OutletStanding? outlet, IReadOnlyList<AlarmTally> alarms)
{
    public const string NoClaim = "This is a record of operation. It claims no saving: only a trial can show one.";

    private const int MostRows = 12;

    private readonly string _worked = gauges.Loop.Outputs.Count > 0 ? "controlled" : "estimated";

    public Tone Tone => outlet is { HasBadNews: true } ? Tone.Caution : Tone.Neutral;

    /// <summary>Null when nothing measures it.</summary>
    public Use? Use => gauges.Resource is { } resource ? new(resource.Name, resource.Unit, tally.Whole.Used.Sum, tally.Whole.UsedPerVolume) : null;

    public string Sentence
    {
        get
        {
            string?[] clauses =
            [
                $"Edge {_worked} for {Share(tally.Controlled)} of {Duration(tally.Hours)}",
                outlet?.AgainstTarget,
                .. outlet?.Troubles ?? [],
                Use is { PerCubicMetre: not double.NaN } use ? $"each m³ took {Number(use.PerCubicMetre)} {use.Unit} of {use.Name}" : null,
            ];
            return $"{string.Join("; ", clauses.OfType<string>())}.";
        }
    }

    public void WriteFigures(ReportPage page)
    {
        Figure?[] figures =
        [
            .. outlet is null ? [] : OutletFigures(outlet),
            Use is { } use ? new($"{Capital(use.Name)} for each m³", $"{Number(use.PerCubicMetre)} {use.Unit}", $"{Number(use.Total)} {use.Unit} in all") : null,
            new($"Edge {_worked}", Share(tally.Controlled), "of the time"),
            new("Alarms", $"{alarms.Sum(alarm => alarm.Raised)}", "raised"),
        ];
        page.Figures(figures.OfType<Figure>());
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

    private static Figure[] OutletFigures(OutletStanding outlet)
    {
        var raw = outlet.Figures.Raw;
        var (corrected, read) = raw is null ? ("", "") : (", corrected", $"; the probe read {Concentration(outlet.RawMean)}");
        var highest = raw is null ? $"highest {Concentration(outlet.Figures.Peak)}" : $"the probe read {Concentration(raw.P95)}";
        return
        [
            new($"Outlet {outlet.Name}{corrected}", $"{Concentration(outlet.Mean)} mg N/L", $"target {Number(outlet.Target)}{read}"),
            new($"95th percentile{corrected}", $"{Concentration(outlet.Figures.P95)} mg N/L", highest),
        ];
    }
}
