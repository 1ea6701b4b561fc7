using Edge.Historian.Journal;

namespace Edge.Host.Tests.Running;

/// <summary>The real <c>edge</c> process against servers that we did not write.</summary>
/// <remarks>They run alone, since a loop at 0.1 s on the real clock rightly withholds its setpoint on a crowded machine.</remarks>
[CollectionDefinition(nameof(PeerPlantTests), DisableParallelization = true)]
[Collection(nameof(PeerPlantTests))]
public sealed class PeerPlantTests : IDisposable
{
    private const string Password = "a-secret-for-the-test";

    private readonly ScratchFolder _folder = new();
    private readonly Dictionary<string, string> _environment = new() { ["Edge__Plcs__main__Password"] = Password, ["Edge__Dashboard__Enabled"] = "false" };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_secured_node_opcua_server_goes_from_unknown_to_shadow_in_six_commands_and_is_then_controlled()
    {
        PeerVariable[] tags =
        [
            new("Flow", "Float", 800, Unit: "m³/h"), new("NitrateIn", "Float", 15), new("NitriteOut", "Double", 0.8), new("Permit", "Boolean", 0), new("Applied", "Float", 30),
            new("Remote", "Float", 0, Writable: true), new("Heartbeat", "UInt16", 65_533, Writable: true), new("Status", "Byte", 9, Writable: true),
        ];
        await using var server = await PeerServer.StartAsync(PeerKind.NodeOpcua, new(tags) { TrustedOnly = true, AllowAnonymous = false, Users = { ["edge"] = Password } });

        var init = await Succeed("init", "--type", "Methanol", "--endpoint", server.Endpoint, "--user", "edge", "--json");
        var trust = init.Error.Split('\n').Single(line => line.TrimStart().StartsWith("edge certificates trust", StringComparison.Ordinal));
        await Succeed([.. trust.Trim().Replace("\"", "").Split(' ').Skip(1)]);
        await server.TrustAsync(init.Json.GetProperty("certificate").GetString());
        var browse = await Succeed("browse", "main", "--json");
        var nodes = browse.Json.GetProperty("nodes").EnumerateArray().ToDictionary(node => node.GetProperty("name").GetString(), node => node.GetProperty("node").GetString());
        Edit(text => text.Replace("nsu=urn:REPLACE;s=WaterFlow", nodes["Flow"]).Replace("nsu=urn:REPLACE;s=NitrateIn", nodes["NitrateIn"]).Replace("nsu=urn:REPLACE;s=NitriteOut", nodes["NitriteOut"]));
        Assert.Empty((await Succeed("check", "--json")).Json.GetProperty("problems").EnumerateArray());
        using (var shadow = new EdgeProcess(_folder.Path, _environment, "run"))
        {
            await Wait.Until(() => Last("methanol") is { Texts: ["Shadow", ..] } record && Number(record, "Setpoint") > 0);
            Assert.Equal(0, (await shadow.StopAsync()).ExitCode);
        }

        Assert.Equal(9, await server.GetAsync("Status"));
        Edit(text => text.Replace("\"Loops\": {", $"\"Loops\": {{ \"active\": {MockPlc.Loop(space: PeerServer.NamespaceUri)},"));
        using var active = new EdgeProcess(_folder.Path, _environment, "run");
        await Wait.Until(async () => await server.GetAsync("Heartbeat") is > 0 and < 60_000);
        Assert.Equal(0, await server.GetAsync("Remote"));

        // The test is the PLC's program: it permits, applies, and doubles the flow.
        await server.SetAsync(new Dictionary<string, double> { ["Permit"] = 1, ["Flow"] = 1600 });
        await Wait.Until(async () =>
        {
            var remote = await server.GetAsync("Remote");
            await server.SetAsync("Applied", remote == 0 ? 30 : remote);
            return remote > 60;
        });
        var end = await active.StopAsync();
        Assert.Equal(0, end.ExitCode);
        Assert.DoesNotContain(Password, end.Output + end.Error + init.Error);
        Assert.All(Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories), file => Assert.DoesNotContain(Password, File.ReadAllText(file)));
    }

    [Fact]
    public async Task An_aeration_loop_runs_in_shadow_while_asyncua_plays_a_real_plant_s_record()
    {
        var record = new NumberTable(Outside.Data("plants/boulder_do_control.csv"));
        var columns = new Dictionary<string, double[]> { ["AmmoniumOut"] = record["nh4"], ["WaterFlow"] = record["q_water"], ["AmmoniumIn"] = record["nh4_in"], ["Oxygen"] = record["do_z7"] };
        await using var server = await PeerServer.StartAsync(PeerKind.Asyncua, new([.. columns.Select(column => new PeerVariable(column.Key, Value: column.Value[0]))]));
        var inputs = columns.Keys.Select(role => $"\"{role}\": {{ \"Node\": \"{PeerServer.Node(role)}\", \"Unit\": \"{(role == "WaterFlow" ? "MGD" : "mg/L")}\" }}");
        _folder.Write("appsettings.json", $$"""
            { "Edge": {
              "Plcs": { "main": { "Endpoint": "{{server.Endpoint}}", "Security": "None", "Timeout": "00:00:30" } },
              "Loops": { "basin": { "Type": "Aeration", "SamplePeriod": "00:00:00.1", "Inputs": { {{string.Join(", ", inputs)}} } } } } }
            """);
        using var service = new EdgeProcess(_folder.Path, new() { ["Edge__Dashboard__Enabled"] = "false" }, "run");

        // The first day, a row in four, each until the journal has it.
        for (var row = 0; row < 288; row += 4)
        {
            await server.SetAsync(columns.ToDictionary(column => column.Key, column => column.Value[row]));
            await Wait.Until(() => Last("basin") is { } last && columns.All(column => Number(last, column.Key) == column.Value[row]));
        }

        Assert.Equal(0, (await service.StopAsync()).ExitCode);
        await Succeed("export", "--loop", "basin", "--out", "basin.csv");
        var export = new NumberTable(_folder.File("basin.csv"));
        Assert.Equal(["time", "WaterFlow", "Oxygen", "AmmoniumIn", "AmmoniumOut", "Setpoint", "State"], export.Header.Take(7));
        Assert.All(export.Text("State"), state => Assert.Equal("Shadow", state));
        Assert.All(export["Setpoint"], setpoint => Assert.InRange(setpoint, 0, 10));
        Assert.InRange(export["Setpoint"].Max() - export["Setpoint"].Min(), 0.01, 10);
    }

    private static double Number(CycleRecord record, string column) => record.Numbers[record.Layout.IndexOfNumber(column)];

    private CycleRecord Last(string loop)
    {
        try
        {
            return new JournalReader(_folder.File("data")).Records(loop).LastOrDefault();
        }
        catch (InvalidDataException)
        {
            return null; // The service has yet to make its journal.
        }
    }

    private void Edit(Func<string, string> change) => _folder.Write("appsettings.json", change(File.ReadAllText(_folder.File("appsettings.json"))));

    private async Task<Cli> Succeed(params string[] args)
    {
        using var process = new EdgeProcess(_folder.Path, _environment, args);
        var call = await process.EndAsync();
        Assert.True(call.ExitCode == 0, call.Output + call.Error);
        return call;
    }
}
