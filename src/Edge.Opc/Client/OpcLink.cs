using Edge.Opc.Client.Connecting;
using Edge.Opc.Client.Redundancy;
using Edge.Opc.Client.Subscribing;
using Microsoft.Extensions.Logging;

namespace Edge.Opc.Client;

/// <summary>A self-healing connection to one server, or to one of a redundant pair. Links share nothing, so one that hangs never delays another.</summary>
public sealed class OpcLink : IOpcLink
{
    private readonly Lock _gate = new();
    private readonly List<TagTable> _tables = [];
    private readonly CancellationTokenSource _disposed = new();
    private readonly TimeProvider _time;
    private readonly ServerLine[] _servers;
    private readonly TimeSpan _retryInterval;
    private volatile LiveSession? _live;
    private ServerLine _used;
    private int _connections;
    private Task _running = Task.CompletedTask;

    /// <param name="time">A clock that runs in real time: it drives time-outs and key renewal.</param>
    /// <exception cref="ArgumentException">The options contradict themselves.</exception>
    public OpcLink(OpcLinkOptions options, TimeProvider time, ILogger log)
    {
        OpcLinkOptions[] each = options.Standby is { } standby ? [options, options with { Endpoint = standby, Standby = options.Endpoint }] : [options];
        (_time, _servers) = (time, [.. each.Select(one => new ServerLine(one, time, log, OnChange))]);
        _used = _servers[0];
        _retryInterval = options.RetryInterval;
    }

    public LinkStatus Status
    {
        get
        {
            lock (_gate)
            {
                return (_servers.Length > 1 ? PairStatus() : _used.Status) with
                {
                    Connected = _live is not null,
                    Connections = _connections,
                    ClockSkew = _live?.Session.ClockSkew,
                    Intervals = [.. _tables.Select(table => table.Granted).OfType<GrantedIntervals>()],
                    TokenRenewals = _servers.Sum(server => server.Events.Renewals),
                    Gaps = _servers.Sum(server => server.Events.Gaps),
                    Renamed = _live?.Session.Names.Renamed ?? [],
                };
            }
        }
    }

    internal LiveSession Live => _live ?? throw new OpcException(StatusCode.BadNotConnected, Status.Problem ?? "Not connected.");

    public Task RunAsync(CancellationToken cancellation) => Start(
        stop => Task.WhenAll([.. _servers.Select(server => server.KeepConnectedAsync(stop)), ArbitrateAsync(stop)]),
        cancellation);

    public async Task ConnectAsync(CancellationToken cancellation)
    {
        var connected = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var running = Start(async stop =>
        {
            using var connecting = CancellationTokenSource.CreateLinkedTokenSource(stop, cancellation);
            var live = await _servers[0].OpenAsync(connecting.Token).ConfigureAwait(false);
            Use(_servers[0], live);
            connected.SetResult();
            await _servers[0].ServeAsync(live, stop).ConfigureAwait(false);
        }, CancellationToken.None);
        await (await Task.WhenAny(connected.Task, running).ConfigureAwait(false)).ConfigureAwait(false);
        ObjectDisposedException.ThrowIf(!connected.Task.IsCompleted, this);
    }

    public ITagSubscription Subscribe(IReadOnlyList<NodeAddress> nodes, TimeSpan interval)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(interval, TimeSpan.Zero);
        var table = new TagTable(nodes, interval);
        lock (_gate)
        {
            _tables.Add(table);
            _live?.Feed(table);
        }

        return table;
    }

    public Task<StatusCode[]> WriteAsync(IReadOnlyList<TagWrite> writes, CancellationToken cancellation) =>
        _live?.Writer.WriteAsync(writes, cancellation) ?? Task.FromResult(Enumerable.Repeat(StatusCode.BadNotConnected, writes.Count).ToArray());

    public async Task<OpcDataType[]> GetDataTypesAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation) =>
        _live is { } live ? Array.ConvertAll(await live.Types.GetAsync(nodes, cancellation).ConfigureAwait(false), tag => tag.Type) : new OpcDataType[nodes.Count];

    public async Task<TagValue[]> ReadAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation) =>
        await Live.Reader.ReadAsync(nodes, anew: false, cancellation).ConfigureAwait(false);

    public async Task<TagDescription[]> DescribeAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation) =>
        await Live.Reader.DescribeAsync(nodes, cancellation).ConfigureAwait(false);

    public async Task<IReadOnlyList<BrowseEntry>> BrowseAsync(NodeAddress parent, CancellationToken cancellation) =>
        await Live.Browser.BrowseAsync(parent, cancellation).ConfigureAwait(false);

    public async ValueTask DisposeAsync()
    {
        await _disposed.CancelAsync().ConfigureAwait(false);
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Task Start(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        lock (_gate)
        {
            return _running = !_running.IsCompleted ? throw new InvalidOperationException("The link is already running.") : Task.Run(async () =>
            {
                using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _disposed.Token);
                try
                {
                    await work(stop.Token).ConfigureAwait(false);
                }
                catch (OperationCanceledException) when (stop.IsCancellationRequested)
                {
                    await Task.WhenAll(_servers.Select(server => server.LeaveAsync())).ConfigureAwait(false);
                }
            }, CancellationToken.None);
        }
    }

    private Task ArbitrateAsync(CancellationToken stop) =>
        _servers.Length > 1 ? new PairArbiter(_servers, Use, new(Tables, _time), _time).RunAsync(_retryInterval, stop) : Task.CompletedTask;

    private TagTable[] Tables()
    {
        lock (_gate)
        {
            return [.. _tables];
        }
    }

    /// <summary>A lone server is used as soon as it is there. In a pair that is the arbiter's choice.</summary>
    private void OnChange(ServerLine server, LiveSession? live)
    {
        if (live is null || _servers.Length == 1)
        {
            Use(server, live);
        }
    }

    private void Use(ServerLine server, LiveSession? live)
    {
        lock (_gate)
        {
            if (live is null)
            {
                _live = server == _used ? null : _live;
            }
            else if (live == server.Live && live != _live)
            {
                (_live, _used) = (live, server);
                _connections++;
                _tables.ForEach(live.Feed);
                if (_servers.Length > 1)
                {
                    server.Events.Inform($"This server of the pair is now in use. Its ServiceLevel is {live.Session.ServiceLevel}.");
                }
            }
        }
    }

    private LinkStatus PairStatus()
    {
        var problems = _servers.Where(server => _live is null || server != _used)
            .Select(server => PairArbiter.Problem(server) is { } problem ? $"{server.Url}: {problem}" : null).OfType<string>().ToList();
        var text = problems.Count > 0 ? string.Join(" ", problems) : null;
        return _used.Status with
        {
            Problem = _live is null ? text ?? "It is changing to the other server." : null,
            SpareProblem = _live is null ? null : text,
            UntrustedCertificateFile = _servers.Select(server => server.Status.UntrustedCertificateFile).FirstOrDefault(file => file is not null),
            ServerCertificateExpires = _servers.Min(server => server.Status.ServerCertificateExpires),
        };
    }
}
