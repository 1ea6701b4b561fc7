using Edge.Control.Biomass;
using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Estimators.State;
using Edge.Simulator.Plant;

namespace Edge.Control.Tests.Biomass;

public sealed class NitrifyingTankTests(ITestOutputHelper log)
{
    private const int SettlingDays = 10;
    private const ulong FirstSeed = 7001;

    private static readonly Lazy<OrdinaryTank> One = new(() => new OrdinaryTank(seed: 1));

    [Fact]
    public void With_ammonium_probes_the_nitrifiers_no_longer_count_as_heterotrophs()
    {
        var (biomass, uptake, alarms) = DailyErrors(One.Value, One.Value.Tuning(), OrdinaryTank.Roles);
        Assert.All(biomass, error => Assert.InRange(error, -0.15, 0.15));
        Assert.All(uptake, error => Assert.InRange(error, -0.1, 0.1));
        Assert.Empty(alarms);

        (biomass, _, alarms) = DailyErrors(One.Value, One.Value.Tuning(), OrdinaryTank.Roles[..3]);
        Assert.All(biomass, error => Assert.InRange(error, 0.3, 1.5));
        Assert.Contains("biomass-disagrees", alarms);
    }

    [Fact(Explicit = true)]
    public void On_ten_unseen_tanks_every_day_is_within_15_and_10_per_cent()
    {
        OrdinaryTank[] tanks = [.. Enumerable.Range(0, 10).Select(i => new OrdinaryTank(FirstSeed + (ulong)i))];
        (string Name, Action<BiomassTuning> Edit, int Probes)[] cases =
        [
            ("right", _ => { }, 5),
            ("no ammonium probes", _ => { }, 3),
            ("OxygenTransfer -20 %", tuning => tuning.OxygenTransfer *= 0.8, 5),
            ("OxygenTransfer +20 %", tuning => tuning.OxygenTransfer *= 1.2, 5),
            ("Yield 0.6", tuning => tuning.Yield = 0.6, 5),
            ("DecayRate 0.2", tuning => tuning.DecayRate = 0.2, 5),
            ("SubstrateIn +30 %", tuning => tuning.SubstrateIn *= 1.3, 5),
        ];
        foreach (var (name, edit, probes) in cases)
        {
            var runs = Array.ConvertAll(tanks, tank =>
            {
                var tuning = tank.Tuning();
                edit(tuning);
                return DailyErrors(tank, tuning, OrdinaryTank.Roles[..probes]);
            });
            double[] biomass = [.. runs.SelectMany(run => run.Biomass)], uptake = [.. runs.SelectMany(run => run.Uptake)];
            log.WriteLine($"{name}: Biomass {biomass.Average():P1} ({biomass.Min():P1} to {biomass.Max():P1}); "
                + $"OxygenUptake {uptake.Average():P1} ({uptake.Min():P1} to {uptake.Max():P1}); alarms on {runs.Count(run => run.Alarms.Count > 0)}");
            Assert.True(name != "right" || (biomass.Max(Math.Abs) <= 0.15 && uptake.Max(Math.Abs) <= 0.1));
        }
    }

    [Fact]
    public void The_demos_tank_nitrifies_and_its_biomass_is_found()
    {
        var plant = new SimulatedPlant(new PlantOptions());
        var tuning = new BiomassTuning { Volume = 10_000, OxygenTransfer = 0.0005, OxygenSaturation = 8, ReturnRatio = 1, WasteRatio = 0.023, SubstrateIn = 270, Yield = 0.67 };
        var loop = Loop(tuning, OrdinaryTank.Roles);
        for (var i = 0; i < 3 * OrdinaryTank.SamplesADay; i++)
        {
            plant.Advance(OrdinaryTank.Period);
            Run(loop, Array.ConvertAll(OrdinaryTank.Roles, role => plant[$"SludgeTank.{role}"].Value));
            Assert.Empty(loop.Alarms.Active);
            Assert.InRange(plant.TrueValue("SludgeTank.AmmoniumOut"), 0, 5);
        }

        log.WriteLine($"{string.Join(", ", loop.Result.Estimates)}; true biomass {plant.TrueValue("SludgeTank.Biomass")}");
        Assert.Equal(1, Estimate(loop, "Biomass") / plant.TrueValue("SludgeTank.Biomass"), 0.15);
        Assert.InRange(Estimate(loop, "NitrifierUptake") / Estimate(loop, "OxygenUptake"), 0.3, 0.6);
    }

