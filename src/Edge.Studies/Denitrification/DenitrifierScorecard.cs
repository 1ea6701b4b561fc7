using Edge.Control.Loops;
using Edge.Control.Methanol;
using Edge.Studies.Reports;

namespace Edge.Studies.Denitrification;

/// <summary>One strategy's result beside the PLC's ratio and PI, for people and for scripts.</summary>
internal sealed class DenitrifierScorecard
{
    private readonly string _strategy;
    private readonly double _target;
    private readonly double _price;
    private readonly IDenitrifierScenario _scenario;
    private readonly ControlledValue _held;
    private readonly MethanolTuning _tuning;
    private readonly DenitrifierRun _run;
    private readonly DenitrifierRun _plcRun;
    private readonly DenitrifierScore _score;
    private readonly DenitrifierScore _plc;
    private readonly FeedforwardMatch? _match;

    /// <summary>Plays the loop and its rivals.</summary>
    /// <param name="price">Of a kg of the carbon source, in any currency.</param>
    public DenitrifierScorecard(string strategy, LoopOptions options, IDenitrifierScenario scenario, double price, CancellationToken stop)
    {
        (_strategy, _price, _scenario) = (strategy, price, scenario);
        (_held, _tuning) = (ControlledValues.Of(options.Inputs.Keys), options.Tuning as MethanolTuning ?? new MethanolTuning());
        _target = options.Target ?? new MethanolLoopType().For(options.Inputs.Keys).DefaultTarget;
        _run = DenitrifierRun.Play(scenario, options, stop);
        _plcRun = RatioAndPi.For(scenario, _target, _held).Play(scenario, stop);
        (_score, _plc) = (DenitrifierScore.Of(_run.Samples, _target, _held), DenitrifierScore.Of(_plcRun.Samples, _target, _held));
        _match = SeeksMatch ? FeedforwardMatch.Find(scenario, _score, stop) : null;
    }

    public object Json => new
    {
        Strategy = _strategy,
        Filter = _scenario is BiofilmScenario ? "biofilm" : "standard",
        Controlled = $"{_held}",
        Target = _target,
        _scenario.Seed,
        _scenario.MeanVelocity,
        _score.RmsError,
        NitriteRmsError = _held == ControlledValue.Nitrite ? _score.RmsError : (double?)null,
        _score.NitriteMean,
        _score.NitriteP95,
        _score.NitrateOut,
        _score.CarbonOut,
        _score.CarbonP95,
        _score.CeilingPercent,
        Methanol = Grams(_score.Methanol),
        MethanolKgPerDay = KgPerDay,
        Price = _price,
        CostPerYear,
        FeedforwardMethanol = _match is null ? (double?)null : Grams(_match.Methanol),
        SavingPercent = _match?.SavingPercent(_score),
        SavingPerYear,
        SavingOverPlcPercent,
        PredictivePercent = 100.0 * _run.Samples.Count(sample => sample.Predictive) / _run.Samples.Count,
        _run.Alarms,
        Plc = new { _plc.RmsError, _plc.NitriteMean, _plc.NitriteP95, _plc.NitrateOut, _plc.CarbonOut, _plc.CarbonP95, _plc.CeilingPercent, Methanol = Grams(_plc.Methanol) },
    };

    // Equal peaks of nitrite are a fair yardstick only for a loop that holds nitrite, and that is free to.
    private bool SeeksMatch => _held == ControlledValue.Nitrite && _score.CeilingPercent < RatioAndPi.RoomPercent;

    private string Source => _tuning.CarbonSource == CarbonSource.AceticAcid ? "Acetic acid" : $"{_tuning.CarbonSource}";

    private string Caveat => $"These figures are simulated, {_scenario.Basis}.";

    private double KgPerDay => Grams(_score.Methanol) * _run.Samples.Sum(sample => sample.Flow) * DenitrifierScenario.Step.TotalHours / 1000 / ScoredDays;

    private int ScoredDays => _scenario.Days - DenitrifierScenario.WarmUpDays;

    private double CostPerYear => 365 * KgPerDay * _price;

    private double? SavingPerYear => CostPerYear * (_match?.Methanol / _score.Methanol - 1);

    private string Subject =>
        $"Strategy {_strategy} at a target of {_target} mg N/L: {ScoredDays} simulated days on a filter of {_scenario.BedArea} m² by " +
        $"{_scenario.BedDepth} m, at a mean {_scenario.MeanVelocity} m/h and {_scenario.MeanNitrate:0.#} mg N/L, seed {_scenario.Seed}";

    /// <summary>Both rivals stand in one sentence, since the loop may use less than the one and more than the other.</summary>
    private string Headline
    {
        get
        {
            static string Than(double saving) => $"{Math.Abs(saving):0.0} % {(Rounded(saving, 1) < 0 ? "more" : "less")}";
            var (source, pi) = (Source.ToLowerInvariant(), Than(SavingOverPlcPercent));
            return _match is null
                ? $"On this simulated filter, the loop uses {pi} {source} than the PLC's PI."
                : $"On this simulated filter, the loop uses {Than(_match.SavingPercent(_score))} {source} than feedforward alone " +
                    $"at the same peaks of nitrite, and {pi} than the PLC's PI.";
        }
    }

