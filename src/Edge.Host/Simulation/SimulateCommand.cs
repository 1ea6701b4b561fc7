using System.CommandLine;
using Edge.Host.Commands;
using Edge.Modbus;
using Edge.Opc;
using Edge.Service;
using Edge.Simulator.Serving;

namespace Edge.Host.Simulation;

internal sealed class SimulateCommand : EdgeCommand
{
    private readonly SimulateFlags _flags = new(new SimulatorOptions(), startsNow: true);
    private readonly ModbusFlags _modbus = new();

    public SimulateCommand()
        : base("simulate", "Serve a simulated plant and its PLC over OPC UA, and over Modbus if asked.", "edge simulate --fault pump:Denitrifier,at=5m,for=30m")
    {
        _flags.AddServerTo(this);
        _modbus.AddTo(this);
        _flags.AddPlantTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        // The command line waits for a clean stop only once the command has yielded. Until then a signal kills it.
        await Task.Yield();
        var options = _flags.Read(call, TimeProvider.System) with { Modbus = _modbus.Read(call) };
        await using var simulator = new SimulatorServer(options);
        try
        {
            simulator.Start();
            Announce(terminal.Text, options, simulator.Endpoint);
            if (simulator.Registers is { } served)
            {
                ModbusFlags.Announce(terminal.Text, served);
            }

            simulator.Ticked += new PlantDiary(terminal.Text).Note;
            await simulator.RunAsync(stop);
        }
        catch (OpcException error)
        {
            throw new FailureException($"{error.Message} Choose another with --port or --bind.");
        }
        catch (ModbusException error)
        {
            throw new FailureException($"{error.Message} Choose another with --modbus or --bind.");
        }

        terminal.Text.WriteLine($"Stopped at plant time {simulator.Time:u}.");
        terminal.Result(new
        {
            endpoint = simulator.Endpoint,
            start = options.Plant.Start,
            end = simulator.Time,
            modbusEndpoint = simulator.Registers?.Endpoint.ToString(),
            registers = simulator.Registers?.Map.Select(entry => new { tag = entry.Tag.Name, node = $"{entry.Register}" }),
        });
        return 0;
    }

    private static void Announce(TextWriter text, SimulatorOptions options, string endpoint)
    {
        var pace = options.Speed switch
        {
            0 => "in lockstep: it waits for a client to acknowledge each tick",
            1 => "in real time",
            var speed => $"at {speed} times real time",
        };
        text.WriteLine($"Listening on {endpoint}");
        text.WriteLine($"  Security: {options.Security?.ToString() ?? "any secure policy"}; {(options.TrustedOnly ? "trusted clients only" : "any client")}; {(options.Login is { } login ? $"user {login.UserName}" : "anonymous")}.");
        text.WriteLine($"  Tags:     nsu={SimulatorServer.NamespaceUri};s=Aeration.AmmoniumOut and so on.");
        text.WriteLine($"  Plant:    from {options.Plant.Start:u}, {pace}. Ctrl-C stops it.");
    }
}
