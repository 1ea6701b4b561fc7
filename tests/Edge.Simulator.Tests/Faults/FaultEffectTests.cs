using CsCheck;
using Edge.Simulator.Faults;
using Edge.Simulator.Tests.Plant;

namespace Edge.Simulator.Tests.Faults;

public class FaultEffectTests
{
    private const string Probe = "Aeration.AmmoniumIn";

    [Fact]
    public void A_stuck_probe_repeats_itself_with_a_good_status_until_the_last_of_two_faults_ends()
    {
        var bench = new Bench(12, $"stick:{Probe},at=1m,for=3m", $"stick:{Probe},at=2m,for=4m");

        Assert.Single(bench.Run(5, Probe).Distinct());
        Assert.True(bench.Plant[Probe].Good);
        Assert.Equal(5, bench.Run(5, Probe).Distinct().Count());
    }

    [Theory]
    [InlineData("drift", ",at=1m,for=3m,size=-60", new double[] { 0, -1, -2, 0 })]
    [InlineData("spike", ",at=90s", new double[] { 0, 50, 0, 0 })]
    public void A_drift_or_a_spike_adds_its_error_and_changes_nothing_else(string kind, string options, double[] errors) =>
        Assert.Equal(errors, new Bench(12, $"{kind}:{Probe}{options}").Run(4, Probe).Zip(new Bench().Run(4, Probe), (faulty, healthy) => Math.Round(faulty - healthy, 3)));

    [Theory]
    [InlineData("dead", "", 0, 0)]
    [InlineData("flat", ",size=9", 0, 9)]
    [InlineData("gain", "", 0.25, 0)]
    [InlineData("gain", ",size=2", 2, 0)]
    [InlineData("step", ",size=-10", 1, -10)]
    public void A_probe_that_lies_keeps_its_noise_and_its_good_status_and_is_right_again_afterwards(string kind, string size, double gain, double offset)
    {
        var (bench, sound) = (new Bench(12, $"{kind}:{Probe},for=61m{size}"), new Bench());
        var (lies, truths) = (bench.Run(60, Probe), sound.Run(60, Probe));

        Assert.Equal(gain * truths.Average() + offset, lies.Average(), 0.4);
        Assert.True(bench.Plant[Probe].Good && lies.Distinct().Count() > 10);
        Assert.Equal(sound.Run(2, Probe)[1], bench.Run(2, Probe)[1]);
    }

    [Fact]
    public void A_flat_probe_rests_where_it_was_and_one_that_tops_out_at_the_end_of_its_range()
    {
        var bench = new Bench(6, $"flat:{Probe}", "top:Aeration.AmmoniumOut");
        var before = bench.Plant.TrueValue(Probe);

        Assert.Equal(before, bench.Run(300, Probe)[^30..].Average(), 0.4);
        Assert.NotEqual(before, bench.Plant.TrueValue(Probe), 2.0);
        Assert.Equal(50, bench["Aeration.AmmoniumOut"]);
    }

    [Theory]
    [InlineData("no-flow", true)]
    [InlineData("drain", false)]
    public void Without_water_the_meters_read_zero_and_only_a_drain_ends_the_service(string kind, bool inService)
    {
        var bench = new Bench(12, $"{kind},for=2h");
        string[] units = ["Aeration", "Denitrifier", "Nitrifier"];
        bench.Run(60, Probe);

        Assert.All(units, unit => Assert.Equal((0, inService ? 1 : 0), (bench[$"{unit}.WaterFlow"], bench[$"{unit}.InService"])));
        Assert.Equal((inService, inService), (bench["Aeration.AirFlow"] > 1, bench["Nitrifier.AirFlow"] > 1));
        bench.Run(90, Probe);
        Assert.All(units, unit => Assert.True(bench[$"{unit}.WaterFlow"] > 100 && bench[$"{unit}.InService"] == 1));
    }

    [Theory]
    [InlineData("Aeration", "AmmoniumOut")]
    [InlineData("Nitrifier", "AmmoniumOut")]
    [InlineData("Denitrifier", "NitrateOut")]
    public void A_poison_lets_nitrogen_through(string unit, string outlet)
    {
        var (poisoned, sound) = (new Bench(12, $"poison:{unit},size=0.8"), new Bench());

        Assert.InRange(poisoned.Run(240, $"{unit}.{outlet}")[^1] - sound.Run(240, $"{unit}.{outlet}")[^1], 2, 50);
    }

    [Fact]
    public void When_an_oxygen_probe_goes_bad_its_loop_holds_the_air()
    {
        var bench = new Bench(12, "bad:Aeration.Tank5.Oxygen,for=1h");
        bench.Run(30, Probe);
        var air = bench.Plant.TrueValue("Aeration.Tank5.AirFlow");
        bench.Run(29, Probe);

        Assert.False(bench.Plant["Aeration.Tank5.Oxygen"].Good);
        Assert.Equal(air, bench.Plant.TrueValue("Aeration.Tank5.AirFlow"), 1e-3);
        bench.Run(1, Probe);
        Assert.True(bench.Plant["Aeration.Tank5.Oxygen"].Good);
    }

