using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Edge.Control.Supervision;
using Edge.Host.Tests.Running;
using Edge.Modbus;
using Edge.Opc.Security;
using Edge.Service.Configuration;
using Edge.Simulator.Serving;

namespace Edge.Host.Tests.Modbus;

/// <summary>Both sides of our Modbus against programs that we did not write.</summary>
public class PeerTests
{
    // What the loop's rate allows in a cycle, in kg/h, with a float's rounding.
    private const double Step = 3.001;

    [Fact]
    public async Task Loops_control_pymodbus_in_all_four_byte_orders_through_a_restart_and_a_cut_link_beside_an_OPC_UA_loop()
    {
        using var folder = new ScratchFolder();
        await using var opc = new MockPlc(new ServiceClock(hurries: false));
        var server = Pymodbus(port: 0, applied: 30);
        try
        {
            var port = await server.ReplyAsync<int>();
            using var cable = new Cable(port);
            var configuration = EdgeConfiguration.Parse(Configuration(opc, cable.Port), folder.File("plant.json"), connects: true);
            await using (var host = await opc.Clock.StartAsync(configuration))
            {
                var devices = host.Service.Plcs.Where(plc => plc.Name != "main").ToList();
                await AssertTakeoverAsync(server, from: 30, after: [0, 0, 0, 0]);
                await server.AskAsync<double[][]>(new { flow = 1600 });
                await Wait.Until(async () => (await server.AskAsync<double[][]>(new { })).All(doses => doses[^1] > 50));

                await server.DisposeAsync();
                server = Pymodbus(port, applied: 10);
                await server.ReplyAsync<int>();
                await AssertTakeoverAsync(server, from: 10, after: [0, 0, 0, 0]);

                cable.IsCut = true;
                await Wait.Until(() => devices.TrueForAll(plc => plc.State == LinkState.Lost));
                await opc.Gets("Heartbeat", 2);
                var before = await server.AskAsync<double[][]>(new { applied = 110 });
                cable.IsCut = false;
                await AssertTakeoverAsync(server, from: 110, after: Array.ConvertAll(before, doses => doses.Length));
            }

            Assert.Equal(0, (await Cli.Run("replay", "--journal", "--data", folder.File("data"))).ExitCode);
        }
        finally
        {
            await server.DisposeAsync();
        }
    }

    [Theory]
    [InlineData("ABCD", "-B")]
    [InlineData("CDAB", "-0")]
    public async Task Mbpoll_reads_and_writes_the_simulator_with_every_function(string order, string flag)
    {
        var options = new SimulatorOptions { Port = 0, Security = SecurityPolicy.None, Modbus = new(0, Enum.Parse<ByteOrder>(order)) };
        await using var simulator = new SimulatorServer(options);
        simulator.Start();
        var tags = simulator.Registers.Map.ToDictionary(entry => entry.Tag.Name, entry => entry.Tag);
        Task<(int ExitCode, double[] Values)> Call(string arguments) =>
            MbpollAsync($"-p {simulator.Registers.Endpoint.Port} {flag} {arguments}");

        Assert.Equal(tags["Denitrifier.NitrateIn"].Value, (await Call("-t 3:float -r 100 -c 2 127.0.0.1")).Values[1], 1e-3);
        Assert.Equal(new double[] { 1, 0 }, (await Call("-t 1 -r 100 -c 2 127.0.0.1")).Values);
        await Call("-t 4:float -r 102 127.0.0.1 42.125");
        await Call("-t 4 -r 100 127.0.0.1 77");
        await Call("-t 0 -r 100 127.0.0.1 1");

        Assert.Equal(
            (42.125, 77, 1), (tags["Denitrifier.Remote"].Value, tags["Denitrifier.Heartbeat"].Value, tags["Denitrifier.Request"].Value));
        Assert.Equal(42.125, (await Call("-t 4:float -r 102 127.0.0.1")).Values.Single());
        Assert.Equal(1, (await Call("-t 0 -r 100 127.0.0.1")).Values.Single());

        // Half of a float, coils that are not there, and another unit.
        foreach (var refused in new[] { "-t 4 -r 102 127.0.0.1 5", "-t 0 -r 100 127.0.0.1 0 0", "-a 9 -t 4 -r 100 127.0.0.1" })
        {
            Assert.Equal(1, (await Call(refused)).ExitCode);
        }

        Assert.Equal((42.125, 1), (tags["Denitrifier.Remote"].Value, tags["Denitrifier.Request"].Value));
    }

    private static PeerProcess Pymodbus(int port, double applied) =>
        new(new ProcessStartInfo(
            Outside.PymodbusPython, [Repository.File("tests/peers/pymodbus-plc.py"), JsonSerializer.Serialize(new { port, applied })]));

    private static string Configuration(MockPlc opc, int port)
    {
        var orders = Enum.GetNames<ByteOrder>();
        var plcs = orders.Select((order, i) => $$"""
            "{{order}}": {
              "Endpoint": "modbus://127.0.0.1:{{port}}", "Security": "None", "UnitId": {{i + 1}}, "ByteOrder": "{{order}}",
              "Running": "input:8:uint16", "Timeout": "00:00:02"
            }
            """);
        var loops = orders.Select(order => $"\"{order}\": {ModbusPlant.Loop(order)}").Append($"\"opc\": {MockPlc.Loop()}");
        return opc.Configuration(string.Join(',', loops), string.Join(',', plcs));
    }

    /// <summary>Each PLC gets doses that start from what it applied, and move by a step at most.</summary>
    private static async Task AssertTakeoverAsync(PeerProcess server, double from, int[] after)
    {
        List<double[]> doses = [];
        await Wait.Until(async () =>
        {
            doses = [.. (await server.AskAsync<double[][]>(new { })).Zip(after, (all, earlier) => all[earlier..])];
            return doses.TrueForAll(one => one.Length >= 5);
        });
        Assert.All(doses, one => Assert.All(one.Zip([from, .. one]), pair => Assert.InRange(pair.First - pair.Second, -Step, Step)));
    }

    private static async Task<(int ExitCode, double[] Values)> MbpollAsync(string arguments)
    {
        var start = new ProcessStartInfo(Outside.Program("mbpoll"), $"-0 -1 -o 10 {arguments}");
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start);
        var lines = (await process.StandardOutput.ReadToEndAsync()).Split('\n').Where(line => line.StartsWith('['));
        await process.WaitForExitAsync();
        return (process.ExitCode, [.. lines.Select(line => double.Parse(line.Split(':')[1], CultureInfo.InvariantCulture))]);
    }
}
