using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Service.Recording;

namespace Edge.Service.Dashboard;

/// <summary>Which of the journal's columns share a trend on a loop's page, and how the trend goes on beyond the present.</summary>
internal sealed record Chart(string Title, string Unit, IReadOnlyList<ChartLine> Lines)
{
    private const string Forecast = "Forecast";
    private const string Proposed = "Proposed by Edge";

    private static readonly TimeSpan ShownForecast = TimeSpan.FromHours(1);
    private static readonly string[] ZoneStyles = ["estimate", "forecast", "other"];

    /// <summary>Null when no law in charge looks ahead.</summary>
    public Outlook? Ahead { get; private init; }

    public string Note { get; private init; } = "";

    public static IReadOnlyList<Chart> For(ControlLoop loop, IReadOnlyList<Curve> curves)
    {
        if (loop.Outputs.Count == 0)
        {
            return [.. loop.Estimates.Take(2).Select(one => new Chart(one.Name, one.Unit, [.. Measured(loop, one.Of), Estimated(one)]))];
        }

        Curve? Continuing(Continues trend) => curves.FirstOrDefault(curve => curve.Continues == trend);
        var zones = loop.Outputs.Where(output => output.Kind != OutputKind.Recycle).ToList();
        var recycle = loop.Outputs.Except(zones).ToList();
        return
        [
            Outlet(loop, curves),
            Setpoints("Setpoint", zones, Continuing(Continues.Setpoints)),
            .. recycle.Count > 0 ? [Setpoints("Internal recycle", recycle, Continuing(Continues.Recycle))] : Array.Empty<Chart>(),
        ];
    }

    private static Chart Outlet(ControlLoop loop, IReadOnlyList<Curve> curves)
    {
        var plans = curves.Any(curve => curve is { Continues: Continues.Setpoints, IsIdle: false });
        var about = loop.Estimates.Where(estimate => estimate.Of == loop.Type.Controlled).ToList();
        var present = about.Where(estimate => estimate.Ahead == TimeSpan.Zero);
        var forecasts = about.Where(estimate => !plans && estimate.Ahead == ShownForecast).Take(1);
        ChartLine[] lines =
        [
            .. Measured(loop, loop.Type.Controlled),
            .. (LaneHistory.IsLane(loop) ? present.TakeLast(1) : present.Take(1)).Select(Estimated),
            new("Target", "Target", "target"),
            .. forecasts.Select(forecast => new ChartLine(forecast.Name, Forecast, "forecast", AheadSeconds: ShownForecast.TotalSeconds)),
        ];
        var chart = new Chart($"{loop.Type.Controlled}", "mg N/L", lines);
        if (curves.FirstOrDefault(curve => curve is { Continues: Continues.Outlet, IsIdle: false }) is not { } ahead)
        {
            return chart;
        }

        if (plans)
        {
            return chart with { Ahead = new(IsPlan: true, ahead.X, [new("Planned", "forecast", ahead.Lines[0].Y)]), Note = ahead.Note };
        }

        var band = ahead.Lines.Select(line => new LineAhead(line.Name, line.Name == Forecast ? "forecast" : "band", line.Y));
        return chart with { Ahead = new(IsPlan: false, ahead.X, [.. band]), Note = $"Past forecasts were made an hour before. {ahead.Note}" };
    }

    private static Chart Setpoints(string title, List<LoopOutput> outputs, Curve? plan)
    {
        string Column(string name, LoopOutput output) => output.Zone.Length == 0 ? name : $"{name}_{output.Zone}";
        ChartLine Line(LoopOutput output, int i) => i == 0
            ? new(Column(LoopRecord.Setpoint, output), outputs.Count == 1 ? Proposed : "Proposed for the main tank", "measured")
            : new(Column(LoopRecord.Setpoint, output), $"Proposed for {output.Zone}", ZoneStyles[(i - 1) % ZoneStyles.Length]);

        var proposed = outputs.Select(Line).ToList();
        var chart = new Chart(title, outputs[0].Unit, [new(Column("Applied", outputs[0]), "Applied by the PLC", "applied"), .. proposed]);
        if (plan is not { IsIdle: false })
        {
            return chart with { Note = plan?.Note ?? "" };
        }

        var planned = proposed.Select((line, i) => new LineAhead(line.Label, line.Style, [.. plan.Lines[i].Y.Select(y => y / outputs[i].Factor)]));
        return chart with { Ahead = new(IsPlan: true, plan.X, [.. planned]), Note = plan.Note };
    }

    private static ChartLine Estimated(EstimateInfo estimate) => new(estimate.Name, "Estimated", "estimate");

    private static IEnumerable<ChartLine> Measured(ControlLoop loop, Role? role) =>
        from input in loop.Inputs
        where input.Role == role
        let line = new ChartLine(LoopRecord.ColumnOf(loop, input.Role), "Measured", "measured", input.Factor)
        select input.Options.Lab is { MaxCorrection: > 0 }
            ? line with { Label = "Measured and corrected", Plus = LoopRecord.CorrectionOf(input.Role) }
            : line;
}

/// <summary>A column, drawn in a style. It has the column Plus added, is multiplied by the factor, and is shifted later by the seconds ahead.</summary>
internal sealed record ChartLine(string Column, string Label, string Style, double Factor = 1, double AheadSeconds = 0, string? Plus = null);

/// <summary>A plan or a forecast, over hours from now.</summary>
internal sealed record Outlook(bool IsPlan, double[] Hours, IReadOnlyList<LineAhead> Lines);

/// <summary>It continues the past line of the same label, if there is one.</summary>
internal sealed record LineAhead(string Label, string Style, double[] Y);
