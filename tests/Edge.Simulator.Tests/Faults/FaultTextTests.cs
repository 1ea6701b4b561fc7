using CsCheck;
using Edge.Simulator.Faults;
using Edge.Simulator.Tests.Plant;

namespace Edge.Simulator.Tests.Faults;

public class FaultTextTests
{
    [Theory]
    [InlineData("0", 0)]
    [InlineData("90s", 90)]
    [InlineData("10 min", 600)]
    [InlineData("1.5h", 5400)]
    [InlineData("2d6h", 194_400)]
    [InlineData("00:01:26.4", 86.4)]
    public void A_length_of_time_is_read_as_people_type_it(string text, double seconds) => Assert.Equal(seconds, Durations.Parse(text).TotalSeconds);

    [Fact]
    public void A_fault_survives_being_written_and_read() =>
        Gen.Select(Gen.OneOfConst([.. FaultKind.All]), Gen.Const("Unit.Tag").Null(), Gen.Int[0, 999_999], Gen.Int[1, 9999].Nullable(), Gen.Double[-50, 50].Nullable())
            .Select((kind, target, at, length, size) => new Fault(kind, target) { At = TimeSpan.FromSeconds(at), For = length * Bench.Minute, Size = size })
            .Check(fault => Assert.Equal(fault, Fault.Parse(fault.ToString())));

    [Theory]
    [InlineData("melt", "'melt' is no kind of fault. Use one of: stick,")]
    [InlineData("stop,at=5", "'5' is no length of time")]
    [InlineData("stop,at=-5m", "'-5m' is no length of time")]
    [InlineData("stop,for=", "'' is no length of time")]
    [InlineData("stop,for=99999999999999d", "up to ten years")]
    [InlineData("stop,when=5m", "'when=5m' in the fault")]
    [InlineData("stop,for=0", "must last for some time")]
    [InlineData("stop:Aeration", "takes no target")]
    [InlineData("stop,size=2", "takes no size")]
    [InlineData("poison,size=50", "needs a size between 0 and 1")]
    [InlineData("dead:Aeration.AmmoniumOut,size=1", "takes no size. These have one: drift, spike, flat, gain, step, poison")]
    [InlineData("stick", "needs a probe")]
    [InlineData("stick:Aeration.Permit", "unknown target. Use one of: Aeration.WaterFlow,")]
    [InlineData("pump:CarbonTank", "unknown target. Use one of: Aeration, Denitrifier")]
    [InlineData("spike:Aeration.WaterFlow,size=NaN", "needs a size between")]
    public void A_wrong_fault_is_refused_with_what_would_be_right(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => new Bench(12, text)).Message);

    [Fact]
    public void A_version_1_scenario_still_opens() => Assert.Equal(
        ["drift:Aeration.AmmoniumOut,at=1h,for=6h,size=-0.5", "pump:Denitrifier,at=270m,for=45m", "cut-link,at=1d"],
        Scenario.Load(Repository.Reference("formats/scenario-1.json")).Select(fault => fault.ToString()));

    [Theory]
    [InlineData("""{ "version": 2, "storms": [] }""", "version 2 scenario, and this Edge reads up to version 1")]
    [InlineData("""{ "faults": [] }""", "needs a version")]
    [InlineData("[]", "needs a version")]
    [InlineData("""{ "version": 1 }""", "needs a list of faults")]
    [InlineData("{ \"version\": 1,\n \"faults\": [ }", "line 2: this is not valid JSON")]
    [InlineData("""{ "version": 1, "faults": [{ "kind": "stop" }, { "kind": "stop", "until": "2h" }] }""", "fault 2: 'until' is no key here")]
    [InlineData("""{ "version": 1, "faults": [{ "kind": "stop", "at": 30 }] }""", "fault 1: '30' is no length of time")]
    [InlineData("""{ "version": 1, "faults": [{ "kind": "drift", "size": "1" }] }""", "size must be a number")]
    [InlineData("""{ "version": 1, "faults": [7] }""", "fault 1: it needs a kind")]
    public void A_wrong_scenario_is_refused_with_its_name_and_the_cause(string json, string message)
    {
        using var folder = new ScratchFolder();
        var error = Assert.Throws<InvalidDataException>(() => Scenario.Load(folder.Write("night.json", json)));

        Assert.Contains("night.json", error.Message);
        Assert.Contains(message, error.Message);
    }
}