    private double SavingOverPlcPercent => 100 * (1 - (_score.Methanol / _plc.Methanol));

    private string Saving => _match is not null
        ? $"Feedforward alone needs {Grams(_match.Methanol):0.00} g/m³ for the same 95th percentile (CarbonPerNitrate {_match.CarbonPerNitrate:0.00}, " +
            $"NitrateAllowance {_match.NitrateAllowance}). Against that, on this filter, the loop saves {Rounded(SavingPerYear ?? 0, 0):N0} a year."
        : "No saving can be stated against feedforward: " + (SeeksMatch ? "no feedforward that removes the nitrate gives this nitrite."
            : _held == ControlledValue.Nitrite ? "the ceiling held the dose, so the filter is short of room or Tuning:CarbonDemand is too low."
            : "it is reckoned at equal peaks of nitrite, which this loop does not hold.");

    private string[] Header => ["", _strategy, "PLC's PI", ""];

    private string[][] Rows =>
    [
        Row($"{_held} RMS error", score => $"{score.RmsError:0.000}", "mg N/L"),
        Row("Nitrite 95th percentile", score => $"{score.NitriteP95:0.000}", "mg N/L"),
        Row("Mean nitrite", score => $"{score.NitriteMean:0.000}", "mg N/L"),
        Row("Mean nitrate", score => $"{score.NitrateOut:0.000}", "mg N/L"),
        Row("Mean carbon left", score => $"{score.CarbonOut:0.0}", "mg COD/L"),
        Row("Carbon 95th percentile", score => $"{score.CarbonP95:0.0}", "mg COD/L"),
        Row("Time at the ceiling", score => $"{score.CeilingPercent:0.0}", "%"),
        Row(Source, score => $"{Grams(score.Methanol):0.00}", "g/m³"),
    ];

    public void Print(TextWriter text)
    {
        text.WriteLine($"{Subject}.");
        foreach (var row in Rows.Prepend(Header))
        {
            text.WriteLine($"  {row[0],-24}{row[1],12}{row[2],12}  {row[3]}".TrimEnd());
        }

        text.WriteLine($"That is {KgPerDay:N0} kg a day, or {CostPerYear:N0} a year at {_price} a kg.");
        text.WriteLine(Headline);
        text.WriteLine(Saving);
        foreach (var alarm in _run.Alarms)
        {
            text.WriteLine($"Alarm: {alarm}");
        }

        text.WriteLine(Caveat);
    }

    public ReportPage Page()
    {
        var page = new ReportPage("Carbon dosing scorecard", Subject)
            .Verdict(
                _match is null || _run.Alarms.Count > 0 ? Tone.Caution : Tone.Neutral,
                Headline,
                $"{Saving} {Caveat}")
            .Figures(
            [
                new($"{_held} RMS error", $"{_score.RmsError:0.000}", $"mg N/L; {_score.RmsError / _plc.RmsError:0.00} times that of the PLC's PI"),
                new(Source, $"{Grams(_score.Methanol):0.00}", $"g/m³; {KgPerDay:N0} kg a day"),
                new("Cost", $"{CostPerYear:N0}", $"a year, at {_price} a kg"),
            ])
            .Table(["Measure", .. Header[1..3], "Unit"], Rows);
        if (_run.Alarms.Count > 0)
        {
            page.Heading("Alarms").List(_run.Alarms);
        }

        var days = Column(_run, sample => sample.Day);
        var carbon = Plot.XY("Outlet carbon", "Day", "mg COD/L", days).Line("True", Column(_run, sample => sample.Outlet.Carbon));
        if (_run.Samples.Any(sample => !double.IsNaN(sample.CarbonEstimate)))
        {
            carbon.Line("The observer's estimate", Column(_run, sample => sample.CarbonEstimate), Stroke.Dashed);
        }

        return page
            .Plot(Plot.XY($"{_held} beside the PLC's PI", "Day", "mg N/L", days)
                .Line(_strategy, Column(_run, sample => sample.Value(_held))).Line("PLC's PI", Column(_plcRun, sample => sample.Value(_held)), Stroke.Dashed).Level("Target", _target))
            .Plot(Plot.XY("Outlet nitrogen", "Day", "mg N/L", days)
                .Line("Nitrite", Column(_run, sample => sample.Outlet.Nitrite)).Line("Nitrate", Column(_run, sample => sample.Outlet.Nitrate)))
            .Plot(Plot.XY("Dose", "Day", "mg COD/L", days).Line("Dose", Column(_run, sample => sample.Dose)))
            .Plot(carbon);
    }

    // Adding zero turns −0 into 0.
    private static double Rounded(double value, int digits) => Math.Round(value, digits) + 0.0;

    private static double[] Column(DenitrifierRun run, Func<DenitrifierSample, double> value) => [.. run.Samples.Select(value)];

    /// <summary>Of the loop's own source, for grams of methanol.</summary>
    private double Grams(double methanol) => methanol * (MethanolDose.CodPerMethanol / _tuning.Carbon.CodPerKg);

    private string[] Row(string label, Func<DenitrifierScore, string> value, string unit) => [label, value(_score), value(_plc), unit];
}
