using System.Text.Json.Nodes;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Simulator.Ditch;
using Edge.Studies.Ditch;
using Edge.Studies.Tests.Operation;
using Edge.Studies.Tests.Probes;

namespace Edge.Studies.Tests.Ditch;

/// <summary>The Intermittent loop on simulated plants. The explicit tests give the tables of docs/methods/intermittent.md.</summary>
public class IntermittentStudies(ITestOutputHelper log)
{
    // Plants below this number served to develop the law.
    private const ulong FirstUnseen = 7001;
    private const int Plants = 30;

    // The week without an ammonium probe.
    private const int Lost = 28;
    private const int Back = 35;

    [Theory]
    [InlineData(2, true)]
    [InlineData(4, true)]
    [InlineData(7, false)]
    public void It_holds_the_target_within_its_times_and_raises_no_alarm(ulong seed, bool nitrate)
    {
        var design = DitchDesign.Draw(seed);
        var edge = new EdgeRule(design, EdgeRule.Options(design, nitrate));
        var run = new DitchRun(new DitchCase(design, days: 24), edge);

        Assert.InRange(run.Score.Ammonium / design.Target, 0.9, 1.1);
        Assert.Equal(0, run.BrokenPhases);
        Assert.Empty(edge.Loop.Alarms.Active);
    }

    [Fact]
    public void A_target_that_no_air_can_reach_is_told()
    {
        var design = DitchDesign.Draw(10) with { Target = 0.5 };
        var (plant, edge) = (new DitchCase(design, days: 20), new EdgeRule(design));

        Assert.InRange(new DitchRun(plant, edge).Score.Ammonium / DitchRivals.LeastAmmonium(plant), 0.9, 1.2);
        Assert.Contains(edge.Loop.Alarms.Active, alarm => alarm.Code is "target-out-of-reach" or "outlet-high");
    }

    [Fact]
    public void Grab_samples_correct_a_drifting_probe_though_the_ammonium_swings_within_the_hour()
    {
        var plant = new DitchCase(new DitchDesign());
        double Ammonium(DriftingProbe probe)
        {
            var (options, truth) = (EdgeRule.Options(plant.Design), 0.0);
            options.Inputs[Role.AmmoniumOut].Lab = new LabOptions { MaxCorrection = 2, Lag = plant.Design.ProbeLag };
            var edge = new EdgeRule(plant.Design, options) { BeforeCycle = loop => probe.Before(loop, truth) };
            return new DitchRun(plant, edge, ammonium => truth = ammonium).Between(28, 42).Ammonium;
        }

        DriftingProbe sound = new(Role.AmmoniumOut, 1), drifting = new(Role.AmmoniumOut, 1) { Offset = 0.03 };
        Assert.InRange(Ammonium(sound), 1.85, 2.15);
        Assert.Empty(sound.Alarms);
        Assert.InRange(Ammonium(drifting), 1.7, 2.3);
        Assert.InRange(drifting.AlarmDay, 10, 37);
        Assert.InRange(Ammonium(new DriftingProbe(Role.AmmoniumOut, 1) { Offset = 0.03, Sampled = false }), 0, 1.3);
    }

    [Fact]
    public async Task Where_only_the_phase_is_known_a_trial_counts_the_blowers_hours()
    {
        using var ditch = new JournalledLoop();
        ditch.Json["Type"] = "Intermittent";
        ditch.Json["Output"] = new JsonObject();
        ditch.Json["Handshake"]!["Applied"] = "i=2";
        ditch.Json["Inputs"] = JsonNode.Parse("""{ "AmmoniumOut": {}, "WaterFlow": { "Unit": "m3/h" } }""");

        // Of each hour's four samples, the blower runs for three under the plant's timer, and for two in Edge's turns.
        ditch.Spoil = readings => readings.Applied[0] = Reading.Of(ditch.Now.Minute < (readings.Permit.Value > 0 ? 30 : 45));
        await ditch.RunAsync(24);
        var answer = ditch.Answer();

        Assert.Equal(100 / 3.0, answer.GetProperty("savingPercent").GetDouble(), 1.0);
        Assert.Contains("less blower time", answer.GetProperty("summary").GetString());
    }

