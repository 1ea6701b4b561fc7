using Edge.Control.Biomass;
using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Estimators.MultiObserver;
using Edge.Estimators.State;
using Edge.Simulator.Plant;

namespace Edge.Control.Tests.Biomass;

public sealed class BiomassLawTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly Role[] Roles = [Role.WaterFlow, Role.AirFlow, Role.Oxygen, Role.SubstrateIn, Role.Substrate];

    // Fourteen days of the simulated tank. Nothing that the loop does acts on it, so all tests share them.
    private static readonly Lazy<(double[] Readings, double Biomass)[]> Tank = new(() =>
    {
        var plant = new SimulatedPlant(new PlantOptions());
        return [.. Enumerable.Range(0, 14 * 1440).Select(_ =>
        {
            plant.Advance(Minute);
            return (Array.ConvertAll(Roles, role => plant[$"CarbonTank.{role}"].Value), plant.TrueValue("CarbonTank.Biomass"));
        })];
    });

    [Theory]
    [InlineData(ObserverDesign.OxygenOnly, 0.001, 0.3, -0.002, 0.002)]
    [InlineData(ObserverDesign.OxygenOnly, 0.0008, 0.3, -0.17, -0.15)]
    [InlineData(ObserverDesign.OxygenOnly, 0.0012, 0.3, 0.15, 0.17)]
    [InlineData(ObserverDesign.OxygenOnly, 0.001, 0.2, 0.1, 0.13)]
    [InlineData(ObserverDesign.Published, 0.001, 0.3, -0.05, 0.05)]
    public void The_error_against_full_ASM1_is_bounded(ObserverDesign design, double transfer, double decay, double least, double most)
    {
        var loop = Loop(new() { Design = design, Volume = 2000, OxygenTransfer = transfer, DecayRate = decay });
        List<double> errors = [], fromFeed = [];
        foreach (var (readings, biomass) in Tank.Value)
        {
            Run(loop, readings);
            errors.Add(Estimate(loop, "Biomass") / biomass - 1);
            fromFeed.Add(Estimate(loop, "BiomassFromFeed") / biomass - 1);
            Assert.True(transfer != 0.001 || !loop.Alarms.Active.Any(), loop.Reason);
        }

        var week = errors[(7 * 1440)..];
        TestContext.Current.TestOutputHelper.WriteLine($"{design} K {transfer}, bH {decay}: mean {week.Average():P2}, from {week.Min():P2} to {week.Max():P2}; from the feed {fromFeed[(7 * 1440)..].Average():P1}");
        Assert.InRange(week.Min(), least, most);
        Assert.InRange(week.Max(), least, most);
    }

    [Fact]
    public void A_wrong_oxygen_transfer_raises_the_cross_check()
    {
        var loop = Loop(new() { Volume = 2000, OxygenTransfer = 0.0016 });
        Play(loop, 0, 7 * 1440);
        Assert.Equal("biomass-disagrees", Assert.Single(loop.Alarms.Active).Code);
    }

    [Fact]
    public void Leaving_the_box_is_flagged_at_once_and_alarmed_when_it_lasts()
    {
        var loop = Loop(new() { MaxAirFlow = 1000 });
        Play(loop, 0, 1);
        Assert.Equal(1, Estimate(loop, "OutsideDesign"));
        Assert.Empty(loop.Alarms.Active);
        Play(loop, 1, 40);
        Assert.Equal("outside-design", Assert.Single(loop.Alarms.Active).Code);
    }

    [Fact]
    public void The_model_bridges_a_cleaning_of_the_probe()
    {
        var (cleaned, steady) = (Loop(new()), Loop(new()));
        for (var minute = 0; minute < 600; minute++)
        {
            var (readings, hold) = (Tank.Value[minute].Readings, minute is >= 300 and < 330);
            cleaned.Readings.Hold = Reading.Of(hold);
            Run(cleaned, hold ? [readings[0], readings[1], 9, readings[3], 0] : readings);
            Run(steady, readings);
            Assert.Equal(1, Estimate(cleaned, "Biomass") / Estimate(steady, "Biomass"), 0.01);
        }
    }

    [Fact]
    public void A_restored_loop_goes_on_bit_for_bit_and_a_long_stop_makes_it_unsettled()
    {
        var (first, second) = (Loop(new()), Loop(new()));
        Play(first, 0, 5000);
        StateArchive.Restore(second, StateArchive.Save(first));
        Play(first, 5000, 5100);
        Play(second, 5000, 5100);
        Assert.Equal(first.Result.Estimates, second.Result.Estimates);
        Assert.InRange(Estimate(second, "StartShare"), 0, 5);

        second.Readings[Role.Oxygen] = new Reading(3);
        second.Readings[Role.WaterFlow] = new Reading(first.Readings[Role.WaterFlow].Value + 1);
        second.Run(TimeSpan.FromDays(30));
        Assert.Equal(Estimate(first, "Biomass"), Estimate(second, "Biomass"));
        Assert.InRange(Estimate(second, "StartShare"), 99, 100);
    }

    [Fact]
    public void Impossible_settings_are_refused_by_key()
    {
        Assert.Equal("Tuning:MaxWaterFlow", Assert.Throws<LawDesignException>(() => Loop(new() { MinWaterFlow = 900, MaxWaterFlow = 800 })).Problem.Key);
        Assert.Equal("Tuning:Design", Assert.Throws<LawDesignException>(() => Loop(new() { Design = ObserverDesign.Published }, Roles[..4])).Problem.Key);
        Assert.Equal("Tuning", Assert.Throws<LawDesignException>(() => Loop(new() { Volume = 0.01, MaxWaterFlow = 1e4 })).Problem.Key);
        Assert.Contains("Volume", Assert.Single(Loop(new()).Warnings()), StringComparison.Ordinal);
    }

    private static ControlLoop Loop(BiomassTuning tuning, Role[] roles = null) => new("tank", new LoopOptions
    {
        Type = "Biomass",
        Tuning = tuning,
        Inputs = (roles ?? Roles).ToDictionary(role => role, role => new InputOptions { Unit = role is Role.WaterFlow or Role.AirFlow ? "m3/h" : null }),
    });

    private static double Estimate(ControlLoop loop, string name) => loop.Result.Estimates[loop.Estimates.Index().First(entry => entry.Item.Name == name).Index];

    private static void Play(ControlLoop loop, int from, int to) => Array.ForEach(Tank.Value[from..to], minute => Run(loop, minute.Readings));

    private static void Run(ControlLoop loop, double[] readings)
    {
        for (var i = 0; i < Roles.Length; i++)
        {
            loop.Readings[Roles[i]] = new Reading(readings[i]);
        }

        loop.Run(Minute);
    }
}
