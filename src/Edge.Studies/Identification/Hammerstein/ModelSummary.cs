using Edge.Estimators.Hammerstein;
using Edge.Historian.Exports;
using Edge.Studies.Reports;

namespace Edge.Studies.Identification.Hammerstein;

/// <summary>What an identification found, for the terminal, for scripts and for the report.</summary>
internal sealed class ModelSummary(Identified result, ModelColumns columns, Verdict verdict)
{
    private readonly HammersteinModel _model = result.Model;
    private readonly double _fit = result.Fitted.Fit(result.Model);
    private readonly double _validationFit = result.Unseen.Fit(result.Model);

    public object Json => new
    {
        method = $"{result.Method}".ToLowerInvariant(),
        fit = _fit,
        validationFit = _validationFit,
        gain = result.InputChanges ? _model.Gain : double.NaN,
        delayMinutes = result.InputChanges ? Minutes(_model.Structure.Delay) : double.NaN,
        loadTapMinutes = Taps,
        timeConstantHours = _model.TimeConstant,
        rows = result.Fitted.Record.MeasuredRows,
        validationRows = result.Unseen.Record.MeasuredRows,
        verdict = verdict.Label,
        reason = verdict.Reason,
        stepTest = verdict.StepTest,
    };

    private double[] Taps => columns.Load.Length == 0 ? [] : [.. _model.Structure.LoadTaps.Select(Minutes)];

    private Figure[] Figures =>
    [
        new("Fit", Percent(_fit), $"free run, on {Spell.Count(result.Fitted.Record.MeasuredRows, "row")} of 15 min"),
        new("Validation fit", Percent(_validationFit), $"on {Spell.Count(result.Unseen.Record.MeasuredRows, "unseen row")}{(result.Unseen.First > 0 ? ", the last third" : "")}"),
        result.InputChanges
            ? new("Gain", Spell.Number(_model.Gain), $"{columns.Output} for each unit of {columns.Input}")
            : new("Gain", "none", $"{columns.Input} never changes"),
        new("Delay", result.InputChanges ? $"{Minutes(_model.Structure.Delay)} min" : "none", Lags),
    ];

    private string Lags =>
        $"then a time constant of {_model.TimeConstant:0.0} h{(Taps.Length > 0 ? $"; the load acts after {string.Join(", ", Taps)} min" : "")}";

    public void Print(TextWriter text)
    {
        foreach (var figure in Figures)
        {
            text.WriteLine($"{figure.Label,-15}{figure.Value,10}  {figure.Note}");
        }

        verdict.Print(text);
    }

    public ReportPage Report(PlantRecord record)
    {
        var (unit, grid) = (record.Column(columns.Output).Unit ?? "mg N/L", _model.Structure.Grid);
        Plot Run(string title, Trial trial) => Plot.OverTime(title, unit, trial.Times).Line(columns.Output, trial.Record.Output).Line("Model, free run", trial.Simulate(_model));
        var tone = verdict.Fitness switch { Fitness.Control => Tone.Good, Fitness.ForecastingOnly => Tone.Caution, _ => Tone.Bad };
        var page = new ReportPage($"Hammerstein model from {columns.Input} to {columns.Output}", record.Subject())
            .Verdict(tone, $"The model is {verdict.Label}", verdict.Reason)
            .Figures(Figures);
        if (verdict.StepTest is { } test)
        {
            page.Heading("The test that would settle it").Paragraph(test);
        }

        page.Heading("The model beside the plant")
            .Paragraph("In a free run the model sees the inputs alone, never the measured ammonium. A fit of 100 % is exact, and 0 % is no better than the mean.")
            .Plot(Run("Rows that the fit did not see", result.Unseen))
            .Plot(Run("Rows that it was fitted to", result.Fitted))
            .Plot(Plot.OverTime("The input in those rows", record.Column(columns.Input).Unit, result.Fitted.Times).Line(columns.Input, result.Fitted.Record.Input));
        if (result.InputChanges)
        {
            double[] settled = [.. grid.Select(input => _model.Offset + _model.Effect(input))];
            page.Plot(Plot.XY("Where the ammonium settles, by the model", columns.Input, unit, grid).Line(columns.Output, settled));
        }

        return page.Quality(record.Select(columns.All));
    }

    private static double Minutes(int steps) => steps * HammersteinStructure.Step.TotalMinutes;

    private static string Percent(double fit) => double.IsFinite(fit) ? $"{fit:0.0} %" : "none";
}
