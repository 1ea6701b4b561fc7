using Edge.Control.Loops;
using Edge.Historian.Exports;
using Edge.Historian.Journal;
using Edge.Service;
using Edge.Studies.Reports;

using static Edge.Studies.Operation.Wording;

namespace Edge.Studies.Operation;

/// <summary>The operation of all of a journal's loops, on one page. Each loop's figures are those of its own report.</summary>
internal sealed class WorksReport : IReport
{
    private const int MostNamed = 4;
    private const int LinesToAPlot = 6;
    private const int MostPlots = 8;

    private readonly List<LoopLine> _loops = [];
    private readonly List<string> _silent = [];
    private readonly DateTimeOffset _from, _to;

    /// <param name="configured">Today's configuration of each loop, for its limits. A loop that it lacks has the journal's.</param>
    /// <exception cref="UsageException">No loop has records in that time.</exception>
    public WorksReport(JournalReader journal, DateTimeOffset? from, DateTimeOffset? to, IReadOnlyDictionary<string, LoopOptions> configured, CancellationToken stop)
    {
        var names = configured.Keys.Union(journal.Loops().Select(layout => layout.Loop)).Order(StringComparer.Ordinal).ToList();
        var scopes = names.Where(name => journal.Records(name, from, to).Any())
            .ToDictionary(name => name, name => ReportScope.Find(journal, new(name, from, to) { WithoutTrial = true }));
        if (scopes.Count == 0)
        {
            throw new UsageException($"The journal has no records{(from is null && to is null ? " yet" : " in that time")}.");
        }

        // A loop that stopped long ago must not stretch the others' month.
        _to = scopes.Values.Max(scope => scope.To);
        var earliest = scopes.Values.Min(scope => scope.From);
        _from = from is null && _to - earliest > ReportScope.Month ? _to - ReportScope.Month : earliest;
        foreach (var name in names)
        {
            if (scopes.TryGetValue(name, out var scope) && scope.To > _from)
            {
                var request = new ReportRequest(name, _from, _to) { Options = configured.GetValueOrDefault(name), WithoutTrial = true };
                _loops.Add(new LoopReport(journal, request, stop).ToLine());
            }
            else if (configured.ContainsKey(name))
            {
                _silent.Add(name);
            }
        }
    }

    public string Sentence
    {
        get
        {
            string?[] troubles =
            [
                Which(loop => loop.Outlet?.ExceedsLimit == true, "exceeded a limit"),
                Which(loop => loop.IsAboveTarget, $"averaged over {100 * OutletStanding.Tolerance:0} % above target"),
                Which(loop => loop.RestsOnCorrection, "kept to target and limits only once corrected"),
                Which(loop => loop.HoursInDoubt > 0, "had an outlet probe in doubt"),
                Which(loop => loop.Outlet is { Mean: double.NaN }, "had no usable outlet reading"),
                _silent.Count > 0 ? $"{_silent.Count} left no records ({Named(_silent)})" : null,
            ];
            var all = $"Of {Spell.Count(_loops.Count + _silent.Count, "loop")} in {Duration((_to - _from).TotalHours)}";
            if (troubles.Any(trouble => trouble is not null))
            {
                return $"{all}, {string.Join("; ", troubles.OfType<string>())}.";
            }

            var limits = _loops.Exists(loop => loop.Limits is not { Daily: null, Peak: null }) ? ", and none exceeded a limit" : "; no limits are set";
            return $"{all}, none averaged over {100 * OutletStanding.Tolerance:0} % above its target{limits}.";
        }
    }

    /// <summary>Loops that share a meter count it once.</summary>
    private List<Total> Totals => field ??=
    [
        .. _loops.Where(loop => loop.Resource is not null).OrderByDescending(loop => loop.Hours).DistinctBy(loop => loop.Meter)
            .GroupBy(loop => (loop.Resource!.Name, loop.Resource.Unit))
            .Select(kind => new Total(kind.Key.Name, kind.Key.Unit, kind.Sum(loop => loop.Resource!.Total), kind.Count())),
    ];

    /// <summary>A PLC's alarm is in the report of each of its loops, and counts once here.</summary>
    private int AlarmsRaised => _loops
        .SelectMany(loop => loop.Alarms.Select(alarm => (Key: (alarm.IsOfPlc ? null : loop.Loop, alarm.Code), alarm.Raised)))
        .GroupBy(alarm => alarm.Key).Sum(kind => kind.Max(alarm => alarm.Raised));

    private bool IsSimulated => _loops.Exists(loop => loop.Simulated);

    public object ToJson() => new
    {
        from = _from,
        to = _to,
        simulated = IsSimulated,
        summary = Sentence,
        loopsAboveTarget = _loops.Count(loop => loop.IsAboveTarget),
        loopsAboveLimit = _loops.Count(loop => loop.Outlet?.ExceedsLimit == true),
        alarmsRaised = AlarmsRaised,
        totals = Totals,
        loops = _loops.Select(loop => loop.Json),
        withoutRecords = _silent,
    };

