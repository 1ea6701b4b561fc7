using Edge.Control.Alarms;
using Edge.Control.Loops;
using Edge.Historian.Exports;
using Edge.Studies.Reports;

namespace Edge.Studies.Replay;

/// <summary>The page of a replay: what Edge would have asked for, beside what the plant did. It claims no effluent result.</summary>
internal sealed class ReplayReport
{
    private const string Caveat =
        "The plant never received these requests, so this page shows no effect on the effluent and no saving. " +
        "Edge's feedback saw errors that its requests could not correct, and so goes further here than it would in control.";

    private readonly RecordReplay _replay;
    private readonly ControlLoop _loop;
    private readonly ReplayHeadlines _headlines;
    private readonly List<DateTime> _times = [];
    private readonly List<double> _targets = [], _actuated = [];
    private readonly List<double>[] _inputs, _asked, _applied;
    private readonly Dictionary<int, List<double>> _estimates;
    private readonly Dictionary<string, (AlarmKind Kind, int Count, DateTime First)> _alarms = [];

    public ReplayReport(RecordReplay replay, ReplayHeadlines headlines)
    {
        (_replay, _loop, _headlines) = (replay, replay.Loop, headlines);
        static List<double>[] Lists(int count) => [.. Enumerable.Range(0, count).Select(_ => new List<double>())];
        (_inputs, _asked, _applied) = (Lists(_loop.Inputs.Count), Lists(_loop.Outputs.Count), Lists(_loop.Outputs.Count));

        // A controller's page keeps to its setpoints. A soft sensor has only its estimates to show.
        _estimates = _loop.Estimates.Index().Where(_ => _loop.Outputs.Count == 0).ToDictionary(estimate => estimate.Index, _ => new List<double>());
    }

    /// <summary>Takes down the cycle that has just run.</summary>
    public void Add(DateTimeOffset time)
    {
        _times.Add(time.UtcDateTime);
        _targets.Add(_loop.Target);
        _actuated.Add(_loop.Outputs.Count > 0 ? ReplayHeadlines.Actuated(_loop) : double.NaN);
        for (var i = 0; i < _inputs.Length; i++)
        {
            _inputs[i].Add(_loop.Inputs[i].Value);
        }

        for (var i = 0; i < _asked.Length; i++)
        {
            _asked[i].Add(_loop.Outputs[i].Setpoint);
            _applied[i].Add(_loop.Outputs[i].Applied);
        }

        foreach (var (index, values) in _estimates)
        {
            values.Add(_loop.Result.Estimates[index]);
        }

        foreach (var change in _loop.Alarms.Changes.Where(change => change.Raised))
        {
            _alarms[change.Kind.Cause] = _alarms.TryGetValue(change.Kind.Cause, out var seen) ? seen with { Count = seen.Count + 1 } : (change.Kind, 1, time.UtcDateTime);
        }
    }

    public ReportPage Page(PlantRecord record)
    {
        var page = new ReportPage($"Loop '{_loop.Name}', replayed in shadow", record.Subject());
        if (_loop.Outputs.Count > 0)
        {
            Requests(page);
        }
        else
        {
            Estimates(page);
        }

        _replay.Hindcasts?.AddTo(page);
        _replay.Bridging?.AddTo(page);
        page.Heading("What the probes read");
        foreach (var (i, input) in _loop.Inputs.Index())
        {
            var plot = Plot.OverTime($"{input.Role}, from column {_replay.Columns[$"{input.Role}"].Name}", input.Unit, _times).Line("Recorded", _inputs[i]);
            var isControlled = _loop.Outputs.Count > 0 && input.Role == _loop.Type.Controlled;
            page.Plot(isControlled ? plot.Line("Edge's target", _targets.ConvertAll(target => target / input.Factor), Stroke.Dashed) : plot);
        }

        page.Heading("Alarms that Edge would have raised");
        _ = _alarms.Count == 0 ? page.Paragraph("None.") : page.Table(
            ["Cause", "What to do", "Times", "First"],
            _alarms.Values.Select(alarm => new[] { alarm.Kind.Cause, alarm.Kind.Action, $"{alarm.Count:N0}", Spell.Time(alarm.First) }));
        if (_replay.Warnings.Count > 0)
        {
            page.Heading("Limits of this replay").List(_replay.Warnings);
        }

        return page.Quality(record.Select(_replay.Columns.Values.Select(column => column.Name)));
    }

    private Tone Tone => _headlines.AblePercent switch { < 50 => Tone.Bad, < 90 => Tone.Caution, _ => Tone.Neutral };

    private static string Share(double percent) => $"{percent:0.#} %";

    private void Requests(ReportPage page)
    {
        var (label, plant) = PlantsOwn();
        string Amount(double value) => $"{Spell.Number(value)} {_headlines.Unit}";
        var (edges, plants) = (Amount(_headlines.SetpointMean), Amount(_headlines.PlantMean));
        var headline = double.IsNaN(_headlines.SetpointMean)
            ? "Edge had no setpoint to compare: see the alarms below"
            : $"Edge would have asked for {edges} on average{(plant is null ? "" : $", where the plant had {plants}")}";
        page.Verdict(Tone, headline, Caveat).Figures(
            new Figure("Edge's request", edges, "mean"),
            new Figure("The plant", plant is null ? "–" : plants, plant is null ? "not in the record" : "mean, over the same samples"),
            new Figure("At the end of its range", Share(_headlines.AtLimitPercent), "of the samples"),
            new Figure("Able to run", Share(_headlines.AblePercent), "of the samples"));

        page.Heading("What Edge would have asked for, and what the plant did");
        foreach (var (i, zone) in _loop.Outputs.Index())
        {
            var plot = Plot.OverTime(i == 0 ? "Setpoint" : $"Setpoint of {zone.Zone}", zone.Unit, _times).Line("Edge would have asked for", _asked[i]);
            var own = i == 0 ? plant : _applied[i].Exists(double.IsFinite) ? _applied[i] : null;
            if (own is not null || i == 0)
            {
                page.Plot(own is null ? plot : plot.Line(i == 0 ? label : "The plant's setpoint", own));
            }
        }

        if (plant is null)
        {
            page.Paragraph("The record does not say what the plant did. To compare, name the column of its setpoint with --map Applied=COL.");
        }
    }

    /// <summary>The plant's own setpoint, else the probe that measures what came of it, in the unit of the output.</summary>
    private (string Label, List<double>? Values) PlantsOwn() => _headlines.HasApplied
        ? ("The plant's setpoint", _applied[0])
        : ($"The plant's measured {_loop.Type.Actuated}", _headlines.HasPlant ? _actuated : null);

    private void Estimates(ReportPage page)
    {
        page.Verdict(Tone, $"Edge could estimate in {Share(_headlines.AblePercent)} of the samples", "The estimates are a model's. Compare them with laboratory results before relying on them.")
            .Heading("What Edge would have estimated");
        foreach (var (index, values) in _estimates)
        {
            var estimate = _loop.Estimates[index];
            page.Plot(Plot.OverTime(estimate.Meaning, estimate.Unit, _times).Line(estimate.Name, values));
        }
    }
}
