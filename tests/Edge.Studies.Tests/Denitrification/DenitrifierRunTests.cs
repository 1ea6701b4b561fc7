using Edge.Control.Methanol;
using Edge.Simulator.Denitrification;
using Edge.Studies.Denitrification;
using MathNet.Numerics.Statistics;

namespace Edge.Studies.Tests.Denitrification;

public class DenitrifierRunTests
{
    private static readonly DenitrifierScenario Standard = new();

    private static MethanolTuning Ip => DenitrifierStrategies.Tuning(DenitrifierStrategy.Ip, Standard);

    public static TheoryData<double, double> IpErrors => new() { { 0.4, 0.155 }, { 0.8, 0.137 }, { 1.2, 0.126 }, { 2, 0.112 }, { 3, 0.096 } };

    [Fact]
    public void The_scenario_starts_from_the_reference_state()
    {
        var plant = new DenitrifierPlant(Standard);
        var (nitrate, nitrite, carbon) = plant.Outlet;
        Assert.Equal([0.01472, 1.08412, 2.38381], [nitrate, nitrite, carbon], (a, b) => Math.Abs(a - b) < 1e-5);

        // The first correction from a standing start, which a loop only makes when no PLC hands it a dose.
        var options = DenitrifierStrategies.Loop(Ip, 0.8, Standard);
        options.Mode = Control.Loops.LoopMode.Shadow;
        var loop = new Control.Loops.ControlLoop("postdn", options);
        DenitrifierRun.Show(loop, plant, double.NaN);
        loop.Run(DenitrifierScenario.Step);
        Assert.Equal(1.15369, loop.Result.Estimates[1], 1e-5);
    }