    public ReportPage ToPage()
    {
        var page = ReportTitle.Page("Operation of all loops", _from, _to, IsSimulated);
        var tone = _silent.Count > 0 || _loops.Exists(loop => loop.HasBadNews) ? Tone.Caution : Tone.Neutral;
        page.Verdict(tone, Sentence, OperationSection.NoClaim);
        page.Figures([
            .. Totals.Select(total => new Figure(Capital(total.Name), $"{Number(total.Amount)} {total.Unit}", $"in all, from {Spell.Count(total.Meters, "meter")}")),
            new("Alarms", $"{AlarmsRaised}", "raised"),
        ]);
        WriteOutlets(page);
        page.Heading("Control and use").Table(
            ["Loop", "Time covered", "Edge at work", "Used", "For each m³", "Alarms raised"],
            _loops.Select(loop => new[]
            {
                loop.Loop, Duration(loop.Hours), Share(loop.Controlled),
                loop.Resource is { } used ? $"{Number(used.Total)} {used.Unit} of {used.Name}" : "–",
                loop.Resource is { PerCubicMetre: not double.NaN } each ? $"{Number(each.PerCubicMetre)} {each.Unit}" : "–",
                $"{loop.Alarms.Sum(alarm => alarm.Raised)}",
            }));
        return page.Paragraph("A meter or a PLC's alarm that several loops share stands in each of their rows, and counts once in the totals. " +
            "For a loop's alarms, samples and trial, run edge report with --loop.");
    }

    private static string Named(List<string> names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");

    private static string Against(double mean, double target)
    {
        var percent = Math.Round(100 * ((mean / target) - 1));
        return double.IsFinite(percent) ? $"{percent:+0;−0;0} %" : "–";
    }

    private static IEnumerable<string[]> Rows(LoopLine loop)
    {
        string[] Row(string label, double mean, OutletFigures of) =>
        [
            label, Concentration(mean), Number(loop.Target), Against(mean, loop.Target), Concentration(of.P95),
            loop.Limits.Daily is { } daily ? $"{Spell.Count(of.DaysAboveLimit ?? 0, "day")} above {Number(daily)}" : "–",
            loop.Limits.Peak is { } peak ? $"{(of.HoursAboveLimit is > 0 and var hours ? Duration(hours) : "0 h")} above {Number(peak)}" : "–",
        ];

        var label = $"{loop.Loop}: {loop.OutletName}{(loop.GoesByFlow ? " by flow" : "")}";
        yield return Row(loop.Outlet!.Raw is null ? label : $"{label}, corrected", loop.Mean, loop.Outlet);
        if (loop.Outlet.Raw is { } raw)
        {
            yield return Row($"{label}, as the probe read", loop.RawMean, raw);
        }
    }

    private string? Which(Func<LoopLine, bool> holds, string what) =>
        _loops.Where(holds).Select(loop => loop.Loop).ToList() is { Count: > 0 } names ? $"{names.Count} {what} ({Named(names)})" : null;

    /// <summary>Loops with bad news come first.</summary>
    private void WriteOutlets(ReportPage page)
    {
        var loops = _loops.Where(loop => loop.Outlet is not null).OrderByDescending(loop => loop.HasBadNews).ToList();
        if (loops.Count == 0)
        {
            return;
        }

        page.Heading("The outlets, in mg N/L");
        page.Table(["Loop", "Mean", "Target", "Against it", "95th percentile", "Daily limit", "Peak limit"], loops.SelectMany(Rows));
        page.Paragraph("The readings stayed at or under the 95th percentile for 95 % of the time. " +
            "A mean \"by flow\" is weighted by the water, since that loop's target is.");

        var drawn = loops.Where(loop => loop.Days.Count >= 2).GroupBy(loop => loop.OutletName).SelectMany(kind => kind.Chunk(LinesToAPlot)).ToList();
        foreach (var group in drawn.Take(MostPlots))
        {
            var days = group.SelectMany(loop => loop.Days.Keys).Distinct().Order().ToList();
            var plot = Plot.OverTime($"Outlet {group[0].OutletName}, day by day", "mg N/L", days);
            foreach (var loop in group)
            {
                plot.Line(loop.Outlet!.Raw is null ? loop.Loop : $"{loop.Loop}, corrected", days.ConvertAll(day => loop.Days.GetValueOrDefault(day, double.NaN)));
            }

            page.Plot(plot);
        }

        if (drawn.Count > MostPlots)
        {
            page.Paragraph($"{Spell.Count(drawn.Skip(MostPlots).Sum(group => group.Length), "further loop")} would not fit in the plots.");
        }
    }

    private sealed record Total(string Name, string Unit, double Amount, int Meters);
}
