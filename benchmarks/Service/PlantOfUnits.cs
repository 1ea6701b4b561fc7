using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Benchmarks.Simulation;
using Edge.Control.Loops;
using Edge.Estimators.State;
using Edge.Opc;
using Edge.Opc.Security;
using Edge.Opc.Server;
using Edge.Service.Configuration;
using Edge.Service.Recording;
using Edge.Simulator.Plc;

namespace Edge.Benchmarks.Service;

/// <summary>
/// The load driver: one secured server with many copies of the demo's loops' tags. One simulated plant feeds all copies and obeys
/// the first, and every loop starts from the same learned state, so each of them does the work of a loop in closed loop.
/// </summary>
internal sealed class PlantOfUnits : IAsyncDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    // At one sample a minute. A loop's memory grows until its forecasts, its virtual probe and its probes' histories are full.
    private static readonly TimeSpan Maturing = TimeSpan.FromDays(14);

    // At the period that is measured: long enough for the bed's model to be trusted again. A quarter hour then ends within the measurement.
    private static readonly TimeSpan Learning = new(7, 13, 30);

    private readonly OpcServer _server;
    private readonly InProcessPlant _model;
    private readonly List<(Tag Tag, OpcVariable Variable)> _mirrors = [];
    private readonly string _folder = Workspace.NewFolder();

    public PlantOfUnits(int loops, int dashboardPort, bool lanes)
    {
        var certificates = new CertificateStore(Path.Combine(_folder, "server"));
        _server = new OpcServer(new OpcServerOptions { NamespaceUri = "urn:edge:simulator", Port = 0, Certificates = certificates, AcceptAnyClient = true });
        _server.Start();
        File.WriteAllText(ConfigurationFile, Configure(loops, _server.Endpoint, dashboardPort, lanes));
        Configuration = EdgeConfiguration.Load(ConfigurationFile, connects: true);
        Configuration.OpenCertificates(TimeProvider.System).Trust(certificates.Own.File);
        _model = new InProcessPlant(Matured([.. Configuration.Loops.DistinctBy(loop => loop.Options.Type)]), Period);
        _model.Run(Learning);
        foreach (var node in Configuration.Loops.SelectMany(loop => LoopNodes.Of(loop.Options)).Select(node => node.Node).OfType<string>().Distinct())
        {
            Serve(node[(node.LastIndexOf('=') + 1)..], _model.Plant[InProcessPlant.TagOf(node)]);
        }
    }

    public string ConfigurationFile => Path.Combine(_folder, "plant.json");

    public EdgeConfiguration Configuration { get; }

    public int TagsRead => _mirrors.Count;

    public async Task SaveLearnedStateAsync()
    {
        var learned = _model.Loops.ToDictionary(loop => loop.Type.Name, StateArchive.Save);
        await using var store = new StateStore(Configuration.Options.DataDirectory, Configuration.Options.State, TimeProvider.System);
        foreach (var loop in Configuration.Loops)
        {
            // Stamped in the future, so that the time that the start takes does not count as a stop.
            store.Save(new SavedLoop(loop.Name, DateTimeOffset.UtcNow, DateTimeOffset.UtcNow.AddHours(1), 0, loop.Options, learned[loop.Options.Type!]));
        }
    }

    public async Task RunAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Period);
        using var ending = stop.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            using var batch = _server.Batch();
            _model.Plant.Advance(Period);
            _mirrors.ForEach(mirror => mirror.Variable.Set(mirror.Tag.Value));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        Directory.Delete(_folder, recursive: true);
    }

    private static IEnumerable<ControlLoop> Matured(List<ConfiguredLoop> loops)
    {
        var minute = TimeSpan.FromMinutes(1);
        var slow = new InProcessPlant(loops.Select(loop => new ControlLoop(loop.Name, loop.Options with { SamplePeriod = minute })), minute);
        slow.Run(Maturing);
        return slow.Loops.Zip(loops, (loop, fast) => new SavedLoop(loop.Name, default, default, 0, loop.Options, StateArchive.Save(loop)).CarryOver(fast).Loop);
    }

    private static string Configure(int count, string endpoint, int dashboardPort, bool lanes)
    {
        var text = EdgeConfiguration.BuiltIn.Replace(";s=", ";s={unit}/", StringComparison.Ordinal);
        var demo = JsonNode.Parse(text, documentOptions: new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip })!["Edge"]!["Loops"]!.AsObject();
        foreach (var other in demo.Where(loop => lanes && loop.Value!["Tuning"]?["Tanks"] is null).ToList())
        {
            demo.Remove(other.Key);
        }

        var loops = new JsonObject();
        foreach (var (i, (name, loop)) in demo.Index().Where(entry => entry.Index < count))
        {
            var copy = loops[$"{name}{{unit}}"] = loop!.DeepClone();
            copy["SamplePeriod"] = Period.ToString();

            // Each name has a dither of its own, which the one plant would not follow.
            copy["Tuning"]?.AsObject().Remove("Dither");
            copy["Units"] = new JsonArray([.. Enumerable.Range(0, (count + demo.Count - 1 - i) / demo.Count).Select(unit => (JsonNode)$"{unit}")]);
        }

        return $$"""
            { "Logging": { "LogLevel": { "Default": "Warning" } }, "Edge": {
              "Dashboard": { "Url": "http://127.0.0.1:{{dashboardPort}}" },
              "Plcs": { "main": { "Endpoint": "{{endpoint}}", "Timeout": "00:00:30" } },
              "Loops": {{loops.ToJsonString()}} } }
            """;
    }

    private void Serve(string id, Tag tag)
    {
        var leads = id.StartsWith("0/", StringComparison.Ordinal);
        var variable = _server.Objects.AddVariable(new VariableOptions(id, Enum.Parse<OpcDataType>(tag.Type.ToString()))
        {
            InitialValue = tag.Value,
            Writable = tag.Writable,
            OnWrite = leads ? value => _model.Plant.Write(tag.Name, value) ? StatusCode.Good : StatusCode.Bad : null,
        });
        if (!tag.Writable)
        {
            _mirrors.Add((tag, variable));
        }
    }
}