    [Theory(Explicit = true)]
    [InlineData(true)]
    [InlineData(false)]
    public void Thirty_plants_that_played_no_part_in_development(bool nitrate)
    {
        var rows = Unseen().Select(plant => Play(plant, nitrate)).ToList();
        var within = rows.Where(row => row.Reachable).ToList();
        log.WriteLine($"{within.Count} of {rows.Count} plants can reach their target.");

        var ammonium = Tell("Ammonium over the target (0.9 to 1.1)", within, row => row.Edge.Ammonium / row.Target);
        var highDays = Tell("Days above twice the target (rare)", within, row => row.HighDays);
        Tell("Worst day over the target", within, row => row.Edge.WorstDay / row.Target);
        Tell("Total nitrogen", rows, row => row.Edge.Nitrogen);
        Tell("Starts a day", rows, row => row.Edge.Starts);
        Tell("Time without nitrate, %", rows, row => row.Edge.NoNitratePercent);
        var (saving, nitrogen) = Compare("the winter timer at DO 2 (15 % and 4 mg/L)", rows, row => row.Timer);
        Compare("the winter timer at DO 1", rows, row => row.LowTimer);
        Compare("fixed thresholds at DO 2", rows, row => row.Thresholds);
        Compare("fixed thresholds at DO 1", rows, row => row.LowThresholds);
        var cost = Tell("Cost over the best in hindsight (1.04 on average, 1.1 at most)", rows, row => row.Edge.Cost / row.Best?.Cost ?? 1);
        var bill = Tell("Bill saved by the tariff, % (3)", rows, row => 100 * (1 - (row.Tariff.Bill / row.Edge.Bill)));
        var forTariff = Tell("Nitrogen for it (0.7)", rows, row => row.Tariff.Nitrogen - row.Edge.Nitrogen);
        var blind = Tell("A blind week's ammonium over the target (1.7)", within, row => row.Blind.Ammonium / row.Target);
        var forBlind = Tell("Its further energy, % (2)", rows, row => 100 * ((row.Blind.Energy / row.Seeing.Energy) - 1));
        Tell("Its further nitrogen", rows, row => row.Blind.Nitrogen - row.Seeing.Nitrogen);

        Assert.All(ammonium, share => Assert.InRange(share, 0.9, 1.1));
        Assert.InRange(highDays.Sum(), 0, 0.01 * within.Count * (DitchCase.UsualDays - DitchCase.SettlingDays));
        Assert.All(rows, row => Assert.Equal(0, row.BrokenPhases));
        Assert.InRange(saving, 15, 100);
        Assert.InRange(cost.Average(), 0, 1.04);
        Assert.InRange(cost.Max(), 0, 1.1);
        Assert.InRange(bill.Average(), 3, 100);
        Assert.InRange(forTariff.Average(), -1, 0.7);

        // These fall short of their aims, which are printed in brackets. The bounds are today's figures.
        Assert.InRange(nitrogen, 2, 100);
        Assert.InRange(blind.Count(share => share > 1.7), 0, 2);
        Assert.InRange(blind.Max(), 0, 2.9);
        Assert.InRange(forBlind.Average(), -1, 3.8);
    }

    [Fact(Explicit = true)]
    public void What_the_settings_and_a_wrong_probe_cost()
    {
        var plants = Unseen().Select(plant => (Case: plant, Usual: new DitchRun(plant, new EdgeRule(plant.Design)).Score)).ToList();
        double Vary(string what, Func<DitchDesign, DitchDesign> set, Func<DitchReadings, DitchReadings>? spoil = null)
        {
            var runs = plants.ConvertAll(plant =>
                (plant.Usual, Varied: new DitchRun(plant.Case, new Spoiled(new EdgeRule(set(plant.Case.Design)), spoil)).Score));
            Tell($"{what}: further nitrogen", runs, run => run.Varied.Nitrogen - run.Usual.Nitrogen);
            Tell($"{what}: ammonium over the usual", runs, run => run.Varied.Ammonium / run.Usual.Ammonium);
            return Tell($"{what}: further energy, %", runs, run => 100 * ((run.Varied.Energy / run.Usual.Energy) - 1)).Average();
        }

        Assert.InRange(Vary("Min 1.5", design => design with { LowestOxygen = 1.5 }), 3, 15);
        Assert.InRange(Vary("Min 2", design => design with { LowestOxygen = 2 }), 7, 22);
        Assert.InRange(Vary("Target 1 higher", design => design with { Target = design.Target + 1 }), -8, -1);
        Assert.InRange(Vary("Ammonium reads 0.5 high", design => design, read => read with { Ammonium = read.Ammonium + 0.5 }), 1, 20);
        Assert.InRange(Vary("Nitrate reads 0", design => design, read => read with { Nitrate = 0 }), -4, 4);
    }

