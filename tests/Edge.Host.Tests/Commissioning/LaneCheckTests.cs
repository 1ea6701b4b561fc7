using Edge.Host.Tests.Running;

namespace Edge.Host.Tests.Commissioning;

public sealed class LaneCheckTests
{
    // The meter reads 800.
    [Theory]
    [InlineData(2000, 4000, "m3/h", 0, "0 problems, 0 warnings")]
    [InlineData(2, 4, "m3/h", 1, "Problem: lane:Inputs:WaterFlow.*stay 0.45 minutes in the 6 m³")]
    [InlineData(2000, 4000, "MGD", 1, "Problem: lane:Inputs:WaterFlow.*stay 2.9 minutes")]
    [InlineData(2, 4000, "m3/h", 1, "Problem: .*the 2 m³ of Tuning:Tanks:0")]
    [InlineData(528_000, 960_000, "m3/h", 0, "Warning: lane:Inputs:WaterFlow.*stay 78 days")]
    public async Task Check_holds_the_volumes_against_the_flow_that_the_meter_reads(int first, int second, string unit, int exitCode, string said)
    {
        using var folder = new ScratchFolder();
        await using var plc = new MockPlc();
        var lane = $$"""
            "lane": {
              "Type": "Aeration", "Output": { "Min": 0.5, "Max": 3 },
              "Inputs": {
                "WaterFlow": { "Node": "nsu={{MockPlc.Namespace}};s=Flow", "Unit": "{{unit}}" },
                "AmmoniumOut": { "Node": "nsu={{MockPlc.Namespace}};s=NitriteOut" }, "Oxygen": { "Node": "nsu={{MockPlc.Namespace}};s=Permit" },
                "ReturnFlow": { "Node": "nsu={{MockPlc.Namespace}};s=Applied", "Unit": "MGD" }
              },
              "Tuning": { "Tanks": [ { "Volume": {{first}} }, { "Volume": {{second}}, "Zone": "Output" } ], "RecycleFlow": 0 }
            }
            """;

        var call = await Cli.Run("check", "--config", folder.Write("plant.json", plc.Configuration(lane)));

        Assert.Matches(said, call.Output);
        Assert.Contains("Note: lane: Inputs:AirFlow would bring the estimates VirtualAmmonium", call.Output);
        Assert.Equal(exitCode, call.ExitCode);
    }
}