    [Fact]
    public void Single_samples_match_two_independent_implementations()
    {
        var feedforward = Play(Standard, new MethanolTuning { Feedback = MethanolFeedback.None, CarbonPerNitrate = 8, NitrateAllowance = 2 }, 0.8);
        var ip = Play(Standard, Ip, 0.8);

        Assert.Equal(9800, ip.Samples.Count);
        AssertSample(feedforward, 2500, 1.19758, 108.5158);
        AssertSample(ip, 2500, 0.83696, 112.8043);
        AssertSample(ip, 11999, 0.76740, 92.68165);

        static void AssertSample(DenitrifierRun run, int index, double nitrite, double dose)
        {
            var sample = run.Samples.Single(sample => sample.Index == index);
            Assert.Equal(nitrite, sample.Outlet.Nitrite, 1e-5);
            Assert.Equal(dose, sample.Dose, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(IpErrors))]
    public void The_iP_has_its_reference_error_on_any_seed(double target, double expected) => CheckIp(target, expected, seeds: 3);

    [Theory(Explicit = true)]
    [MemberData(nameof(IpErrors))]
    public void The_iP_has_its_reference_error_on_fifty_seeds(double target, double expected) => CheckIp(target, expected, seeds: 50);

    [Fact]
    public void The_other_laws_have_their_reference_errors()
    {
        Assert.Equal(0.553, Score(DenitrifierStrategies.Tuning(DenitrifierStrategy.Feedforward, Standard)).RmsError, 0.001);
        Assert.Equal(0.141, Score(DenitrifierStrategies.Tuning(DenitrifierStrategy.Pi, Standard)).RmsError, 0.001);
        Assert.Equal(0.110, Score(new() { CarbonPerNitrate = 7, Alpha = -16 }).RmsError, 0.001);
        Assert.Equal(0.111, Score(new() { CarbonPerNitrate = 7, Alpha = -16, Estimator = SlopeEstimator.EndPoints }).RmsError, 0.001);

        static DenitrifierScore Score(MethanolTuning tuning) => DenitrifierScore.Of(Play(Standard, tuning, 0.8).Samples, 0.8);
    }

    [Fact]
    public void The_published_tuning_can_be_set_and_fails_on_this_filter() =>
        Assert.Equal(3.993, DenitrifierScore.Of(Play(Standard, new() { CarbonPerNitrate = 7, Alpha = 1, Guard = false }, 0.8).Samples, 0.8).RmsError, 0.005);

    [Theory]
    [InlineData(0.4, 4, 0.09)]
    [InlineData(0.8, 4, 0.09)]
    [InlineData(1.2, 4, 0.09)]
    [InlineData(2, 4, 0.09)]
    [InlineData(3, 4, 0.09)]
    [InlineData(2, 2, 0.12)]
    [InlineData(2, 3, 0.12)]
    [InlineData(2, 5, 0.12)]
    public void The_predictive_dose_beats_the_iP_on_no_more_methanol(double target, double velocity, double limit)
    {
        var scenario = Standard with { MeanVelocity = velocity };
        var run = Play(scenario, DenitrifierStrategies.Tuning(DenitrifierStrategy.Edge, Standard), target);
        var (edge, ip) = (DenitrifierScore.Of(run.Samples, target), DenitrifierScore.Of(Play(scenario, Ip, target).Samples, target));
        var carbonError = run.Samples.Select(sample => sample.CarbonEstimate - sample.Outlet.Carbon).RootMeanSquare();
        Log($"{target} at {velocity} m/h: RMS {edge.RmsError:0.000} (iP {ip.RmsError:0.000}), " +
            $"methanol {edge.Methanol:0.00} ({ip.Methanol:0.00}), carbon {edge.CarbonOut:0.0} estimated to {carbonError:0.00}");

        Assert.InRange(edge.RmsError, 0, Math.Min(limit, ip.RmsError));
        Assert.InRange(edge.Methanol, 0, 1.01 * ip.Methanol);
        Assert.InRange(carbonError, 0, 0.5 + 0.1 * edge.CarbonOut);
        Assert.Empty(run.Alarms);
    }

    [Fact]
    public void On_random_plants_the_predictive_dose_stays_on_the_right_side_and_near_the_iP() => CheckRandomPlants(4, mostMedian: 1);

    [Fact(Explicit = true)]
    public void On_fifty_random_plants_too() => CheckRandomPlants(50, mostMedian: 0.83);

    internal static DenitrifierRun Play(IDenitrifierScenario scenario, MethanolTuning tuning, double target) =>
        DenitrifierRun.Play(scenario, DenitrifierStrategies.Loop(tuning, target, scenario));

    private static void Log(string line) => TestContext.Current.TestOutputHelper.WriteLine(line);

    private static void CheckIp(double target, double expected, int seeds)
    {
        var errors = Enumerable.Range(1, seeds)
            .Select(seed => DenitrifierScore.Of(Play(Standard with { Seed = (ulong)seed }, Ip, target).Samples, target).RmsError).ToList();
        Log($"{target}: {errors.Min():0.0000} to {errors.Max():0.0000} (the reference is {expected})");
        Assert.All(errors, error => Assert.Equal(expected, error, 0.05 * expected));
    }

    private static void CheckRandomPlants(int count, double mostMedian)
    {
        var results = Enumerable.Range(1, count).Select(number =>
        {
            var (scenario, target) = RandomPlants.Draw(number);
            var run = Play(scenario, DenitrifierStrategies.Tuning(DenitrifierStrategy.Edge, Standard), target);
            var (edge, ip) = (DenitrifierScore.Of(run.Samples, target), DenitrifierScore.Of(Play(scenario, Ip, target).Samples, target));

            // On the starved side of the peak, more nitrate leaves the bed than at the peak.
            var worstDay = run.Samples.GroupBy(sample => (int)sample.Day).Max(day => day.Average(sample => sample.Outlet.Nitrate));
            var (ratio, atPeak) = (edge.RmsError / ip.RmsError, NitrateAtThePeak(scenario));
            Log($"Plant {number}, target {target}: RMS {edge.RmsError:0.000}, ratio {ratio:0.00}, nitrate {worstDay:0.00} of {atPeak:0.00}, " +
                $"predictive {run.Samples.Count(sample => sample.Predictive) * 100 / run.Samples.Count} %, {run.Alarms.Count} alarms");
            return (Ratio: ratio, Side: worstDay / atPeak);
        }).ToList();

        var median = results.Select(result => result.Ratio).Median();
        Log($"Median ratio {median:0.00} (the aim is under 1), worst {results.Max(result => result.Ratio):0.00} (1.1)");
        Assert.InRange(median, 0, mostMedian);
        Assert.All(results, result => Assert.True(result.Ratio <= 1.1 && result.Side < 1));
    }

    private static double NitrateAtThePeak(DenitrifierScenario scenario)
    {
        var filter = new DenitrifyingFilter(scenario.Filter);
        return Enumerable.Range(10, 115).Select(step =>
        {
            filter.Advance(TimeSpan.FromHours(1.5), new FilterFeed(scenario.MeanVelocity, scenario.MeanNitrate, 2 * step, Oxygen: scenario.Oxygen));
            return filter.Outlet;
        }).MaxBy(outlet => outlet.Nitrite).Nitrate;
    }
}
