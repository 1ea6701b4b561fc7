using System.Text;
using Edge.Control.Loops;
using Edge.Control.Nitrifier;
using Edge.Control.Signals;
using Edge.Service.Configuration;
using Edge.Simulator.Plant;

namespace Edge.Host.Tests.Identification.Lpv;

/// <summary>From a step test on the simulated filter, through edge identify, to the closed loop.</summary>
public sealed class SimulatedFilterTests
{
    private const double Target = 4;

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly Role[] Roles = [Role.AirFlow, Role.WaterFlow, Role.AmmoniumIn, Role.AmmoniumOut];

    [Fact]
    public async Task A_fresh_step_test_gives_a_model_fit_for_control()
    {
        using var folder = new ScratchFolder();
        var record = Environment.GetEnvironmentVariable("EDGE_STEP_TEST_OUT") ?? folder.File("steps.csv");
        File.WriteAllText(record, StepTest());
        var call = await Cli.Run("identify", "lpv", record, "--json");
        TestContext.Current.TestOutputHelper.WriteLine(call.Error);
        Assert.Equal("fit for control", call.Json.GetProperty("verdict").GetString());
    }

    [Fact]
    public async Task The_demos_model_is_the_one_that_the_shipped_step_test_gives()
    {
        using var folder = new ScratchFolder();
        await Cli.Result("identify", "lpv", Repository.File("examples/nitrifier-step-test.csv"), "--out", folder.File("model.json"));
        static double[] Numbers(NitrifierModel m) => [.. m.A, .. m.B0, .. m.B1, .. new[] { m.AirFlow, m.WaterFlow, m.AmmoniumIn }.SelectMany(range => new[] { range.Min, range.Max })];
        var identified = Numbers(NitrifierModelFile.Parse(File.ReadAllText(folder.File("model.json"))).Model);
        Assert.All(Numbers(((NitrifierTuning)DemoLoop().Tuning).Model), (value, i) => Assert.Equal(1, value / identified[i], 0.001));
    }

    [Fact]
    public void The_loop_at_least_halves_the_error_of_constant_air_and_raises_no_alarm() => Compare(seed: 1, analyser: true);

    [Theory(Explicit = true)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    [InlineData(4, true)]
    [InlineData(1, false)]
    public void So_it_does_in_other_weather_and_without_an_analyser(ulong seed, bool analyser) => Compare(seed, analyser);

    private static LoopOptions DemoLoop() => EdgeConfiguration.Parse(EdgeConfiguration.BuiltIn).Loop("nitrifier").Options;

    private static void Compare(ulong seed, bool analyser)
    {
        var options = DemoLoop();
        var loop = new ControlLoop("filter", options with { Inputs = options.Inputs.Where(input => analyser || input.Key != Role.AmmoniumOut).ToDictionary() });
        var controlled = Fortnight(seed, plant => Control(loop, plant));

        // The rival has the same mean air, which only hindsight could know.
        var constant = Fortnight(seed, _ => controlled.MeanAir);
        TestContext.Current.TestOutputHelper.WriteLine($"Loop: {controlled}. Constant air: {constant}. Aim: half its error.");
        Assert.InRange(controlled.RmsError, 0, constant.RmsError / 2);
    }

    private static double Control(ControlLoop loop, SimulatedPlant plant)
    {
        Reading Read(object tag) => new(plant[$"Nitrifier.{tag}"].Value);
        foreach (var input in loop.Inputs)
        {
            loop.Readings[input.Role] = Read(input.Role);
        }

        (loop.Readings.Permit, loop.Readings.Hold, loop.Readings.Wash, loop.Readings.Applied[0]) = (Read("Permit"), Read("Hold"), Read("Wash"), Read("Applied"));
        loop.Run(Minute);
        Assert.True(loop.WritesSetpoint, loop.Reason);
        Assert.Empty(loop.Alarms.Active);
        return loop.Outputs[0].Setpoint;
    }

    /// <summary>Scores the true outlet ammonium whenever water flows.</summary>
    private static Score Fortnight(ulong seed, Func<SimulatedPlant, double> air)
    {
        var plant = new SimulatedPlant(new PlantOptions { Seed = seed });
        List<(double Air, double Ammonium)> minutes = [];
        for (var minute = 0; minute < 14 * 1440; minute++)
        {
            Drive(plant, air(plant), minute);
            if (plant["Nitrifier.Wash"].Value == 0)
            {
                minutes.Add((plant["Nitrifier.Applied"].Value, plant.TrueValue("Nitrifier.AmmoniumOut")));
            }
        }

        return new Score(Math.Sqrt(minutes.Average(m => Math.Pow(m.Ammonium - Target, 2))), minutes.Max(m => m.Ammonium), minutes.Average(m => m.Air));
    }

    /// <summary>Three weeks in which the air takes a random level every two hours, logged as means over 15 minutes.</summary>
    private static string StepTest()
    {
        var (plant, random, air) = (new SimulatedPlant(new PlantOptions { Seed = 101 }), new Random(101), 0.0);
        string[] tags = [.. Roles.Select(role => $"{role}"), "Hold", "Wash"];
        var text = new StringBuilder("time,AirFlow [Nm3/h],WaterFlow [m3/h],AmmoniumIn [mg/L],AmmoniumOut [mg/L],Hold,Wash\n");
        for (var row = 0; row < 21 * 96; row++)
        {
            air = row % 8 == 0 ? 1500 + 2700 * random.NextDouble() : air;
            var means = new double[tags.Length];
            for (var minute = 0; minute < 15; minute++)
            {
                Drive(plant, air, minute);
                means = [.. means.Zip(tags, (mean, tag) => mean + plant[$"Nitrifier.{tag}"].Value / 15)];
            }

            text.Append(FormattableString.Invariant(
                $"{plant.Time.UtcDateTime:s}Z,{means[0]:0},{means[1]:0},{means[2]:0.00},{means[3]:0.00},{Math.Sign(means[4])},{Math.Sign(means[5])}\n"));
        }

        return text.ToString();
    }

    private static void Drive(SimulatedPlant plant, double air, int beat)
    {
        plant.Write("Nitrifier.Remote", air);
        plant.Write("Nitrifier.Heartbeat", beat + 1);
        plant.Advance(Minute);
    }

    private sealed record Score(double RmsError, double Peak, double MeanAir);
}