    private static IEnumerable<DitchCase> Unseen() => Enumerable.Range(0, Plants).Select(i => new DitchCase(DitchDesign.Draw(FirstUnseen + (ulong)i)));

    private Row Play(DitchCase plant, bool nitrate)
    {
        var (design, winter, stop) = (plant.Design, plant.InWinter(), TestContext.Current.CancellationToken);
        EdgeRule Edge(IEnumerable<double>? tariff = null) => new(design, EdgeRule.Options(design, nitrate, tariff));
        var plain = new DitchRun(plant, Edge());
        var priced = new DitchRun(plant, Edge(DitchRun.Tariff));
        var blind = new DitchRun(plant, new Spoiled(Edge(), read => read.Time.Days is >= Lost and < Back ? read with { Ammonium = double.NaN } : read));
        var row = new Row(
            design.Target,
            Reachable: DitchRivals.LeastAmmonium(plant) <= design.Target,
            plain.Score,
            HighDays: plain.DailyAmmonium.Count(day => day > 2 * design.Target),
            BrokenPhases: plain.BrokenPhases + priced.BrokenPhases + blind.BrokenPhases,
            Timer: DitchRivals.WinterTimer(plant, winter, oxygen: 2, stop).Score,
            LowTimer: DitchRivals.WinterTimer(plant, winter, oxygen: 1, stop).Score,
            Thresholds: DitchRivals.Thresholds(plant, oxygen: 2).Score,
            LowThresholds: DitchRivals.Thresholds(plant, oxygen: 1).Score,
            Best: DitchRivals.BestInHindsight(plant, plain.Score.Ammonium, stop)?.Score,
            Tariff: priced.Score,
            Blind: blind.Between(Lost, Back),
            Seeing: plain.Between(Lost, Back));
        log.WriteLine(
            $"{design.Seed} {design.Layout}: ammonium ×{row.Edge.Ammonium / design.Target:0.00}, nitrogen {row.Edge.Nitrogen:0.0}, " +
            $"cost ×{row.Edge.Cost / row.Best?.Cost:0.000}, blind ×{row.Blind.Ammonium / design.Target:0.00}");
        return row;
    }

    private (double Saving, double Nitrogen) Compare(string rival, List<Row> rows, Func<Row, DitchScore> of)
    {
        log.WriteLine($"Against {rival}, which held the target on {rows.Count(row => Math.Abs((of(row).Ammonium / row.Target) - 1) <= 0.1)}:");
        Tell("  its ammonium over the target", rows, row => of(row).Ammonium / row.Target);
        Tell("  cost saved, %", rows, row => 100 * (1 - (row.Edge.Cost / of(row).Cost)));
        return (
            Tell("  energy saved, %", rows, row => 100 * (1 - (row.Edge.Energy / of(row).Energy))).Average(),
            Tell("  nitrogen less", rows, row => of(row).Nitrogen - row.Edge.Nitrogen).Average());
    }

    private List<double> Tell<T>(string what, List<T> rows, Func<T, double> figure)
    {
        var figures = rows.Select(figure).ToList();
        log.WriteLine($"{what}: {figures.Average():0.000}, from {figures.Min():0.000} to {figures.Max():0.000}");
        return figures;
    }

    private sealed record Row(
        double Target, bool Reachable, DitchScore Edge, int HighDays, int BrokenPhases, DitchScore Timer, DitchScore LowTimer,
        DitchScore Thresholds, DitchScore LowThresholds, DitchScore? Best, DitchScore Tariff, DitchScore Blind, DitchScore Seeing);

    private sealed class Spoiled(IAirRule rule, Func<DitchReadings, DitchReadings>? spoil) : IAirRule
    {
        public double Decide(in DitchReadings readings) => rule.Decide(spoil?.Invoke(readings) ?? readings);
    }
}
