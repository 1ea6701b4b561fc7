using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Edge.Control.Alarms;
using Edge.Control.Signals;
using Edge.Host.Running;
using Edge.Host.Tests.Running;
using Edge.Service.Configuration;

namespace Edge.Host.Tests.Tags;

/// <summary>An Active methanol loop on plain tags in a folder of their own, which a test then reshapes. In its JSON, 'Flow' stands for that tag's node id.</summary>
internal sealed partial class TagBench(params PeerPlc[] plcs) : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _area = $"Filter{Guid.NewGuid():N}";
    private readonly JsonObject _loop = [], _plc = new() { ["Endpoint"] = plcs[0].Endpoint, ["Security"] = "None", ["Timeout"] = "00:00:20" };
    private readonly ServiceClock _clock = new(hurries: false);
    private ServiceHost _host;

    public string State => _host.Service.Loops.Single().Inspect((loop, _) => $"{loop.State}");

    public IReadOnlyList<AlarmKind> Alarms => _host.Service.Plcs[0].Alarms;

    public double Applied => _host.Service.Loops.Single().Inspect((loop, _) => loop.Outputs[0].Applied);

    public int Connections => _host.Service.Plcs[0].Link.Status.Connections;

    private string File => _folder.Write("plant.json", $$"""
        { "Logging": { "LogLevel": { "Default": "None" } }, "Edge": { "Dashboard": { "Enabled": false }, "Plcs": { "main": {{_plc}} }, "Loops": { "postdn": {{_loop}} } } }
        """);

    public static async Task<TagBench> OnAsync(params PeerPlc[] plcs)
    {
        var bench = new TagBench(plcs);
        (string, string, double)[] tags =
        [
            ("Flow", "Float", 800), ("NitrateIn", "Float", 15), ("NitriteOut", "Float", 0.75), ("Permit", "Boolean", 1), ("Applied", "Float", 30), ("Remote", "Float", 0), ("Heartbeat", "UInt16", 0),
        ];
        foreach (var (name, type, value) in tags)
        {
            await bench.AddAsync(name, type, value);
        }

        bench._plc["Standby"] = plcs.ElementAtOrDefault(1)?.Endpoint;
        bench.Configure("""
            "Type": "Methanol", "Mode": "Active", "SamplePeriod": "00:00:00.2", "Target": 0.8,
            "Inputs": { "WaterFlow": { "Node": 'Flow', "Unit": "m3/h" }, "NitrateIn": { "Node": 'NitrateIn' }, "NitriteOut": { "Node": 'NitriteOut' } },
            "Output": { "Node": 'Remote', "Unit": "kg/h", "Max": 120, "MaxChangePerMinute": 6 },
            "Handshake": { "Permit": 'Permit', "Applied": 'Applied', "Heartbeat": 'Heartbeat' }
            """);
        return bench;
    }

    /// <summary>Merges keys into the loop.</summary>
    public void Configure(string keys) => Merge(_loop, JsonNode.Parse($"{{{Quoted().Replace(keys, name => $"\"nsu={PeerPlc.Namespace};{Id(name.Groups[1].Value)}\"")}}}").AsObject());

    /// <param name="tag">A name, or a numeric id such as i=7. A tag that is there is replaced.</param>
    public Task AddAsync(string tag, string type, object value, string folder = "", string name = null) =>
        Task.WhenAll(plcs.Select(plc => plc.AskAsync(new { add = new[] { new { id = Id(tag), folder = _area + folder, name = name ?? tag, type, value } } })));

    public Task SetAsync(string tag, object value, int server = 0) => plcs[server].AskAsync(new { set = Id(tag), value });

    public Task<double[]> GetAllAsync(string tag, int server = 0) => plcs[server].AskAsync(new { get = Id(tag) });

    public async Task<double> GetAsync(string tag, int server = 0) => (await GetAllAsync(tag, server)).Single();

    public async Task<Dictionary<string, int>> WritesAsync() =>
        (await plcs[0].WritesAsync()).ToDictionary(node => node.Key.Replace($"{_area}.", "", StringComparison.Ordinal), node => node.Value);

    public Reading Input(Role role) => _host.Service.Loops.Single().Inspect((loop, _) => loop.Readings.All[loop.Inputs.ToList().FindIndex(input => input.Role == role)]);

    public Task Shows(Role role, double value) => Wait.Until(() => Input(role) is { IsNumber: true } reading && Math.Abs(reading.Value - value) < 1e-6, what: $"{role} reads {value}");

    public Task Cycles(int more)
    {
        var wanted = _host.Service.Loops.Single().Cycles + more;
        return Wait.Until(() => _host.Service.Loops.Single().Cycles >= wanted);
    }

    public async Task StartAsync() => _host = await _clock.StartAsync(EdgeConfiguration.Load(File, connects: true));

    public async Task StopAsync()
    {
        await (_host?.DisposeAsync() ?? default);
        _host = null;
    }

    public Task<Cli> RunAsync(params string[] args) => Cli.Run([.. args, "--config", File]);

    public Task<Cli> BrowseAsync() => RunAsync("browse", "main", "--node", $"nsu={PeerPlc.Namespace};s={_area}");

    /// <returns>The problems and warnings about tags and PLCs, and the table.</returns>
    public async Task<(List<string> Problems, List<string> Warnings, string Text)> CheckAsync()
    {
        var call = await RunAsync("check", "--json");
        List<string> Texts(string list) => [.. call.Json.GetProperty(list).Deserialize<string[]>().Where(text => !text.StartsWith("postdn: ", StringComparison.Ordinal))];
        return (Texts("problems"), Texts("warnings"), call.Error);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await _clock.DisposeAsync();
        _folder.Dispose();
    }

    private static void Merge(JsonObject into, JsonObject keys)
    {
        foreach (var (key, value) in keys)
        {
            if (into[key] is JsonObject section && value is JsonObject more)
            {
                Merge(section, more);
            }
            else
            {
                into[key] = value.DeepClone();
            }
        }
    }

    [GeneratedRegex("'([\\w=]+)'")]
    private static partial Regex Quoted();

    private string Id(string tag) => tag.StartsWith("i=", StringComparison.Ordinal) ? tag : $"s={_area}.{tag}";
}
