using Edge.Simulator.Bsm1;
using Edge.Studies.Reports;

namespace Edge.Studies.Bsm1;

/// <summary>A year by month, for the terminal and the report.</summary>
internal sealed class YearReport(YearRun year)
{
    private static readonly string[] Header = ["Month", "°C", "Ammonium", "at DO 2", "Worst day", "Total N", "at DO 2", "DO", "kWh/d", "Saved, %", "Target"];

    /// <summary>The JSON answer.</summary>
    public object Result => new
    {
        target = Target,
        aerationSavingPercent = year.Whole.AerationSavingPercent,
        monthsReachable = Reachable.Count,
        monthsMet = Met,
        year = year.Whole,
        months = year.Months,
        alarms = year.Own.Alarms,
    };

    private double Target => year.Plant.Target;

    private List<Month> Reachable => [.. year.Months.Where(month => month.CanMeet(Target))];

    private int Met => Reachable.Count(month => month.Meets(Target));

    private Season Season => year.Plant.Variant.Season;

    private string Subject =>
        $"A simulated year: {year.Plant.Variant.Volumes.Sum():N0} m³ of tanks under BSM1's mean load, {Season.Coldest:0.#} to {Season.Warmest:0.#} °C, seed {year.Plant.Seed}. The loop starts with nothing learned.";

    private string Holding => $"{Met} of the {Reachable.Count} months in which a DO of {year.Plant.MinOxygen} to {year.Plant.MaxOxygen} can give {Target} mg N/L are within {100 * YearRun.Tolerance:0} % of it.";

    private string Saving =>
        $"On a simulated lane under BSM1's load, which is not your plant's, the loop uses {Math.Abs(year.Whole.AerationSavingPercent):0.0} % " +
        $"{(year.Whole.AerationSavingPercent < 0 ? "more" : "less")} aeration energy than a fixed DO of 2 mg/L. " +
        $"Its mean ammonium is {year.Whole.Ammonium:0.00} mg N/L, where DO 2 gives {year.Whole.FixedAmmonium:0.00}.";

    public void Print(TextWriter text)
    {
        text.WriteLine(Subject);
        text.WriteLine();
        foreach (var row in Rows().Prepend(Header))
        {
            text.WriteLine($"{row[0],-10}{string.Concat(row[1..^1].Select((cell, i) => cell.PadLeft(Math.Max(7, Header[i + 1].Length + 2))))}  {row[^1]}".TrimEnd());
        }

        text.WriteLine();
        foreach (var line in Remarks().Prepend(Saving).Prepend(Holding))
        {
            text.WriteLine(line);
        }
    }

    public ReportPage Report()
    {
        double[] days = [.. Enumerable.Range(1, year.Plant.Days).Select(day => (double)day)];
        double[] Daily(LaneRun run, Func<LaneScore, double> value) => [.. Enumerable.Range(0, days.Length).Select(day => value(run.Between(day, day + 1)))];
        Plot Both(string title, string unit, Func<LaneScore, double> value) =>
            Plot.XY($"{title}, by day", "Day of the year", unit, days).Line("Edge", Daily(year.Own, value)).Line("DO 2", Daily(year.Fixed, value));
        return new ReportPage("A year of aeration", Subject)
            .Verdict(Met == Reachable.Count && Met > 0 ? Tone.Good : Tone.Caution, Holding, Saving)
            .List(Remarks())
            .Heading("By month")
            .Table(Header, Rows())
            .Plot(Both($"Ammonium in tank {year.Plant.ProbeTank}", "mg N/L", score => score.Ammonium).Level("Target", Target))
            .Plot(Both("Dissolved oxygen in tanks 3 to 5", "mg/L", score => score.Oxygen))
            .Plot(Both("Aeration energy", "kWh/d", score => score.Air))
            .Plot(Both("Effluent total nitrogen", "mg N/L", score => score.Nitrogen))
            .Plot(Plot.XY("Water temperature", "Day of the year", "°C", days).Line("Temperature", [.. days.Select(year.Plant.Variant.Season.At)]));
    }

    private IEnumerable<string> Remarks() =>
    [
        "Ammonium and total N are flow-weighted means in mg N/L. Saved is aeration energy, against DO 2. Under, at Min: even the lowest DO leaves less ammonium than the target.",
        .. year.Own.Between(0, year.Plant.Days).FallenBackPercent is > 0.05 and var percent ? [$"The loop had handed the plant back for {percent:0.0} % of the time."] : Array.Empty<string>(),
        .. year.Own.Alarms.Select(alarm => $"Alarm during the run: {alarm}"),
    ];

    private IEnumerable<string[]> Rows() => year.Months.Append(year.Whole).Select(month => new[]
    {
        month.Name, $"{month.Temperature:0.0}", $"{month.Ammonium:0.00}", $"{month.FixedAmmonium:0.00}", $"{month.WorstDay:0.0}", $"{month.Nitrogen:0.0}", $"{month.FixedNitrogen:0.0}",
        $"{month.Oxygen:0.00}", $"{month.AerationEnergy:0}", $"{month.AerationSavingPercent:0.0}",
        month == year.Whole ? "" : month.Meets(Target) ? "met" : month.CanMeet(Target) ? "missed" : month.LowestAmmonium > Target ? "out of reach" : "under, at Min",
    });
}
