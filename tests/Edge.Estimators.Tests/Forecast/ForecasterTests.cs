using System.Text.Json.Nodes;
using CsCheck;
using Edge.Estimators.Forecast;
using Edge.Estimators.State;

namespace Edge.Estimators.Tests.Forecast;

public sealed class ForecasterTests
{
    private const int Day = 96;
    private const int Ahead = 4;
    private static readonly TimeSpan[] OneHour = [TimeSpan.FromHours(1)];
    private static readonly (double[] Ammonium, double[] Load) Plant = MakePlant();

    [Fact]
    public void It_comes_near_the_best_possible_error_and_its_interval_holds_nine_in_ten()
    {
        var made = Run(Plant.Ammonium);
        var scored = Enumerable.Range(15 * Day, (15 * Day) - Ahead).ToList();

        // Nothing can foresee the next four shocks: σ·√Σ0.9²ᵏ.
        var floor = 0.1 * Math.Sqrt(Enumerable.Range(0, Ahead).Sum(k => Math.Pow(0.81, k)));
        Assert.InRange(Rmse(made, 15 * Day, 30 * Day), 0.95 * floor, 1.15 * floor);
        Assert.InRange(scored.Average(i => made[i].Lower <= Plant.Ammonium[i + Ahead] && Plant.Ammonium[i + Ahead] <= made[i].Upper ? 1.0 : 0), 0.87, 0.93);
    }

    [Fact]
    public void An_input_that_leads_the_output_cuts_the_error_whatever_its_unit()
    {
        var error = Rmse(Run(Plant.Ammonium, Plant.Load), 15 * Day, 30 * Day);
        Assert.True(error < 0.7 * Rmse(Run(Plant.Ammonium), 15 * Day, 30 * Day), $"{error}");
        Assert.Equal(error, Rmse(Run(Plant.Ammonium, [.. Plant.Load.Select(load => 1e4 * load)]), 15 * Day, 30 * Day), 1e-6);
    }

    [Theory]
    [InlineData(double.NaN, 3 * Day)]
    [InlineData(0, 3 * Day)]
    [InlineData(60, 2)]
    [InlineData(9999, Day / 2)]
    [InlineData(-1e300, 5)]
    [InlineData(9999, 2 * Day)]
    public void Four_hours_after_a_fault_the_forecast_is_as_good_as_without_it(double reading, int steps)
    {
        var (ammonium, load) = (Plant.Ammonium.ToArray(), Plant.Load.ToArray());
        Array.Fill(ammonium, reading, 10 * Day, steps);
        Array.Fill(load, reading, 10 * Day, steps);
        var from = (10 * Day) + steps + 16;

        var made = Run(ammonium, load);

        Assert.InRange(Rmse(made, from, from + (3 * Day)), 0, 1.3 * Rmse(Run(Plant.Ammonium, Plant.Load), from, from + (3 * Day)));
        Assert.All(made[(10 * Day)..((10 * Day) + Math.Min(steps, Day))], during => Assert.InRange(during.Value, 1, 9));
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(0.001)]
    public void A_signal_that_changes_its_unit_is_learned_afresh(double factor)
    {
        var made = Run([.. Plant.Ammonium.Select((value, i) => i < 5 * Day ? factor * value : value)]);
        Assert.InRange(Rmse(made, 15 * Day, 30 * Day), 0, 1.1 * Rmse(Run(Plant.Ammonium), 15 * Day, 30 * Day));
    }

    [Fact]
    public void A_spike_in_the_very_first_sample_leaves_no_trace() =>
        Assert.InRange(Rmse(Run([9999, .. Plant.Ammonium[1..]]), 3 * Day, 6 * Day), 0, 1.05 * Rmse(Run(Plant.Ammonium), 3 * Day, 6 * Day));

    [Fact]
    public void In_a_gap_the_interval_widens_and_after_two_days_there_is_no_forecast()
    {
        var made = Run([.. Plant.Ammonium[..(10 * Day)], .. Enumerable.Repeat(double.NaN, 3 * Day)]);
        double Width(int step) => made[step].Upper - made[step].Lower;
        Assert.True(Width((10 * Day) + 24) > 2 * Width((10 * Day) - 1));
        Assert.Equal(Prediction.None, made[^1]);
    }

    [Fact]
    public void A_real_step_is_believed_within_an_hour()
    {
        var made = Run([.. Plant.Ammonium.Select((value, i) => i < 10 * Day ? value : value + 12)]);
        Assert.InRange(made[(10 * Day) + 4].Value, 12, 24);
    }

