using System.Collections.Concurrent;
using Edge.Opc.Binary;
using Edge.Opc.Client;
using Edge.Opc.Security;
using Edge.Opc.Server;
using Edge.Opc.Services;
using Microsoft.Extensions.Logging;

namespace Edge.Opc.Tests.Rigs;

/// <summary>Our server with a few tags, and links to it, over loopback. Secure unless a test says otherwise.</summary>
internal sealed class Rig : IAsyncDisposable
{
    public const string Namespace = "urn:test:plc";
    public static readonly TimeSpan Fast = TimeSpan.FromMilliseconds(20), Patient = TimeSpan.FromSeconds(60);

    private readonly List<IAsyncDisposable> _owned = [];

    public Rig(Func<Rig, OpcServerOptions, OpcServerOptions> server = null, TimeProvider serverTime = null)
    {
        ServerStore = Pki.Store(Folder.File("server"), [Pki.Application("server")]);
        ClientStore = Pki.Store(Folder.File("client"), [Pki.Application("client")]);
        ServerStore.Trust(ClientStore.Own.File);
        ClientStore.Trust(ServerStore.Own.File);
        var options = new OpcServerOptions
        {
            NamespaceUri = Namespace,
            Port = 0,
            Certificates = ServerStore,
            Policies = Enum.GetValues<SecurityPolicy>(),
            Users = new Dictionary<string, string> { ["edge"] = "sécret" },
        };
        Server = new(server?.Invoke(this, options) ?? options, serverTime, ServerLog);
        Level = Server.Objects.AddVariable(new("Level") { InitialValue = 1, Unit = "m", Description = "Tank level" });
        Setpoint = Server.Objects.AddVariable(new("Setpoint", OpcDataType.Float) { InitialValue = 2, Writable = true });
        Server.Intercept = exchange =>
        {
            Requests.Enqueue(exchange.Request);
            return Intercept?.Invoke(exchange) ?? false;
        };
        Server.Start();
    }

    public ScratchFolder Folder { get; } = new();

    public CertificateStore ServerStore { get; }

    public CertificateStore ClientStore { get; }

    public OpcServer Server { get; }

    public OpcVariable Level { get; }

    public OpcVariable Setpoint { get; }

    public LogBook ServerLog { get; } = new();

    public LogBook ClientLog { get; } = new();

    public ConcurrentQueue<IRequest> Requests { get; } = new();

    public Func<Exchange, bool> Intercept { get; set; }

    /// <summary>No time-out that a busy machine could reach, and no pause that a test would wait for.</summary>
    public OpcLinkOptions Options => new()
    {
        Endpoint = Server.Endpoint,
        Certificates = ClientStore,
        RequestTimeout = Patient,
        SessionTimeout = TimeSpan.FromMinutes(10),
        RetryInterval = TimeSpan.FromMilliseconds(200),
        MaxReconnectDelay = TimeSpan.FromMilliseconds(100),
    };

    public static NodeAddress Node(string id) => NodeAddress.Parse($"nsu={Namespace};s={id}");

    public T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        _owned.Add(resource);
        return resource;
    }

    public OpcLink Link(OpcLinkOptions options = null, TimeProvider time = null) => Own(new OpcLink(options ?? Options, time ?? TimeProvider.System, ClientLog));

    public OpcLink Run(OpcLinkOptions options = null, TimeProvider time = null)
    {
        var link = Link(options, time);
        _ = link.RunAsync(default);
        return link;
    }

    public async Task<OpcLink> ConnectAsync(OpcLinkOptions options = null)
    {
        var link = Link(options);
        await link.ConnectAsync(default);
        return link;
    }

    public Task<OpcException> RefusalAsync(OpcLinkOptions options = null) => Assert.ThrowsAnyAsync<OpcException>(() => ConnectAsync(options));

    public async Task<ITagSubscription> WatchLevelAsync(OpcLink link)
    {
        var tags = link.Subscribe([Level.Address], Fast);
        await tags.Shows(Level.Value);
        return tags;
    }

    /// <summary>Proves that changes still flow.</summary>
    public Task StepLevelAsync(ITagSubscription tags)
    {
        Level.Set(Level.Value + 1);
        return tags.Shows(Level.Value);
    }

    public OpcVariable[] AddVariables(int count, OpcFolder folder = null) =>
        [.. Enumerable.Range(0, count).Select(i => (folder ?? Server.Objects).AddVariable(new($"Tag{i}") { InitialValue = i, Writable = true }))];

    /// <summary>Replaces each response of one type, or loses it where the change gives null.</summary>
    public void Rewrite<T>(Func<T, T> change)
        where T : class, IResponse => Rewrite<T>((_, response) => change(response));

    public void Rewrite<T>(Func<Exchange, T, T> change)
        where T : class, IResponse
    {
        var earlier = Server.Rewrite ?? ((_, response) => response);
        Server.Rewrite = (exchange, response) => earlier(exchange, response) switch { T match => change(exchange, match), var other => other };
    }

    public void RewriteEndpoints(Func<EndpointDescription, EndpointDescription> change)
    {
        Rewrite<GetEndpointsResponse>(response => new([.. response.Endpoints.Select(change)]));
        Rewrite<CreateSessionResponse>(response => response with { Endpoints = [.. response.Endpoints.Select(change)] });
    }

    /// <summary>Replaces what a Read gives for one attribute of one node.</summary>
    public void RewriteRead(NodeId node, Func<DataValue, DataValue> change, AttributeId attribute = AttributeId.Value) =>
        Rewrite<ReadResponse>((exchange, response) => new([.. ((ReadRequest)exchange.Request).Nodes.Zip(
            response.Results, (item, value) => item.Node == node && item.Attribute == attribute ? change(value) : value)]));

    /// <summary>Answers a request with a ServiceFault wherever the rule gives a status.</summary>
    public void Refuse(Func<Exchange, StatusCode?> rule) => Intercept = exchange =>
    {
        if (rule(exchange) is not { } status)
        {
            return false;
        }

        exchange.Fail(status);
        return true;
    };

    public async ValueTask DisposeAsync()
    {
        foreach (var resource in Enumerable.Reverse(_owned))
        {
            await resource.DisposeAsync();
        }

        await Server.DisposeAsync();
        Folder.Dispose();
    }
}

internal sealed class LogBook : ILogger
{
    public ConcurrentQueue<string> Lines { get; } = new();

    public bool Has(string text) => Lines.Any(line => line.Contains(text, StringComparison.Ordinal));

    public IDisposable BeginScope<TState>(TState state) => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
        Lines.Enqueue($"{logLevel}: {formatter(state, exception)}{exception}");
}

internal static class LinkAssertions
{
    public static Task Shows(this ITagSubscription tags, double value, int index = 0) =>
        Wait.Until(() => tags[index].IsUsable && tags[index].Value == value, what: $"tag {index} shows {value}");

    public static async Task<StatusCode> WriteAsync(this IOpcLink link, NodeAddress node, double value) => (await link.WriteAsync([new(node, value)], default))[0];
}
