using Edge.Control.Loops;
using Edge.Historian.Exports;
using Edge.Historian.Journal;
using Edge.Service.Recording;
using Edge.Service.Running;

namespace Edge.Host.Demo;

/// <summary>The demo's last lines: what Edge did, beside the PLC's own control, and what to try next.</summary>
/// <param name="service">It has stopped, and its journal is flushed.</param>
/// <param name="folder">The data directory, as it was given.</param>
/// <param name="start">The plant's time at the start.</param>
/// <param name="text">Takes the lines.</param>
internal sealed class DemoSummary(EdgeService service, string folder, DateTimeOffset start, TextWriter text)
{
    private readonly JournalReader _journal = new(folder);
    private readonly DateTimeOffset _end = service.Plcs[0].Time ?? start;

    /// <param name="twin">Null if no twin has run.</param>
    public void Write(PlantTwin? twin)
    {
        text.WriteLine();
        text.WriteLine($"Simulated {Spell.Duration(_end - start)}: {ServiceTotals.Of(service)}");
        var loops = service.Loops.Select(loop => loop.Inspect((control, _) => control)).ToList();
        var compared = twin?.Units.Where(one => one.WithEdge.WasRemote && one.Without.Spent > 0).ToList() ?? [];
        if (compared.Count > 0)
        {
            text.WriteLine();
            text.WriteLine("What Edge did, beside a twin of the plant that had the same load and only the PLC's own control:");
        }

        foreach (var (unit, withEdge, without) in compared)
        {
            var loop = loops.Find(one => one.Options is { Mode: LoopMode.Active, Handshake.Permit: { } permit } && permit.EndsWith($"={unit.Name}.Permit", StringComparison.Ordinal));
            Compare(unit, withEdge, without, loop);
            loops.RemoveAll(one => one == loop);
        }

        loops.ForEach(loop => text.WriteLine($"  {Sentence(loop)}"));
        if (compared.Count > 0)
        {
            text.WriteLine("All of this is simulated. Where an outlet is higher with Edge, part of the saving comes from using the room under its target.");
        }
    }

    public void SuggestNext()
    {
        (string Command, string Purpose)[] steps =
        [
            ("edge demo --trial", "Measure the savings over four weeks, as you would at a plant."),
            ("edge demo --speed 120 --days 0.2", "Go slowly, press the dashboard's fault buttons, and see the PLC take over."),
            ($"edge report --data {folder} --out report.html", "Read this run's report. edge export gives every cycle as CSV."),
            ("edge inspect YOUR-EXPORT.csv", "Begin on your own plant's history (docs/your-history.md)."),
        ];
        text.WriteLine();
        text.WriteLine("What to try next:");
        foreach (var (command, purpose) in steps)
        {
            text.WriteLine($"  {command.PadRight(steps.Max(step => step.Command.Length))}  {purpose}");
        }
    }

    private static string Substance(string outlet) => outlet[..^"Out".Length].ToLowerInvariant();

    private void Compare(DemoUnit unit, UnitTally withEdge, UnitTally without, ControlLoop? loop)
    {
        var percent = Math.Round(100 * ((withEdge.Spent / without.Spent) - 1));
        var change = percent == 0 ? $"as much {unit.Spent} as" : $"{Math.Abs(percent):0} % {(percent < 0 ? "less" : "more")} {unit.Spent} than";
        var outlets = unit.Outlets.Select((outlet, i) =>
            $"{Substance(outlet)} {withEdge.Outlet(i):0.0} {(i == 0 ? "mg N/L " : "")}in place of {without.Outlet(i):0.0}" +
            (i == 0 && loop is not null ? $" (target {loop.Target:0.##})" : ""));
        text.WriteLine($"  {unit.Title}: {change} with the PLC's {unit.Rival}.");
        text.WriteLine($"    Mean outlet {string.Join(", ", outlets)}.");
        if (loop is not null && loop.Estimates.Any(estimate => estimate.Name == LoopGlance.Planning))
        {
            var first = _journal.Records(loop.Name).FirstOrDefault(record => record.Numbers[record.Layout.IndexOfNumber(LoopGlance.Planning)] == 1);
            text.WriteLine(first is null
                ? "    The plan had not taken charge yet: its model first has to prove itself, which takes a day or so."
                : $"    The plan, which sets each tank's DO ahead of the load, took charge after {(first.Time - start).TotalHours:0} hours of learning.");
        }
    }

    /// <summary>For a loop that has nothing to be compared with, from what the journal holds.</summary>
    private string Sentence(ControlLoop loop)
    {
        (string Low, string Mean, string High) Spread(string column, double factor = 1)
        {
            var series = _journal.Trend(loop.Name, [column], start, _end.AddTicks(1), buckets: 1).Series[0];
            return series.Mean is [var mean, ..]
                ? (LoopGlance.Show(series.Min[0] * factor), LoopGlance.Show(mean * factor), LoopGlance.Show(series.Max[0] * factor))
                : ("-", "-", "-");
        }

        if (loop.Outputs is not [var output, ..])
        {
            var (estimate, range) = (loop.Estimates[0], Spread(loop.Estimates[0].Name));
            return $"Loop '{loop.Name}' only watches. It estimated {estimate.Name}, which no probe measures, at {range.Low} to {range.High} {estimate.Unit}.";
        }

        var (probe, setpoint) = (loop.Inputs.FirstOrDefault(input => input.Role == loop.Type.Controlled), Spread(LoopRecord.Setpoint));
        var outcome = probe is null ? ""
            : $" Its outlet {Substance($"{probe.Role}")} averaged {Spread(LoopRecord.ColumnOf(loop, probe.Role), probe.Factor).Mean} mg N/L (target {loop.Target:0.##}).";
        return $"Loop '{loop.Name}' asked for {setpoint.Low} to {setpoint.High} {output.Unit}.{outcome}";
    }
}
