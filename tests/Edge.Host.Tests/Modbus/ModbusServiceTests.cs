using System.Text.RegularExpressions;
using Edge.Historian.Journal;
using Edge.Host.Demo;
using Edge.Host.Running;
using Edge.Host.Tests.Running;
using Edge.Modbus;
using Edge.Modbus.Tests.Rigs;
using Edge.Modbus.Wire;
using Edge.Opc.Security;
using Edge.Service.Configuration;
using Edge.Simulator.Faults;
using Edge.Simulator.Plant;
using Edge.Simulator.Serving;
using Microsoft.Extensions.Logging;

namespace Edge.Host.Tests.Modbus;

public sealed class ModbusServiceTests : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly MockDevice _device = ModbusPlant.Device();
    private readonly ServiceClock _clock = new(hurries: true);

    private IEnumerable<Request> Writes => _device.Requests.Where(request => request.IsWrite);

    public async ValueTask DisposeAsync()
    {
        await _clock.DisposeAsync();
        _device.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task The_setpoint_goes_whole_and_the_heartbeat_beside_it_follows_in_a_request_of_its_own_or_not_at_all()
    {
        _device[ModbusPlant.Heartbeat] = 65_534;
        await using var host = await StartAsync(ModbusPlant.Loop());
        await Wait.Until(() => Writes.Count(write => write.Start == 2) >= 3);

        var first = Writes.Where(write => write.Start != 3).ToList();
        Assert.All(first, write => Assert.Equal(write.Start == 0 ? 2 : 1, write.Count));
        Assert.All(first.Index().Where(write => write.Item.Start == 2), beat => Assert.Equal(0, first[beat.Index - 1].Start));
        Assert.Contains(first, write => write is { Start: 2, Words: [0] });

        _device.Intercept = request => request is { IsWrite: true, Start: 0 } ? Reply.Refused(Refusal.Busy) : null;
        await Wait.Until(() => _device["holding:3:uint16"] == 1);
        _device.Requests.Clear();
        await Wait.Until(() => Writes.Count(write => write.Start == 0) >= 3);
        Assert.DoesNotContain(Writes, write => write.Start == 2);
        Assert.Equal(1, _device.Connections);
    }

    [Fact]
    public async Task A_coil_switches_the_air_and_another_says_what_is_applied()
    {
        (_device["coil:0"], _device["coil:1"], _device["input:4:float32"]) = (0, 0, 9);
        _device.Intercept = request =>
        {
            _device["coil:1"] = _device["coil:0"];
            return null;
        };
        await using var host = await StartAsync("""
            {
              "Type": "Intermittent", "Mode": "Active", "SamplePeriod": "00:00:00.1", "Target": 2,
              "Inputs": { "AmmoniumOut": { "Node": "input:4:float32" } },
              "Output": { "Node": "coil:0" },
              "Handshake": { "Permit": "discrete:0", "Applied": "coil:1", "Heartbeat": "holding:2:uint16" },
              "Tuning": { "MinOn": "00:00:01", "MinOff": "00:00:01" }
            }
            """);

        await Wait.Until(() => _device["coil:1"] == 1);
        _device["input:4:float32"] = 0.1;
        await Wait.Until(() => _device["coil:1"] == 0);
    }

    [Fact]
    public async Task The_demo_records_the_same_numbers_over_Modbus_as_over_OPC_UA_through_a_restart_and_a_cut_link()
    {
        var map = RegisterMap.Of(new SimulatedPlant(new()).Tags).ToDictionary(entry => entry.Tag.Name, entry => $"{entry.Register}");
        var modbus = Regex.Replace(EdgeConfiguration.BuiltIn, "nsu=urn:edge:simulator;s=([^\"]+)", node => map[node.Groups[1].Value])
            .Replace("opc.tcp://", "modbus://")
            .Replace("\"Security\": \"Basic256Sha256\"", $"\"Security\": \"None\", \"ByteOrder\": \"{ByteOrder.DCBA}\"");

        var runs = await Task.WhenAll(PlayAsync("opc", EdgeConfiguration.BuiltIn), PlayAsync("modbus", modbus));

        Assert.Contains(runs[1], line => line.Contains("Controlling"));
        Assert.Contains(runs[1], line => line.Contains("FallenBack"));
        Assert.Equal(runs[0], runs[1]);
    }

    private async Task<List<string>> PlayAsync(string name, string json)
    {
        var configuration = EdgeConfiguration.Parse(json, connects: true);
        (configuration.Options.DataDirectory, configuration.Options.Dashboard.Enabled) = (_folder.File(name), false);
        string[] faults = ["restart,at=10m,for=2m", "cut-link,at=30m,for=5m", "refuse-writes:Denitrifier.Remote,at=45m,for=5m"];
        var plant = new PlantOptions { Faults = [.. faults.Select(Fault.Parse)] };
        var options = new SimulatorOptions { Plant = plant, Speed = 0, Duration = TimeSpan.FromHours(1), Security = SecurityPolicy.None };
        await using (var demo = await DemoRun.StartAsync(configuration, options, builder => builder.Logging.ClearProviders()))
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
            await demo.RunAsync(patience.Token);
        }

        var records = configuration.Loops.SelectMany(loop => new JournalReader(_folder.File(name)).Records(loop.Name));
        return [.. records.Select(record => $"{record.Time} {record.Texts[0]} {string.Join(' ', record.Numbers)}")];
    }

    private Task<ServiceHost> StartAsync(string loop) =>
        _clock.StartAsync(
            EdgeConfiguration.Parse(ModbusPlant.Configuration(_device, loop: loop), _folder.File("plant.json"), connects: true));
}
