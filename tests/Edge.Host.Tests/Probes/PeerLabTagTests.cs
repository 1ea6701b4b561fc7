using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Host.Running;
using Edge.Host.Tests.Running;
using Edge.Service.Configuration;

namespace Edge.Host.Tests.Probes;

/// <summary>Grab samples that are typed into two tags of another stack's server.</summary>
public sealed class PeerLabTagTests
{
    [Theory]
    [InlineData("DateTime")]
    [InlineData("UInt32")]
    public async Task Results_typed_into_asyncua_reach_both_loops_of_the_analyser_and_a_restart_repeats_none(string timeType)
    {
        using var folder = new ScratchFolder();
        PeerVariable[] tags =
        [
            new("Flow", Value: 800), new("NitrateIn", Value: 15), new("NitriteOut", Value: 0.8), new("Permit", "Boolean"), new("Applied", Value: 30),
            new("LabValue", "Float"), new("LabTime", timeType),
        ];
        await using var plc = await PeerServer.StartAsync(PeerKind.Asyncua, new PeerServerOptions(tags));
        var lab = $$"""s=NitriteOut", "Lab": { "Value": "{{PeerServer.Node("LabValue")}}", "Time": "{{PeerServer.Node("LabTime")}}" }""";
        var loop = MockPlc.Loop(mode: "Shadow", space: PeerServer.NamespaceUri).Replace("s=NitriteOut\"", lab);
        var json = $$"""
            { "Logging": { "LogLevel": { "Default": "None" } }, "Edge": { "Dashboard": { "Enabled": false },
              "Plcs": { "main": { "Endpoint": "{{plc.Endpoint}}", "Security": "None", "Timeout": "00:00:20" } }, "Loops": { "a": {{loop}}, "b": {{loop}} } } }
            """;
        await using var clock = new ServiceClock(hurries: false);
        Task<ServiceHost> Start() => clock.StartAsync(EdgeConfiguration.Parse(json, folder.File("plant.json"), connects: true));
        long bottle;

        await using (var host = await Start())
        {
            await Wait.Until(() => host.Service.Loops.All(one => one.Inspect((control, _) => Probe(control.Inputs).Quality == Quality.Good)));
            await Books(host, lines => lines.Count == 0);
            bottle = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
            await plc.SetAsync("LabValue", 0.5);
            await plc.SetAsync("LabTime", bottle);
            await Books(host, lines => lines is [{ Value: 0.5, Verdict: Verdict.Used, Reading: > 0.79 and < 0.81 } line] && line.Time.ToUnixTimeSeconds() == bottle);

            await plc.SetAsync("LabValue", 0.75);
            await Books(host, lines => lines is [{ Value: 0.75 }]);
        }

        await using (var host = await Start())
        {
            await Wait.Until(() => host.Service.Loops.All(one => one.Cycles > 5));
            await Books(host, lines => lines is [{ Value: 0.75 }]);
            await plc.SetAsync("LabTime", bottle + 1);
            await plc.SetAsync("LabValue", 0.25);
            await Books(host, lines => lines is [{ Value: 0.75 }, { Value: 0.25 }]);
        }
    }

    private static LoopInput Probe(IEnumerable<LoopInput> inputs) => inputs.Single(input => input.Role == Role.NitriteOut);

    private static Task Books(ServiceHost host, Func<IReadOnlyList<Sample>, bool> test) =>
        Wait.Until(() => host.Service.Loops.All(loop => loop.Inspect((control, _) => test(Probe(control.Inputs).Watch.Lines))));
}
