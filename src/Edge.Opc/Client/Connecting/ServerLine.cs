using Edge.Opc.Client.Redundancy;
using Edge.Opc.Client.Tags;
using Edge.Opc.Security;
using Microsoft.Extensions.Logging;
using Polly;

namespace Edge.Opc.Client.Connecting;

/// <summary>Keeps a session with one server.</summary>
internal sealed class ServerLine
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(100), SteadyAfter = TimeSpan.FromMinutes(1);

    private readonly OpcLinkOptions _options;
    private readonly TimeProvider _time;
    private readonly Connector _connector;
    private readonly ElementGuard _elements;
    private readonly Action<ServerLine, LiveSession?> _changed;

    /// <param name="changed">Told of a session that is ready, and with null of its end, before it is disposed.</param>
    public ServerLine(OpcLinkOptions options, TimeProvider time, ILogger log, Action<ServerLine, LiveSession?> changed)
    {
        Url = options.Check();
        (_options, _time, _changed, Events) = (options, time, changed, new(Url.ToString(), log));
        (_connector, _elements) = (new(Url, options, time, Events.Warn), new(Events));
    }

    public EndpointUrl Url { get; }

    public LinkEvents Events { get; }

    public LiveSession? Live { get; private set; }

    public LinkStatus Status { get; private set; } = new() { Problem = "Not connected yet." };

    /// <summary>Whether a first attempt to connect has ended, either way.</summary>
    public bool WasTried { get; private set; }

    /// <summary>Of a pair: it answers, but was last seen without values from its PLC. This outlives sessions.</summary>
    public bool HasLostPlc { get; set; }

    public Task LeaveAsync() => _connector.LeaveAsync();

    public async Task KeepConnectedAsync(CancellationToken cancellation)
    {
        var retry = new ResiliencePipelineBuilder { TimeProvider = _time }.AddRetry(new()
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            Delay = FirstPause,
            MaxDelay = _options.MaxReconnectDelay,
            DelayGenerator = attempt => new((attempt.Outcome.Exception as MaintenanceException)?.Pause),
            OnRetry = attempt =>
            {
                Events.Warn(attempt.Outcome.Exception!.Message);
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
                Events.Forget();
                Events.Warn(_time.GetElapsedTime(opened) > SteadyAfter && cause is not MaintenanceException ? cause.Message : throw cause);
            }, cancellation).ConfigureAwait(false);
        }
    }

    public async Task<LiveSession> OpenAsync(CancellationToken cancellation)
    {
        LiveSession? live = null;
        try
        {
            live = new(await _connector.ConnectAsync(cancellation).ConfigureAwait(false), _connector, Events, _elements);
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

    public async Task<OpcException> ServeAsync(LiveSession live, CancellationToken cancellation)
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
        Events.Inform($"Connected to '{name}' with {(ticket.Keys is null ? "no security" : $"{_options.Security}, {_options.Mode}")}."
            + (advertised == ticket.Url.ToString() ? "" : $" It advertises itself as {advertised}."));
        if (live.Session.DoubtAlone is { } doubt)
        {
            Events.Warn(doubt);
        }

        Status = new() { Connected = true, ServerName = name, AdvertisedEndpoint = advertised, ServerCertificateExpires = ticket.Server?.Leaf.NotAfter.ToUniversalTime() };
        (Live, WasTried) = (live, true);
        _changed(this, live);
    }

    private OpcException Down(OpcException cause)
    {
        Status = Status with { Connected = false, Problem = cause.Message, UntrustedCertificateFile = (cause as CertificateRefusedException)?.RejectedFile };
        (Live, WasTried) = (null, true);
        _changed(this, null);
        return cause;
    }
}
