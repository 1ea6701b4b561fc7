using System.Net;
using Edge.Opc.Security;
using Edge.Opc.Services;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Opc.Server;

/// <summary>Serves folders and variables over opc.tcp. Variables keep their values across a stop and a start; sessions do not.</summary>
public sealed class OpcServer : IAsyncDisposable
{
    private readonly ILogger _log;
    private readonly RepeatFilter _warnings;
    private readonly StandardTree _standard;
    private readonly Dispatcher _dispatcher;
    private volatile TaskCompletionSource? _frozen;
    private Listener? _listener;
    private ITimer? _housekeeping;

    // Starts anywhere, so that an id from before a restart is not mistaken for a present one.
    private uint _lastId = (uint)System.Security.Cryptography.RandomNumberGenerator.GetInt32(1, int.MaxValue);

    public OpcServer(OpcServerOptions options, TimeProvider? time = null, ILogger? log = null)
    {
        if (options.Policies.Count == 0 || (options.Certificates is null && options.Policies.Any(policy => policy != SecurityPolicy.None)))
        {
            throw new ArgumentException("A server needs at least one policy, and a certificate store for every policy but None.", nameof(options));
        }

        (Options, Time, _log, Port) = (options, time ?? TimeProvider.System, log ?? NullLogger.Instance, options.Port);
        _warnings = new(_log);
        Space = new(Time);
        Security = new(options, Warn);
        Sessions = new(this, Security, options.MaxSessions);
        _standard = new(Space, options.ApplicationName, Security.ApplicationUri, options.NamespaceUri);
        _dispatcher = new(this, new(Space, _standard), _log);
        Objects = new(Space, Space.Find(StandardNodes.Objects)!, 2, options.NamespaceUri);
    }

    public OpcFolder Objects { get; }

    /// <summary>With port 0 configured, known once started.</summary>
    public int Port { get; private set; }

    /// <summary>Where a client on this machine reaches the server.</summary>
    public string Endpoint => new EndpointUrl(
        (Options.Address.Equals(IPAddress.Any) ? IPAddress.Loopback : Options.Address.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback : Options.Address).ToString(),
        Port, "").ToString();

    public int SessionCount
    {
        get
        {
            using var batch = Batch();
            return Sessions.All.Count;
        }
    }

    /// <summary>While true, sockets stay open but nothing is answered or published, as when a PLC hangs.</summary>
    public bool Frozen
    {
        get => _frozen is not null;
        set
        {
            using var batch = Batch();
            var before = _frozen;
            _frozen = value ? before ?? new(TaskCreationOptions.RunContinuationsAsynchronously) : null;
            if (!value)
            {
                before?.SetResult();
            }
        }
    }

    internal OpcServerOptions Options { get; }

    internal TimeProvider Time { get; }

    internal AddressSpace Space { get; }

    internal ServerSecurity Security { get; }

    internal SessionServices Sessions { get; }

    internal Task Thawed => _frozen?.Task ?? Task.CompletedTask;

    internal int MonitoredItems { get; set; }

    internal int MaxMonitoredItems { get; set; } = Limits.MonitoredItems;

    /// <summary>Lets a test play a faulty server: it sees each request first, and returns true if it has dealt with it.</summary>
    internal Func<Exchange, bool>? Intercept { get; set; }

    /// <summary>Lets a test replace a response, or lose it by returning null.</summary>
    internal Func<Exchange, IResponse, IResponse?>? Rewrite { get; set; }

    public OpcBatch Batch() => Space.Batch();

    /// <exception cref="OpcException">The port cannot be used.</exception>
    public void Start()
    {
        using var batch = Batch();
        _listener ??= new(this, new(Options.Address, Port), _log);
        Port = _listener.Port;
        _housekeeping ??= Time.CreateTimer(_ => KeepHouse(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
    }

    /// <summary>Also ends a freeze.</summary>
    public async Task StopAsync()
    {
        Interlocked.Exchange(ref _housekeeping, null)?.Dispose();
        DropConnections();
        Frozen = false;
        if (Interlocked.Exchange(ref _listener, null) is { } listener)
        {
            await listener.DisposeAsync().ConfigureAwait(false);
        }

        using var batch = Batch();
        Sessions.CloseWhere(_ => true);
    }

    /// <summary>Closes every socket, as a network fault would. Sessions stay until they time out.</summary>
    public void DropConnections()
    {
        foreach (var connection in _listener?.Connections ?? [])
        {
            connection.Close();
        }
    }

    public ValueTask DisposeAsync() => new(StopAsync());

    internal uint NextId() => Interlocked.Increment(ref _lastId);

    internal void Warn(string message) => _warnings.Warn("OPC UA server", message);

    internal void Handle(Exchange exchange)
    {
        if (Intercept?.Invoke(exchange) != true)
        {
            _dispatcher.Dispatch(exchange);
        }
    }

    private void KeepHouse()
    {
        using var batch = Batch();
        if (Frozen)
        {
            return;
        }

        _standard.UpdateClock();
        Sessions.CloseWhere(session => session.HasExpired);
        foreach (var connection in (_listener?.Connections ?? []).Where(connection => connection.IsOverdue))
        {
            connection.Refuse(StatusCode.BadTimeout);
        }
    }
}
