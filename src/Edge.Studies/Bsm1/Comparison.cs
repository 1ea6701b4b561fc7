using Edge.Studies.Reports;

namespace Edge.Studies.Bsm1;

/// <summary>A strategy's scorecard beside those of the default loops and of a fixed DO, for the terminal and the report.</summary>
/// <param name="conditions">The influent and the sensors, in words.</param>
/// <param name="runs">The strategy that was asked for comes first.</param>
internal sealed class Comparison(string conditions, IReadOnlyList<Bsm1Run> runs)
{
    private static readonly (string Label, Func<Scorecard, string> Value)[] Lines =
    [
        ("Aeration energy, kWh/d", score => $"{score.AerationEnergy:0}"),
        ("Pumping energy, kWh/d", score => $"{score.PumpingEnergy:0}"),
        ("Mixing energy, kWh/d", score => $"{score.MixingEnergy:0}"),
        ("Sludge production, kg/d", score => $"{score.SludgeProduction:0}"),
        ("Overall cost index (OCI)", score => $"{score.Oci:0}"),
        ("Effluent quality index (EQI), kg/d", score => $"{score.Eqi:0}"),
        ("Ammonium above 4, % of time (times)", score => $"{score.AmmoniumViolationPercent:0.0} ({score.AmmoniumViolations})"),
        ("Ammonium, mean / 95th percentile", score => $"{score.AmmoniumMean:0.00} / {score.AmmoniumP95:0.00}"),
        ("Total N above 18, % of time (times)", score => $"{score.NitrogenViolationPercent:0.0} ({score.NitrogenViolations})"),
        ("Total N, mean / 95th percentile", score => $"{score.NitrogenMean:0.0} / {score.NitrogenP95:0.0}"),
        ("Solids above 30, % of time", score => $"{score.SolidsViolationPercent:0.0}"),
    ];

    public Bsm1Run Own => runs[0];

    public Scorecard Default => runs.First(run => run.Strategy == Strategy.DefaultPi).Score;

    private string Subject => $"Simulated BSM1 on {conditions}, days {Own.Samples[0].Day:0.#} to {Own.Samples[^1].Day:0.#}.";

    private string Saving => Own.Score.SavingOver(Default) is var saving && Own.Strategy == Strategy.DefaultPi
        ? "These are the benchmark's default loops."
        : $"On the simulated BSM1 plant, {Own.Score.Strategy} uses {Math.Abs(saving):0.0} % {(saving < 0 ? "more" : "less")} aeration energy than its default loops.";

    private string[] Worse => [.. new (string Name, Func<Scorecard, double> Of)[]
    {
        ("effluent quality index", score => score.Eqi),
        ("time above the ammonium limit", score => score.AmmoniumViolationPercent),
        ("time above the total nitrogen limit", score => score.NitrogenViolationPercent),
    }.Where(index => index.Of(Own.Score) > index.Of(Default)).Select(index => index.Name)];

    private string Quality => Own.Strategy == Strategy.DefaultPi ? "Every other strategy is measured against them."
        : Worse.Length == 0 ? "The effluent quality index and the time above both nitrogen limits are no worse."
        : $"It is worse on: {string.Join(", ", Worse)}.";

    private IEnumerable<string> Remarks()
    {
        if (Own.Strategy.Tanks.Where(tank => tank < 3).ToArray() is { Length: > 0 } swing)
        {
            yield return $"It also aerates tank {string.Join(" and ", swing)}, which the default loops do not: a plant needs diffusers and a DO probe there.";
        }

        if (Own.Strategy.Wiring is { SetsRecycle: true })
        {
            yield return "It sets the internal recycle too, in place of the default nitrate loop: see the pumping energy.";
        }

        if (Own.Score.FallenBackPercent > 0)
        {
            yield return $"The loop had handed the plant back for {Own.Score.FallenBackPercent:0.0} % of the scored time, which ran at a fixed DO.";
        }

        foreach (var alarm in Own.Alarms)
        {
            yield return $"Alarm during the run: {alarm}";
        }
    }

    public void Print(TextWriter text)
    {
        text.WriteLine(Subject);
        text.WriteLine();
        foreach (var row in Rows().Prepend(Header()))
        {
            text.WriteLine($"{row[0],-36}{string.Concat(row.Skip(1).Select(cell => $"{cell,14}"))}");
        }

        text.WriteLine();
        foreach (var line in Remarks().Prepend(Quality).Prepend(Saving))
        {
            text.WriteLine(line);
        }
    }

    public ReportPage Report()
    {
        double[] days = [.. Own.Samples.Select(sample => sample.Day)];
        Plot Each(string title, string unit, Func<PlantSample, double> value) =>
            runs.Aggregate(Plot.XY(title, "Day", unit, days), (plot, run) => plot.Line(run.Strategy.Name, [.. run.Samples.Select(value)]));
        var oxygen = Own.Strategy.Tanks.Union([3, 4, 5]).Order().Aggregate(
            Plot.XY($"Dissolved oxygen under {Own.Strategy.Name}", "Day", "mg/L", days),
            (plot, tank) => plot.Line($"Tank {tank}", [.. Own.Samples.Select(sample => sample.Oxygen[tank - 1])]));
        Figure Beside(string label, Func<Scorecard, string> value) => new(label, value(Own.Score), $"default loops: {value(Default)}");
        return new ReportPage("BSM1 scorecard", Subject)
            .Verdict(Own.Strategy == Strategy.DefaultPi ? Tone.Neutral : Worse.Length == 0 && Own.Score.SavingOver(Default) > 0 ? Tone.Good : Tone.Caution, Saving, Quality)
            .Figures(
                Beside("Aeration energy", score => $"{score.AerationEnergy:0} kWh/d"),
                Beside("Effluent quality index", score => $"{score.Eqi:0} kg/d"),
                Beside("Ammonium above 4 mg N/L", score => $"{score.AmmoniumViolationPercent:0.0} %"),
                Beside("Total N above 18 mg N/L", score => $"{score.NitrogenViolationPercent:0.0} %"))
            .List(Remarks())
            .Heading("Scorecard")
            .Table(Header(), Rows())
            .Heading("The scored days")
            .Plot(Each("Effluent ammonium", "mg N/L", sample => sample.Ammonium).Level("Limit", Scorecard.AmmoniumLimit))
            .Plot(Each("Effluent total nitrogen", "mg N/L", sample => sample.TotalNitrogen).Level("Limit", Scorecard.NitrogenLimit))
            .Plot(Each("Aeration energy", "kWh/d", sample => sample.Aeration))
            .Plot(oxygen)
            .Plot(Plot.XY("Flow", "Day", "m³/d", days).Line("Effluent", [.. Own.Samples.Select(sample => sample.Effluent.Flow)]));
    }

    private string[] Header() => ["Lower is better", .. runs.Select(run => run.Strategy.Name)];

    private IEnumerable<string[]> Rows() => Lines.Select(line => (string[])[line.Label, .. runs.Select(run => line.Value(run.Score))]);
}