    [Fact]
    public void A_cleaning_hides_the_uptake_and_hardly_moves_the_biomass_and_a_restart_changes_nothing()
    {
        var (tuning, samples) = (One.Value.Tuning(), One.Value.Samples);
        var (cleaned, steady) = (Loop(tuning, OrdinaryTank.Roles), Loop(tuning, OrdinaryTank.Roles));
        var restored = Loop(tuning, OrdinaryTank.Roles);
        for (var i = 0; i < 300; i++)
        {
            var hold = i is >= 200 and < 206;
            cleaned.Readings.Hold = Reading.Of(hold);
            Run(cleaned, hold ? [.. samples[i].Readings[..2], 9, samples[i].Readings[3], 0] : samples[i].Readings);
            Run(steady, samples[i].Readings);
            Assert.Equal(hold || i == 0, double.IsNaN(Estimate(cleaned, "OxygenUptake")));
            Assert.Equal(1, Estimate(cleaned, "Biomass") / Estimate(steady, "Biomass"), 0.01);
        }

        StateArchive.Restore(restored, StateArchive.Save(steady));
        Run(steady, samples[300].Readings);
        Run(restored, samples[300].Readings);
        Assert.Equal(steady.Result.Estimates, restored.Result.Estimates);
    }

    [Fact]
    public void What_is_missing_is_named()
    {
        var problem = Assert.Throws<LawDesignException>(() => Loop(new(), OrdinaryTank.Roles)).Problem;
        Assert.Equal("Inputs:SubstrateIn", problem.Key);
        Assert.Contains("Tuning:SubstrateIn", problem.Problem, StringComparison.Ordinal);

        var oneProbe = Loop(new() { Volume = 2000, OxygenTransfer = 0.001, SubstrateIn = 200 }, OrdinaryTank.Roles[..4]);
        Assert.Contains("no AmmoniumOut", Assert.Single(oneProbe.Warnings()), StringComparison.Ordinal);
        Assert.DoesNotContain(oneProbe.Estimates, estimate => estimate.Name == "NitrifierUptake");
    }

    private static (double[] Biomass, double[] Uptake, HashSet<string> Alarms) DailyErrors(OrdinaryTank tank, BiomassTuning tuning, Role[] roles)
    {
        var loop = Loop(tuning, roles);
        List<(double Biomass, double Uptake)> estimates = [];
        HashSet<string> alarms = [];
        foreach (var sample in tank.Samples)
        {
            Run(loop, sample.Readings);
            estimates.Add((Estimate(loop, "Biomass"), Estimate(loop, "OxygenUptake")));
            alarms.UnionWith(loop.Alarms.Active.Select(alarm => alarm.Code));
        }

        var days = estimates.Zip(tank.Samples).Chunk(OrdinaryTank.SamplesADay).Skip(SettlingDays).ToArray();
        return (
            Array.ConvertAll(days, day => (day.Sum(one => one.First.Biomass) / day.Sum(one => one.Second.Biomass)) - 1),
            Array.ConvertAll(days, day => (day.Sum(one => one.First.Uptake) / day.Sum(one => one.Second.Uptake)) - 1),
            alarms);
    }

    private static ControlLoop Loop(BiomassTuning tuning, Role[] roles) => new("tank", new LoopOptions
    {
        Type = "Biomass",
        SamplePeriod = OrdinaryTank.Period,
        Tuning = tuning,
        Inputs = roles.ToDictionary(role => role, role => new InputOptions { Unit = role is Role.WaterFlow or Role.AirFlow ? "m3/h" : null }),
    });

    private static double Estimate(ControlLoop loop, string name) => loop.Result.Estimates[loop.Estimates.ToList().FindIndex(estimate => estimate.Name == name)];

    private static void Run(ControlLoop loop, double[] readings)
    {
        foreach (var input in loop.Inputs)
        {
            loop.Readings[input.Role] = new Reading(readings[Array.IndexOf(OrdinaryTank.Roles, input.Role)]);
        }

        loop.Run(OrdinaryTank.Period);
    }
}
