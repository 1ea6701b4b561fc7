using Edge.Control.Loops;
using Edge.Simulator.Ditch;
using Edge.Studies.Reports;

namespace Edge.Studies.Ditch;

/// <summary>Edge on one simulated plant that aerates in turns, beside timers and fixed thresholds.</summary>
internal sealed class DitchScorecard
{
    private const string Caveat =
        "The plant is simulated, and has no bulking, nitrous oxide or phosphorus. Much of the energy is saved by a low DO, " +
        "which can cause the first two: the timer at DO 1 shows how much. Cost is the energy, and 10 kWh for each kg of nitrogen discharged.";

    private static readonly string[] Header =
        ["Rule", "Ammonium, mg N/L", "Worst day", "Total nitrogen, mg/L", "kWh/d", "Cost, kWh/d", "Bill", "Starts a day"];

    private readonly DitchDesign _design;
    private readonly Trace _trace;
    private readonly DitchRun _edge;
    private readonly DitchRun _timer;
    private readonly List<(string Name, DitchScore Score)> _rivals;

    public DitchScorecard(DitchDesign design, LoopOptions options, bool hindsight, CancellationToken stop)
    {
        var plant = new DitchCase(design);
        var winter = plant.InWinter();
        (_design, _trace) = (design, new Trace(new EdgeRule(design, options)));
        _edge = new DitchRun(plant, _trace);
        _timer = DitchRivals.WinterTimer(plant, winter, oxygen: 2, stop);
        _rivals =
        [
            ("Timer set for winter, DO 2", _timer.Score),
            ("Timer set for winter, DO 1", DitchRivals.WinterTimer(plant, winter, oxygen: 1, stop).Score),
            ("Fixed thresholds, DO 2", DitchRivals.Thresholds(plant, oxygen: 2).Score),
            ("Fixed thresholds, DO 1", DitchRivals.Thresholds(plant, oxygen: 1).Score),
        ];
        if (hindsight && DitchRivals.BestInHindsight(plant, Own.Ammonium, stop) is var (name, score))
        {
            _rivals.Add(($"Best in hindsight: {name}", score));
        }
    }

    public object Json => new
    {
        plant = Plant,
        seed = _design.Seed,
        target = _design.Target,
        edge = Own,
        brokenPhases = _edge.BrokenPhases,
        savingPercent = Saving(_timer.Score),
        savingAgainstLowTimerPercent = Saving(_rivals[1].Score),
        rivals = _rivals.Select(rival => new { name = rival.Name, score = rival.Score }),
    };

    private DitchScore Own => _edge.Score;

    private bool Holds => Math.Abs((Own.Ammonium / _design.Target) - 1) <= 0.1;

    private string Plant =>
        $"{_design.Layout switch { DitchLayout.OneTank => "A single tank", DitchLayout.TwoTanks => "Two tanks in series", _ => "A ditch" }} " +
        $"of {_design.Volume:N0} m³ for {DitchDesign.Flow:N0} m³/d, with a {(_design.IsFixedSpeed ? "fixed" : "variable")}-speed blower, " +
        $"at {_design.Temperature((DitchCase.SettlingDays + DitchCase.UsualDays) / 2.0):0} °C. " +
        $"The last {DitchCase.UsualDays - DitchCase.SettlingDays} of {DitchCase.UsualDays} simulated days are scored.";

    private string Headline =>
        (Holds ? "" : $"Edge missed the target of {_design.Target:0.##} mg N/L by over 10 %, at {Own.Ammonium:0.00}. ") +
        $"On this simulated plant Edge used {Against(_timer.Score)} than a timer set for winter at DO 2";

    private string Detail =>
        $"It used {Against(_rivals[1].Score)} than such a timer at DO 1. " +
        $"Its mean ammonium was {Own.Ammonium:0.00} mg N/L for a target of {_design.Target:0.##}, " +
        $"and that of the timer at DO 2 was {_timer.Score.Ammonium:0.00}.";

    private IEnumerable<string[]> Rows => _rivals.Prepend((Name: "Edge", Score: Own)).Select(rule => new[]
    {
        rule.Name, $"{rule.Score.Ammonium:0.00}", $"{rule.Score.WorstDay:0.00}", $"{rule.Score.Nitrogen:0.0}",
        $"{rule.Score.Energy:N0}", $"{rule.Score.Cost:N0}", $"{rule.Score.Bill:N0}", $"{rule.Score.Starts:0.0}",
    });

