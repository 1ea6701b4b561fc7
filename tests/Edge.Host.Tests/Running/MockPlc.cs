using System.Collections.Concurrent;
using Edge.Opc;
using Edge.Opc.Security;
using Edge.Opc.Server;

namespace Edge.Host.Tests.Running;

/// <summary>A methanol loop's tags with steady values. It applies whatever setpoint it accepts, and notes every write in order.</summary>
internal sealed class MockPlc : IAsyncDisposable
{
    public const string Namespace = "urn:test:mock";

    private readonly Dictionary<string, OpcVariable> _tags = [];

    public MockPlc(params string[] without)
        : this(new ServiceClock(hurries: true), without)
    {
    }

    /// <param name="clock">It stops when either of the PLCs that share it is disposed.</param>
    public MockPlc(ServiceClock clock, params string[] without)
    {
        Clock = clock;
        Server = new OpcServer(new OpcServerOptions { NamespaceUri = Namespace, Port = 0, Policies = [SecurityPolicy.None] }, clock);
        (string, double)[] read = [("Flow", 800), ("NitrateIn", 15), ("NitriteOut", 0.8), ("Permit", 1), ("Applied", 30)];
        foreach (var (id, value) in read.Where(tag => !without.Contains(tag.Item1)))
        {
            Add(id, value);
        }

        foreach (var (id, type) in new[] { ("Remote", OpcDataType.Float), ("Heartbeat", OpcDataType.Byte), ("Status", OpcDataType.Int16) })
        {
            _tags[id] = Server.Objects.AddVariable(new VariableOptions(id, type) { Writable = true, InitialValue = id == "Heartbeat" ? 250 : 0, OnWrite = value => Take(id, value) });
        }

        Server.Objects.AddVariable(new VariableOptions("Request", OpcDataType.Boolean) { Writable = true });
        Server.Start();
    }

    /// <summary>The server's. Start a service on it, so that the two keep pace.</summary>
    public ServiceClock Clock { get; }

    public OpcServer Server { get; }

    public ConcurrentQueue<(string Tag, double Value)> Writes { get; } = new();

    public bool RefusesSetpoint { get; set; }

    public string Json => $$"""{ "Endpoint": "{{Server.Endpoint}}", "Security": "None", "Timeout": "00:00:20" }""";

    public OpcVariable this[string id] => _tags[id];

    public static string Loop(string plc = "main", string mode = "Active", string space = Namespace) => $$"""
        {
          "Type": "Methanol", "Plc": "{{plc}}", "Mode": "{{mode}}", "SamplePeriod": "00:00:00.1", "Target": 0.8,
          "Inputs": {
            "WaterFlow": { "Node": "nsu={{space}};s=Flow", "Unit": "m3/h" },
            "NitrateIn": { "Node": "nsu={{space}};s=NitrateIn" },
            "NitriteOut": { "Node": "nsu={{space}};s=NitriteOut" }
          },
          "Output": { "Node": "nsu={{space}};s=Remote", "Unit": "kg/h", "Max": 120, "MaxChangePerMinute": 600 },
          "Handshake": { "Permit": "nsu={{space}};s=Permit", "Applied": "nsu={{space}};s=Applied", "Heartbeat": "nsu={{space}};s=Heartbeat", "Status": "nsu={{space}};s=Status" }
        }
        """;

    public static string InTrial(string loop) => loop.Replace("\"Handshake\": {", $"\"Trial\": {{ }}, \"Handshake\": {{ \"Request\": \"nsu={Namespace};s=Request\",");

    /// <summary>A whole configuration. Without further loops it has one, "postdn", on the PLC "main".</summary>
    public string Configuration(string loops = null, string plcs = "", string more = "\"Dashboard\": { \"Enabled\": false }") =>
        $$"""{ "Logging": { "LogLevel": { "Default": "None" } }, "Edge": { {{more}}, "Plcs": { "main": {{Json}}, {{plcs}} }, "Loops": { {{loops ?? $"\"postdn\": {Loop()}"}} } } }""";

    public void Add(string id, double value) => _tags[id] = Server.Objects.AddVariable(new VariableOptions(id, OpcDataType.Float) { InitialValue = value });

    public int Count(string tag) => Writes.Count(write => write.Tag == tag);

    /// <summary>Waits for so many more writes to a tag.</summary>
    public Task Gets(string tag, int more)
    {
        var wanted = Count(tag) + more;
        return Wait.Until(() => Count(tag) >= wanted);
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        await Clock.DisposeAsync();
    }

    private StatusCode Take(string id, double value)
    {
        Writes.Enqueue((id, value));
        if (id == "Remote" && !RefusesSetpoint)
        {
            _tags["Applied"].Set(value);
        }

        return id == "Remote" && RefusesSetpoint ? StatusCode.BadUserAccessDenied : StatusCode.Good;
    }
}
