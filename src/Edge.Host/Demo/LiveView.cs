using System.Collections.Concurrent;
using Edge.Control.Supervision;
using Edge.Historian.Journal;
using Edge.Service.Running;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Edge.Host.Demo;

/// <summary>Shows the loops at work: a table that redraws itself in a terminal, and a line now and then anywhere else.</summary>
internal sealed class LiveView(EdgeService service, DateTimeOffset start, TimeSpan duration, TimeProvider time)
{
    private const string Bars = "▁▂▃▄▅▆▇█";
    private const int RecentEvents = 5;
    private const int PlainReports = 12;
    private static readonly TimeSpan Redraw = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentQueue<JournalEvent> _events = new();
    private readonly Dictionary<string, List<double>> _trends = [];

    private double Progress => Math.Clamp((service.Now - start) / duration, 0, 1);

    private bool HasBegun => service.Plcs.All(plc => plc.Time is not null);

    /// <summary>Whether a table can redraw itself on standard output.</summary>
    public static bool CanRedraw(TextWriter output) => output == Console.Out && !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Ansi;

    public Task RedrawUntilAsync(Task done)
    {
        service.Events.Happened += Remember;
        return AnsiConsole.Live(new Text("Connecting to the simulator…")).StartAsync(async live =>
        {
            do
            {
                await Task.WhenAny(done, Task.Delay(Redraw, time));
                if (HasBegun)
                {
                    live.UpdateTarget(Draw(Glances()));
                }
            }
            while (!done.IsCompleted);
        });
    }

    public async Task PrintUntilAsync(Task done, TextWriter output)
    {
        for (var next = 0; !done.IsCompleted; await Task.WhenAny(done, Task.Delay(Redraw, time)))
        {
            if (HasBegun && Progress * PlainReports >= next)
            {
                next = (int)(Progress * PlainReports) + 1;
                output.WriteLine($"{service.Now:ddd HH:mm} plant time");
                Glances().ForEach(loop => output.WriteLine($"  {loop.Name,-12} {loop.State,-15} {loop.Watched,-26} {loop.Result}"));
            }
        }
    }

    private static string Sparkline(List<double> values, int width)
    {
        var known = values.TakeLast(width).Where(double.IsFinite).DefaultIfEmpty(0).ToList();
        var (low, span) = (known.Min(), Math.Max(known.Max() - known.Min(), 1e-9));
        return string.Concat(values.TakeLast(width).Select(value => double.IsFinite(value) ? Bars[(int)((value - low) / span * (Bars.Length - 1))] : ' ')).PadRight(width);
    }

    private List<LoopGlance> Glances() => [.. service.Loops.Select(loop => loop.Inspect((control, _) => LoopGlance.Of(control)))];

    private void Remember(JournalEvent happening)
    {
        _events.Enqueue(happening);
        while (_events.Count > RecentEvents)
        {
            _events.TryDequeue(out _);
        }
    }

    private Rows Draw(List<LoopGlance> loops)
    {
        var width = Math.Clamp(AnsiConsole.Profile.Width - 75, 6, 48);
        var table = new Table().Border(TableBorder.Simple).AddColumns("Loop", "State", "Measured → target", "Result", "So far");
        foreach (var loop in loops)
        {
            // One bar for each equal share of the run.
            var trend = _trends.TryGetValue(loop.Name, out var known) ? known : _trends[loop.Name] = [];
            while (trend.Count <= Progress * (width - 1))
            {
                trend.Add(loop.Trend);
            }

            var colour = loop.Status switch { LoopStatus.Failure => Color.Red, LoopStatus.OutOfSpecification => Color.Yellow, _ => Color.Default };
            table.AddRow(new Text(loop.Name), new Text(loop.State, new Style(colour)), new Text(loop.Watched), new Text(loop.Result), new Text(Sparkline(trend, width)));
        }

        IRenderable[] parts =
        [
            new Text($"Plant time {service.Now:ddd HH:mm}, {Progress * 100:0} % done. {ServiceTotals.Of(service)}"),
            table,
            .. _events.Select(happening => new Text($"{happening.Time:HH:mm} {happening.Loop ?? "service"}: {happening.Message}", new Style(Color.Grey))),
        ];
        return new Rows(parts);
    }
}
