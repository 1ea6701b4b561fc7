using Edge.Opc.Client.Connecting;
using Edge.Opc.Client.Subscribing;
using Edge.Opc.Security;
using Microsoft.Extensions.Logging;
using Polly;

namespace Edge.Opc.Client;

/// <summary>A self-healing connection to one server. Links share nothing, so one that hangs never delays another.</summary>
public sealed class OpcLink : IOpcLink
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(100), SteadyAfter = TimeSpan.FromMinutes(1);

    private readonly Lock _gate = new();
    private readonly List<TagTable> _tables = [];
    private readonly CancellationTokenSource _disposed = new();
    private readonly OpcLinkOptions _options;
    private readonly TimeProvider _time;
    private readonly LinkEvents _events;
    private readonly Connector _connector;
    private volatile LiveSession? _live;
    private LinkStatus _status = new() { Problem = "Not connected yet." };
    private Task _running = Task.CompletedTask;

    /// <param name="time">A clock that runs in real time: it drives time-outs and key renewal.</param>
    /// <exception cref="ArgumentException">The options contradict themselves.</exception>
    public OpcLink(OpcLinkOptions options, TimeProvider time, ILogger log)
    {
        var url = options.Check();
        (_options, _time, _events) = (options, time, new(url.ToString(), log));
        _connector = new(url, options, time, _events.Warn);
    }

    public LinkStatus Status
    {
        get
        {
            lock (_gate)
            {
                return _status with
                {
                    ClockSkew = _live?.Session.ClockSkew,
                    Intervals = [.. _tables.Select(table => table.Granted).OfType<GrantedIntervals>()],
                    TokenRenewals = _events.Renewals,
                    Gaps = _events.Gaps,
                };
            }
        }
    }

    internal LiveSession Live => _live ?? throw new OpcException(StatusCode.BadNotConnected, Status.Problem ?? "Not connected.");

    public Task RunAsync(CancellationToken cancellation) => Start(KeepConnectedAsync, cancellation);

    public async Task ConnectAsync(CancellationToken cancellation)
    {
        var connected = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var running = Start(async stop =>
        {
            using var connecting = CancellationTokenSource.CreateLinkedTokenSource(stop, cancellation);
            var live = await OpenAsync(connecting.Token).ConfigureAwait(false);
            connected.SetResult();
            await ServeAsync(live, stop).ConfigureAwait(false);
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
        await Live.Reader.ReadAsync(nodes, cancellation).ConfigureAwait(false);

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
                    await _connector.LeaveAsync().ConfigureAwait(false);
                }
            }, CancellationToken.None);
        }
    }

    private async Task KeepConnectedAsync(CancellationToken cancellation)
    {
        var retry = new ResiliencePipelineBuilder { TimeProvider = _time }.AddRetry(new()
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            Delay = FirstPause,
            MaxDelay = _options.MaxReconnectDelay,
            OnRetry = attempt =>
            {
                _events.Warn(attempt.Outcome.Exception!.Message);
                return default;
            },
        }).Build();

        // A session that is lost soon after it began counts as a failed attempt, so a flapping server is backed off from too.
        while (true)
        {
            await retry.ExecuteAsync(async token =>
            {
                var live = await OpenAsync(token).ConfigureAwait(false);
                var opened = _time.GetTimestamp();
                var cause = await ServeAsync(live, token).ConfigureAwait(false);
                _events.Forget();
                _events.Warn(_time.GetElapsedTime(opened) > SteadyAfter ? cause.Message : throw cause);
            }, cancellation).ConfigureAwait(false);
        }
    }

    private async Task<LiveSession> OpenAsync(CancellationToken cancellation)
    {
        LiveSession? live = null;
        try
        {
            live = new(await _connector.ConnectAsync(cancellation).ConfigureAwait(false), _connector, _events);
            await live.PrepareAsync(cancellation).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            if (live is not null)
            {
                await live.DisposeAsync().ConfigureAwait(false);
            }

            cancellation.ThrowIfCancellationRequested();
            throw Down(e switch { OpcException known => known, InvalidDataException => new(StatusCode.BadConfigurationError, e.Message, e), _ => Explain.Defect(e) });
        }

        Up(live);
        return live;
    }

    private async Task<OpcException> ServeAsync(LiveSession live, CancellationToken cancellation)
    {
        await ((Task)live.Session.Ended).WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var cause = Down(live.Session.Ended.IsCompleted ? await live.Session.Ended.ConfigureAwait(false) : new(StatusCode.BadNotConnected, "The link was closed."));
        await live.DisposeAsync().ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        return cause;
    }

    private void Up(LiveSession live)
    {
        var ticket = live.Session.Ticket;
        var (name, advertised) = (PeerText.Clean(ticket.Choice.Endpoint.Server.Name.Text), PeerText.Clean(ticket.Choice.Endpoint.Url));
        _events.Inform($"Connected to '{name}' with {(ticket.Keys is null ? "no security" : $"{_options.Security}, {_options.Mode}")}."
            + (advertised == ticket.Url.ToString() ? "" : $" It advertises itself as {advertised}."));
        lock (_gate)
        {
            _live = live;
            _status = new()
            {
                Connected = true,
                Connections = _status.Connections + 1,
                ServerName = name,
                AdvertisedEndpoint = advertised,
                ServerCertificateExpires = ticket.Server?.Leaf.NotAfter.ToUniversalTime(),
            };
            _tables.ForEach(live.Feed);
        }
    }

    private OpcException Down(OpcException cause)
    {
        lock (_gate)
        {
            _live = null;
            _status = _status with { Connected = false, Problem = cause.Message, UntrustedCertificateFile = (cause as CertificateRefusedException)?.RejectedFile };
            return cause;
        }
    }
}