    [Fact]
    public void A_failed_pump_or_blower_delivers_nothing_of_what_is_applied()
    {
        var bench = new Bench(12, "pump");
        bench.Run(60, Probe);

        Assert.Equal(0, bench["Denitrifier.Dose"]);
        Assert.True(bench["Denitrifier.Applied"] > 20 && bench["Denitrifier.NitrateOut"] > 8);
        Assert.True(bench["Aeration.Tank5.Applied"] == 2 && bench["Aeration.AirFlow"] < 1 && bench["Aeration.Tank5.Oxygen"] < 0.2);
    }

    [Theory]
    [InlineData("refuse-writes", false, false, false)]
    [InlineData("refuse-writes:Denitrifier", false, false, true)]
    [InlineData("refuse-writes:Denitrifier.Remote", false, true, true)]
    public void Writes_are_refused_for_the_target_alone(string fault, bool setpoint, bool heartbeat, bool otherUnit)
    {
        var plant = new Bench(12, fault).Plant;

        Assert.Equal((setpoint, heartbeat, otherUnit), (plant.Write("Denitrifier.Remote", 1), plant.Write("Denitrifier.Heartbeat", 1), plant.Write("Aeration.Heartbeat", 1)));
        Assert.NotEqual(1, plant["Denitrifier.Remote"].Value);
    }

    [Fact]
    public void In_STOP_no_tag_moves_and_what_was_written_meanwhile_is_never_applied()
    {
        var bench = new Bench(12, "stop,at=2m,for=5m");
        bench.Run(2, Probe, bench.Control("Denitrifier.Remote", 70));
        var before = bench.Plant.Tags.Where(tag => !tag.Writable).ToDictionary(tag => tag, tag => tag.Value);
        bench.Run(4, Probe, bench.Control("Denitrifier.Remote", 140));

        Assert.All(before, pair => Assert.True(pair.Key.Good && pair.Key.Value == pair.Value));
        Assert.Equal([70, 69], bench.Run(2, "Denitrifier.Applied"));
        Assert.NotEqual(before[bench.Plant["Plc.Running"]], bench["Plc.Running"]);
    }

    [Fact]
    public void A_restart_clears_what_clients_wrote_and_the_cleared_heartbeat_is_no_beat()
    {
        var bench = new Bench(12, "restart,at=2m");
        bench.Run(6, Probe, bench.Control("Denitrifier.Remote", 70));
        Assert.True(bench.Plant.Restarting);

        Assert.Equal([70, 69], bench.Run(2, "Denitrifier.Applied"));
        Assert.Equal((0, 0, 69), (bench["Denitrifier.Heartbeat"], bench["Denitrifier.InRemote"], bench["Denitrifier.Remote"]));
    }

    [Fact]
    public void An_injected_fault_shows_at_the_next_tick_and_can_be_cleared()
    {
        var bench = new Bench();
        var id = bench.Plant.Faults.Inject(new Fault(FaultKind.CutLink));
        bench.Plant.Faults.Inject(new Fault(FaultKind.Spike, Probe));

        Assert.InRange(bench.Run(1, Probe)[0], 70, 100);
        Assert.InRange(bench.Run(1, Probe)[0], 20, 50);
        Assert.True(bench.Plant.LinkCut);
        Assert.Equal(id, Assert.Single(bench.Plant.Faults.Active).Id);

        Assert.True(bench.Plant.Faults.Clear(id));
        bench.Run(1, Probe);
        Assert.False(bench.Plant.LinkCut || bench.Plant.Faults.Clear(id));
        Assert.Empty(bench.Plant.Faults.Active);
    }

    [Fact]
    public void Each_example_begins_and_ends_by_itself()
    {
        var bench = new Bench(12, [.. FaultBoard.Examples.Select(example => example.Fault.ToString())]);
        Assert.Equal(FaultBoard.Examples.Select(example => example.Fault), bench.Plant.Faults.Active.Select(active => active.Fault));

        bench.Plant.Advance(TimeSpan.FromDays(2));
        Assert.Empty(bench.Plant.Faults.Active);
    }

    [Fact]
    public void Under_any_faults_every_tag_stays_finite_and_the_fallback_never_jumps() =>
        Gen.Select(Gen.OneOfConst([.. FaultKind.All]), Gen.Int[0, 999], Gen.Int[0, 200], Gen.Int[1, 120]).Array[1, 25].Check(
            faults =>
            {
                var bench = new Bench(hour: 10);
                bench.Run(1, Probe, bench.Control("Aeration.Tank5.Remote", 5));
                foreach (var (kind, pick, at, length) in faults)
                {
                    var targets = bench.Plant.Faults.Targets(kind);
                    bench.Plant.Faults.Inject(new Fault(kind, targets.Count == 0 ? null : targets[pick % targets.Count]) { At = at * Bench.Minute, For = length * Bench.Minute });
                }

                var applied = bench.Run(330, "Aeration.Tank5.Applied", () => Assert.True(bench.Plant.Tags.All(tag => double.IsFinite(tag.Value))));
                Assert.All(applied.Zip(applied[1..]), pair => Assert.Equal(pair.First, pair.Second, 0.0501));
            },
            cases: 20);
}
