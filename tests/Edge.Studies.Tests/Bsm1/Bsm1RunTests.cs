using Edge.Service.Configuration;
using Edge.Studies.Bsm1;

namespace Edge.Studies.Tests.Bsm1;

/// <summary>The published figures are those of the Lund University implementation of BSM1 (Jeppsson, 2009).</summary>
public class Bsm1RunTests(ITestOutputHelper log)
{
    private static readonly Dictionary<string, (double Eqi, double Energy, double Oci, double Ammonium, double Nitrogen)> PublishedPi = new()
    {
        ["dry"] = (6123.02, 3698.34, 16382.40, 17.11, 18.30),
        ["rain"] = (8184.73, 3671.35, 15984.55, 27.08, 11.01),
        ["storm"] = (7220.72, 3720.92, 17253.57, 26.93, 15.63),
    };

    private static readonly Lazy<Strategy> ThreeTanks = new(() => Strategy.Of(EdgeConfiguration.Load(Repository.File("examples/bsm1-three-tanks.json")).Loops.Single()));

    public static TheoryData<string> Weathers => [.. PublishedPi.Keys];

    [Theory]
    [InlineData("dry", 6690.10, 16148.01, 62.50, 7)]
    [InlineData("rain", 8935.20, 15731.79, 63.24, 7)]
    [InlineData("storm", 8021.73, 16966.35, 64.43, 7)]
    public void Open_loop_meets_the_published_scores(string weather, double eqi, double oci, double ammonium, int excursions)
    {
        var score = Score(Strategy.OpenLoop, weather);
        Assert.Equal(eqi, score.Eqi, 0.002 * eqi);
        Assert.Equal(oci, score.Oci, 0.002 * oci);
        Assert.Equal(3341.39, score.AerationEnergy, 0.01);
        Assert.Equal(ammonium, score.AmmoniumViolationPercent, 0.5);
        Assert.Equal(excursions, score.AmmoniumViolations);
    }

    [Theory]
    [MemberData(nameof(Weathers))]
    public void The_default_loops_meet_the_published_scores(string weather)
    {
        var (score, published) = (Score(Strategy.DefaultPi, weather), PublishedPi[weather]);
        Assert.Equal(published.Eqi, score.Eqi, 0.005 * published.Eqi);
        Assert.Equal(published.Energy, score.AerationEnergy, 0.005 * published.Energy);
        Assert.Equal(published.Oci, score.Oci, 0.005 * published.Oci);
        Assert.Equal(published.Ammonium, score.AmmoniumViolationPercent, 0.5);
        Assert.Equal(published.Nitrogen, score.NitrogenViolationPercent, 1.0);
    }

    [Theory]
    [MemberData(nameof(Weathers))]
    public void Edge_saves_17_per_cent_of_the_air_with_no_worse_an_effluent(string weather) => AssertSaves(Strategy.Edge, weather, 17, seed: 1);

    [Theory]
    [MemberData(nameof(Weathers))]
    public void On_three_tanks_it_saves_12_per_cent_in_dry_weather_and_10_in_wet(string weather) => AssertSaves(ThreeTanks.Value, weather, weather == "dry" ? 12 : 10, seed: 1);

    [Theory(Explicit = true)]
    [MemberData(nameof(Weathers))]
    public void Both_savings_hold_for_ten_noise_seeds(string weather)
    {
        for (ulong seed = 1; seed <= 10; seed++)
        {
            AssertSaves(Strategy.Edge, weather, 17, seed);
            AssertSaves(ThreeTanks.Value, weather, weather == "dry" ? 12 : 10, seed);
        }
    }

