using Edge.Service.Commissioning;
using Edge.Service.Configuration;

namespace Edge.Service.Tests.Configuration;

public class SharedMetersTests
{
    private const string Units = """ "Units": ["1", "2", "3", "4", "5", "6"], """;

    [Fact]
    public void Units_that_read_one_flow_are_named_in_one_warning() => Assert.StartsWith(
        "f1, f2, f3 and 3 more all read Inputs:WaterFlow from ns=2;s=Total", Assert.Single(Warnings(Filter("f{unit}", "Total", "Dose{unit}", Units))));

    [Fact]
    public void Units_may_share_a_probe() => Assert.Empty(Warnings(Filter("f{unit}", "Flow{unit}", "Dose{unit}", Units)));

    [Theory]
    [InlineData("DoseB", 1)]
    [InlineData("DoseA", 0)]
    public void Loops_that_are_written_out_are_parallel_if_their_setpoints_differ(string second, int warnings) =>
        Assert.Equal(warnings, Warnings($"{Filter("a", "Total", "DoseA")}, {Filter("b", "Total", second)}").Count);

    [Fact]
    public void Lanes_that_read_one_power_or_air_meter_are_warned_of()
    {
        var warnings = Warnings($$"""
            "lane{unit}": { "Type": "Aeration", {{Units}} "Target": 2, "Output": { "Min": 0.5, "Max": 3, "MaxChangePerMinute": 0.1 }, "Inputs": {
              "AmmoniumOut": { "Node": "ns=2;s=NH4.{unit}" }, "Power": { "Node": "ns=2;s=Blowers" }, "AirFlow": { "Node": "ns=2;s=Main", "Unit": "Nm3/h" } },
              "Zones": { "first": { "Node": "ns=2;s=DO.{unit}", "AirFlow": { "Node": "ns=2;s=Header", "Unit": "Nm3/h" } } } }
            """);

        string[] keys = ["Inputs:AirFlow", "Inputs:Power", "Zones:first:AirFlow"];
        Assert.Equal(keys.Length, warnings.Count);
        Assert.All(keys, key => Assert.Contains(warnings, warning => warning.Contains(key)));
    }

    private static string Filter(string name, string flow, string dose, string units = "") => $$"""
        "{{name}}": { "Type": "Methanol", {{units}} "Target": 0.8,
          "Inputs": { "WaterFlow": { "Node": "ns=2;s={{flow}}", "Unit": "m3/h" }, "NitrateIn": { "Node": "ns=2;s=In" }, "NitriteOut": { "Node": "ns=2;s=Out" } },
          "Output": { "Node": "ns=2;s={{dose}}", "Unit": "kg/h", "Max": 120, "MaxChangePerMinute": 6 } }
        """;

    private static List<string> Warnings(string loops) =>
        [.. SharedMeters.Warnings(EdgeConfiguration.Parse($$"""{ "Edge": { "Loops": { {{loops}} } } }""").Loops)];
}