    private static string BillNote => "The bill prices a kWh at 0.6 from 23:00 to 06:00, at 2.5 from 16:00 to 21:00, and otherwise at 1.";

    public void Print(TextWriter text)
    {
        text.WriteLine($"{Plant}{text.NewLine}");
        var table = Rows.Prepend(Header).ToList();
        var widths = Header.Select((_, column) => table.Max(row => row[column].Length)).ToList();
        foreach (var row in table)
        {
            text.WriteLine(string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))));
        }

        text.WriteLine(string.Join(text.NewLine, "", $"{Headline}.", Detail, Caveat, BillNote));
    }

    public ReportPage Page()
    {
        var page = new ReportPage("Aeration in turns", Plant)
            .Verdict(Holds ? Tone.Good : Tone.Caution, Headline, Detail)
            .Figures(
                new Figure("Mean ammonium", $"{Own.Ammonium:0.00} mg N/L", $"for a target of {_design.Target:0.##}"),
                new Figure("Total nitrogen", $"{Own.Nitrogen:0.0} mg/L", $"the timer at DO 2 left {_timer.Score.Nitrogen:0.0}"),
                new Figure("Starts a day", $"{Own.Starts:0.0}", $"{_edge.BrokenPhases} phases broke their times"),
                new Figure("Without nitrate", $"{Own.NoNitratePercent:0.#} %", "of the time, which risks odour"))
            .Heading("Edge beside the simple rules")
            .Table(Header, Rows)
            .Paragraph($"{Caveat} {BillNote}");

        List<double> days = [.. Enumerable.Range(DitchCase.SettlingDays + 1, DitchCase.UsualDays - DitchCase.SettlingDays).Select(day => (double)day)];
        page.Heading("Day by day").Plot(Plot.XY("Daily mean of ammonium", "Day", "mg N/L", days)
            .Line("Edge", [.. _edge.DailyAmmonium])
            .Line("Timer set for winter, DO 2", [.. _timer.DailyAmmonium], Stroke.Dashed)
            .Level("Target", _design.Target));

        var last = _trace.Samples.TakeLast(2 * DitchRun.SamplesADay).ToList();
        var hours = last.ConvertAll(sample => (sample.Readings.Time - last[0].Readings.Time).TotalHours);
        return page.Heading("Edge's last two days, as the probes read them")
            .Plot(Plot.XY("Ammonium, and the thresholds", "Hours", "mg N/L", hours)
                .Line("Ammonium", last.ConvertAll(sample => sample.Readings.Ammonium))
                .Band("From OffBelow to OnAbove", last.ConvertAll(sample => sample.OffBelow), last.ConvertAll(sample => sample.OnAbove)))
            .Plot(Plot.XY("Nitrate", "Hours", "mg N/L", hours).Line("Nitrate", last.ConvertAll(sample => sample.Readings.Nitrate)))
            .Plot(Plot.XY("Oxygen", "Hours", "mg/L", hours)
                .Line("DO", last.ConvertAll(sample => sample.Readings.Oxygen))
                .Line(_design.IsFixedSpeed ? "Air on" : "Setpoint", last.ConvertAll(sample => sample.Readings.Applied), Stroke.Dashed));
    }

    private double Saving(DitchScore rival) => 100 * (1 - (Own.Energy / rival.Energy));

    private string Against(DitchScore rival)
    {
        var (saving, nitrogen) = (Saving(rival), rival.Nitrogen - Own.Nitrogen);
        return $"{Math.Abs(saving):0.0} % {(saving >= 0 ? "less" : "more")} energy, " +
            $"and left {Math.Abs(nitrogen):0.0} mg/L {(nitrogen >= 0 ? "less" : "more")} total nitrogen,";
    }

    /// <summary>Keeps what the loop saw, and where its thresholds stood.</summary>
    private sealed class Trace(EdgeRule edge) : IAirRule
    {
        public List<(DitchReadings Readings, double OnAbove, double OffBelow)> Samples { get; } = [];

        public double Decide(in DitchReadings readings)
        {
            var setpoint = edge.Decide(readings);
            Samples.Add((readings, edge.Loop.Result.Estimates[0], edge.Loop.Result.Estimates[1]));
            return setpoint;
        }
    }
}
