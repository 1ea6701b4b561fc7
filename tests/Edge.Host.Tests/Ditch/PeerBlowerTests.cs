using Edge.Control.Intermittent;
using Edge.Control.Loops;
using Edge.Host.Running;
using Edge.Service.Configuration;

namespace Edge.Host.Tests.Ditch;

/// <summary>A fixed-speed blower on asyncua's Boolean tags. The test is the PLC's program.</summary>
public sealed class PeerBlowerTests : IDisposable
{
    private static readonly PeerVariable[] Tags =
    [
        new("Ammonium", "Float", 0.5), new("Permit", "Boolean", 1), new("Running", "Boolean", 0), new("Setpoint", "Float", 0, Writable: true),
        new("Run", "Boolean", 1, Writable: true), new("Heartbeat", "UInt16", 0, Writable: true),
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_Boolean_output_is_checked_switched_and_kept_through_restarts_in_mid_phase()
    {
        await using var server = await PeerServer.StartAsync(PeerKind.Asyncua, new(Tags));
        await CheckNamesEachMistake(server);
        var file = Configure(server, "Intermittent", "Run", "");

        double rested;
        await using (var host = await Start(file))
        {
            await Wait.Until(() => Estimate(host, "PhaseMinutes") > 2 / 60.0);
            Assert.Equal(0, await server.GetAsync("Run"));
            rested = Estimate(host, "PhaseMinutes");
        }

        await using (var host = await Start(file))
        {
            await Wait.Until(() => Look(host, loop => loop.SetpointAccepted));
            Assert.InRange(Estimate(host, "PhaseMinutes"), rested, 10);
            Assert.Equal(0, await server.GetAsync("Run"));

            await server.SetAsync("Ammonium", 3.5);
            await Wait.Until(async () => await server.GetAsync("Run") == 1);
            await server.SetAsync("Running", 1);
            await Wait.Until(() => Estimate(host, "AirOn") == 1);
        }

        // The ammonium is gone, but the run has not had its least time.
        await server.SetAsync("Ammonium", 0.2);
        await using (var host = await Start(file))
        {
            await Wait.Until(() => Look(host, loop => loop.SetpointAccepted) && Estimate(host, "PhaseReason") == (int)PhaseReason.LeastTime);
            Assert.Equal((1, 1), (await server.GetAsync("Run"), Estimate(host, "StartsPerDay")));
        }

        var replay = await Cli.Run("replay", "--journal", "--config", file, "--loop", "ditch");
        Assert.True(replay.ExitCode == 0, replay.Output + replay.Error);
    }

    private static Task<ServiceHost> Start(string file) => ServiceHost.StartAsync(EdgeConfiguration.Load(file, connects: true));

    private static T Look<T>(ServiceHost host, Func<ControlLoop, T> look) => host.Service.Loops.Single().Inspect((loop, _) => look(loop));

    private static double Estimate(ServiceHost host, string name) =>
        Look(host, loop => loop.Result.Estimates[loop.Estimates.Index().Single(one => one.Item.Name == name).Index]);

    private async Task CheckNamesEachMistake(PeerServer server)
    {
        const string Range = """, "Min": 0.8, "Max": 2.5""";
        (string Type, string Output, string Keys, string Said)[] cases =
        [
            ("Intermittent", "Run", "", "0 problems, 1 warning"),
            ("Intermittent", "Setpoint", Range, "0 problems, 0 warnings"),
            ("Intermittent", "Run", Range, "To switch the air with it, remove the Output's Min, Max and rate."),
            ("Intermittent", "Setpoint", "", "If it is a DO setpoint, give the Output's Min and Max."),
            ("Aeration", "Setpoint", Range, "use a loop of Type Intermittent"),
        ];
        foreach (var (type, output, keys, said) in cases)
        {
            Assert.Contains(said, (await Cli.Run("check", "--config", Configure(server, type, output, keys))).Output);
        }
    }

    private string Configure(PeerServer server, string type, string output, string keys) => _folder.Write("plant.json", $$"""
        { "Logging": { "LogLevel": { "Default": "None" } }, "Edge": {
          "Dashboard": { "Enabled": false },
          "Plcs": { "main": { "Endpoint": "{{server.Endpoint}}", "Security": "None", "Timeout": "00:00:30" } },
          "Loops": { "ditch": {
            "Type": "{{type}}", "Mode": "Active", "SamplePeriod": "00:00:00.2",
            "Inputs": { "AmmoniumOut": { "Node": "{{PeerServer.Node("Ammonium")}}" } },
            "Output": { "Node": "{{PeerServer.Node(output)}}"{{keys}} },
            "Handshake": {
              "Permit": "{{PeerServer.Node("Permit")}}",
              "Applied": "{{PeerServer.Node("Running")}}",
              "Heartbeat": "{{PeerServer.Node("Heartbeat")}}"
            },
            "Tuning": { {{(type == "Aeration" ? "" : "\"MinOn\": \"00:10:00\", \"MinOff\": \"00:00:01\"")}} } } } } }
        """);
}