    [Fact(Explicit = true)]
    public void Both_save_air_with_a_bounded_effluent_on_five_influents_that_they_were_not_tuned_on()
    {
        Scorecard[] Scores(string name, Strategy strategy)
        {
            Scorecard[] scores = [.. Enumerable.Range(1, 5).Select(seed => Bsm1Run.Of(strategy, Weather.Generated((ulong)seed), (ulong)seed).Score)];
            log.WriteLine(
                $"{name}: energy {scores.Average(s => s.AerationEnergy):0}, EQI {scores.Average(s => s.Eqi):0}, " +
                $"ammonium {scores.Average(s => s.AmmoniumViolationPercent):0.0} %, nitrogen {scores.Average(s => s.NitrogenViolationPercent):0.0} %");
            return scores;
        }

        var baseline = Scores("default-pi", Strategy.DefaultPi);
        var (atTwo, three, edge) = (Scores("fixed-do", Strategy.FixedOxygen), Scores("three tanks", ThreeTanks.Value), Scores("edge", Strategy.Edge));
        double[] savings = [.. new[] { atTwo, three, edge }.Select(scores => scores.Zip(baseline, (own, other) => own.SavingOver(other)).Average())];
        log.WriteLine($"They save {string.Join(", ", savings.Select(saving => $"{saving:0.0} %"))} (aim for the last: 17 %).");
        Assert.Equal(savings.Order(), savings);
        Assert.InRange(savings[^1], 17, 30);

        // On three tanks nothing is worse. The plan holds its Target where the default loops go below it, and that may cost this much.
        foreach (var (scores, eqiShare, points) in new[] { (three, 0.0, 0.0), (edge, 0.025, 5) })
        {
            Assert.InRange(scores.Average(s => s.Eqi), 0, (1 + eqiShare) * baseline.Average(s => s.Eqi));
            Assert.InRange(scores.Average(s => s.AmmoniumViolationPercent), 0, points + baseline.Average(s => s.AmmoniumViolationPercent));
            Assert.InRange(scores.Average(s => s.NitrogenViolationPercent), 0, points + baseline.Average(s => s.NitrogenViolationPercent));
        }

        Assert.Equal(2.55, edge.Average(s => s.AmmoniumMean), 0.255);
    }

    [Fact]
    public void Without_a_stabilizing_file_the_rain_scores_as_it_does_after_the_dry_one()
    {
        var alone = Bsm1Run.Of(Strategy.OpenLoop, Weather.Load(Outside.Data("bsm1/rain.csv"), stabilize: null), noiseSeed: null);
        Assert.Equal(8935.20, alone.Score.Eqi, 0.002 * 8935.20);
        Assert.Equal((672, 7.0), (alone.Samples.Count, alone.Samples[0].Day));
    }

    private void AssertSaves(Strategy strategy, string weather, double percent, ulong seed)
    {
        var (score, published) = (Score(strategy, weather, seed), PublishedPi[weather]);
        log.WriteLine($"  saves {100 * (1 - (score.AerationEnergy / published.Energy)):0.0} % (aim: {percent} %, with no worse an effluent)");
        Assert.InRange(100 * (1 - (score.AerationEnergy / published.Energy)), percent, 30);
        Assert.InRange(100 * (1 - (score.MeteredAerationEnergy / published.Energy)), percent, 30);
        Assert.InRange(score.Eqi, 0, published.Eqi);

        // The published times are counts of 672 samples, printed to two decimals.
        Assert.InRange(Math.Round(score.AmmoniumViolationPercent, 2), 0, published.Ammonium);
        Assert.InRange(Math.Round(score.NitrogenViolationPercent, 2), 0, published.Nitrogen);
        Assert.Equal(0, score.FallenBackPercent);
    }

    private Scorecard Score(Strategy strategy, string weather, ulong seed = 1)
    {
        var score = Bsm1Run.Of(strategy, Weather.Load(Outside.Data($"bsm1/{weather}.csv"), Outside.Data("bsm1/dry.csv")), seed).Score;
        log.WriteLine(
            $"{score.Strategy} on {strategy.Tanks.Length} tanks, {weather}, seed {seed}: energy {score.AerationEnergy:0.0} (metered {score.MeteredAerationEnergy:0.0}), EQI {score.Eqi:0.0}, OCI {score.Oci:0}, " +
            $"ammonium {score.AmmoniumViolationPercent:0.00} %, nitrogen {score.NitrogenViolationPercent:0.00} %");
        return score;
    }
}