    [Theory]
    [InlineData(7, 0)]
    [InlineData(86.4, 20_000.5)]
    [InlineData(3600, 0)]
    public void Any_sample_period_and_phase_learns_the_daily_cycle(double seconds, double phase)
    {
        var forecaster = new Forecaster(OneHour);
        var worst = 0.0;
        for (var time = 0.0; time < 8 * 86_400; time += seconds)
        {
            if (forecaster.Add(TimeSpan.FromSeconds(time + phase), Cycle(time / 900)) && time > 7 * 86_400)
            {
                // The mean of a step lags its end by half a step; one reading at its end does not.
                worst = Math.Max(worst, Math.Abs(forecaster[0].Value - Cycle((time / 900) + Ahead - (seconds < 900 ? 0.5 : 0))));
            }
        }

        // Persistence is off by up to 0.52.
        Assert.InRange(worst, 1e-12, 0.05);
    }

    [Fact]
    public void A_restart_at_any_sample_changes_nothing() => Gen.Int[0, 1500].Check(restart =>
    {
        Forecaster Make() => new([Forecaster.Step, Forecaster.LongestHorizon], inputs: 1);
        var (steady, restarted) = (Make(), Make());
        for (var i = 0; i < restart + 100; i++)
        {
            if (i == restart)
            {
                var saved = StateArchive.Save(restarted).ToJsonString();
                StateArchive.Restore(restarted = Make(), JsonNode.Parse(saved).AsObject());
            }

            var value = i % 50 == 7 ? 0 : i % 70 == 9 ? 500 : Plant.Ammonium[i / 2];
            steady.Add(TimeSpan.FromMinutes(7 * i), value, [Plant.Load[i / 2]]);
            restarted.Add(TimeSpan.FromMinutes(7 * i), value, [Plant.Load[i / 2]]);
            Assert.Equal((steady[0], steady[1]), (restarted[0], restarted[1]));
        }
    }, cases: 10);

    [Fact]
    public void Whatever_it_is_fed_a_forecast_is_finite_and_inside_its_interval()
    {
        var reading = Gen.Frequency((20, Gen.Double[0, 10]), (1, Gen.OneOfConst(0, double.NaN, double.PositiveInfinity, -5, 1e11, 1e-300)));
        Gen.Select(Gen.Frequency((200, Gen.Int[0, 30]), (1, Gen.Int[-5000, 50_000])), reading, reading).Array[800].Check(samples =>
        {
            var (forecaster, minutes) = (new Forecaster(OneHour, inputs: 1), 0);
            foreach (var (pause, value, input) in samples)
            {
                forecaster.Add(TimeSpan.FromMinutes(minutes += pause), value, [input]);
                var made = forecaster[0];
                Assert.False(made.Value < 0 || made.Lower > made.Value || made.Upper < made.Value || double.IsInfinity(made.Upper), $"{made}");
            }

            for (var i = 0; i < 3 * Day; i++)
            {
                forecaster.Add(TimeSpan.FromMinutes(minutes += 15), Plant.Ammonium[i], [Plant.Load[i]]);
            }

            Assert.True(double.IsFinite(forecaster[0].Upper));
        }, cases: 20);
    }

    [Fact]
    public void A_sample_allocates_nothing()
    {
        var forecaster = new Forecaster(OneHour, inputs: 1);
        long Feed(int from, int to)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var i = from; i < to; i++)
            {
                forecaster.Add(Forecaster.Step * i, Plant.Ammonium[i], [Plant.Load[i]]);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Feed(0, 3 * Day);
        Assert.Equal(0, Feed(3 * Day, 6 * Day));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    [InlineData(375)]
    public void A_horizon_off_the_grid_is_refused(int minutes) => Assert.Throws<ArgumentOutOfRangeException>(() => new Forecaster([TimeSpan.FromMinutes(minutes)]));

    private static double Cycle(double step) => 5 + (2 * Math.Sin(2 * Math.PI * step / Day));

    /// <summary>A daily cycle plus a first-order disturbance, which shows in the load an hour sooner.</summary>
    private static (double[], double[]) MakePlant()
    {
        var random = new Random(7);
        var disturbance = new double[(30 * Day) + Ahead];
        for (var i = 1; i < disturbance.Length; i++)
        {
            disturbance[i] = (0.9 * disturbance[i - 1]) + (0.1 * Math.Sqrt(12) * (random.NextDouble() - 0.5));
        }

        return ([.. disturbance[..^Ahead].Select((d, i) => Cycle(i) + d)], [.. disturbance[Ahead..].Select(d => 3 + d)]);
    }

    private static Prediction[] Run(double[] ammonium, double[] load = null)
    {
        var forecaster = new Forecaster(OneHour, load is null ? 0 : 1);
        return [.. ammonium.Select((value, i) => forecaster.Add(Forecaster.Step * i, value, load is null ? [] : [load[i]]) ? forecaster[0] : Prediction.None)];
    }

    private static double Rmse(Prediction[] made, int from, int to) =>
        Math.Sqrt(Enumerable.Range(from, to - from - Ahead).Average(i => Math.Pow(made[i].Value - Plant.Ammonium[i + Ahead], 2)));
}
