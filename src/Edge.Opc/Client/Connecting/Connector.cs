using Edge.Opc.Channel;
using Edge.Opc.Security;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Connecting;

/// <summary>From a URL to an active session, for one link. It never leaves more than one session on the server.</summary>
internal sealed class Connector(EndpointUrl url, OpcLinkOptions options, TimeProvider time, Action<string> warn)
{
    private const int ReclaimAttempts = 3;

    /// <summary>How long a server that has stopped answering may hold up our own stop.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);
    private SessionTicket? _ticket;

    private CertificateStore Store => options.Certificates
        ?? throw new OpcException(StatusCode.BadConfigurationError, "This connection needs certificates, and the link has no certificate store.");

    public async Task<ClientSession> ConnectAsync(CancellationToken cancellation)
    {
        await ReclaimAsync(cancellation).ConfigureAwait(false);
        var choice = EndpointChoice.From(await new EndpointFinder(url, options, OpenAsync).FindAsync(cancellation).ConfigureAwait(false), options);
        var server = options.Security == SecurityPolicy.None && choice.PasswordCipher is null ? null : Identity.OfPeer(choice.Endpoint.Certificate);
        var keys = PolicySuite.Of(options.Security) is { } suite ? new AsymmetricKeys(suite, Store.Identity, server!) : null;

        // The advertised host may be a name that only the PLC knows, so only the path is taken from it.
        var path = EndpointUrl.PathOf(choice.Endpoint.Url ?? "");
        var ticket = new SessionTicket(url with { Path = path.Length > 0 || url.Path == EndpointFinder.DiscoveryPath ? path : url.Path }, choice, server, keys);
        CheckCertificates(ticket);
        ClientChannel? channel = null;
        try
        {
            channel = await OpenAsync(ticket, cancellation).ConfigureAwait(false);
            await ticket.CreateAsync(channel, options, cancellation).ConfigureAwait(false);
            _ticket = ticket;
            await ticket.ActivateAsync(channel, options, cancellation).ConfigureAwait(false);
            return new(channel, ticket, options, time);
        }
        catch (Exception e)
        {
            if (channel is not null)
            {
                await CloseAsync(channel, ticket).ConfigureAwait(false);
            }

            cancellation.ThrowIfCancellationRequested();
            throw e is OpcException refusal ? Explain.WithRemedy(refusal, options) : Explain.Defect(e);
        }
    }

    /// <summary>At every connection and key renewal.</summary>
    public void CheckCertificates(SessionTicket ticket)
    {
        if (ticket.Server is { } server)
        {
            var check = new CertificateCheck(Store, server, PeerRole.Server) { Host = url.Host };
            check.Run().ForEach(warn);
            check.CheckUri(ticket.Choice.Endpoint.Server.Uri);
        }

        if (ticket.Keys is { } keys && CertificateCheck.ExpiryWarning("Our", keys.Own.Leaf, Store.Time.GetUtcNow()) is { } warning)
        {
            warn(warning);
        }
    }

    /// <summary>Closes session and channel. If the server cannot be told, the session is remembered for <see cref="ReclaimAsync"/>.</summary>
    public async Task CloseAsync(ClientChannel channel, SessionTicket ticket)
    {
        using (channel)
        using (var patience = new CancellationTokenSource(Farewell, time))
        {
            try
            {
                if (ticket.Token is { } token)
                {
                    await channel.ExchangeAsync(token, new CloseSessionRequest(DeleteSubscriptions: true), patience.Token).ConfigureAwait(false);
                    _ticket = null;
                }
            }
            catch (Exception e) when (e is OpcException or OperationCanceledException)
            {
                // The link is down.
            }
        }
    }

    /// <summary>A last, brief attempt to free a session that a lost connection left behind.</summary>
    public async Task LeaveAsync()
    {
        using var patience = new CancellationTokenSource(Farewell, time);
        await ReclaimAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>
    /// Reactivates the session that a lost connection left behind, and closes it. A PLC has few sessions, and a fresh one
    /// carries no stale subscriptions, types or namespace indexes.
    /// </summary>
    private async Task ReclaimAsync(CancellationToken cancellation)
    {
        if (_ticket is not { } ticket)
        {
            return;
        }

        try
        {
            using var channel = await OpenAsync(ticket, cancellation).ConfigureAwait(false);
            _ticket = ++ticket.Reclaims < ReclaimAttempts ? ticket : null;
            await ticket.ActivateAsync(channel, options, cancellation).ConfigureAwait(false);
            await CloseAsync(channel, ticket).ConfigureAwait(false);
        }
        catch (OpcException e) when (e.Status != StatusCode.BadNotConnected && e.Status != StatusCode.BadTimeout)
        {
            // Any answer but a dropped connection means that the session is gone or out of reach for good.
            _ticket = e.Status == StatusCode.BadConnectionClosed ? _ticket : null;
        }
        catch (OpcException e) when (e.Status == StatusCode.BadTimeout && ++ticket.Reclaims >= ReclaimAttempts)
        {
            _ticket = null;
        }
    }

    private Task<ClientChannel> OpenAsync(SessionTicket ticket, CancellationToken cancellation) =>
        OpenAsync(ticket.Url, ticket.Keys, ticket.Choice.Endpoint.Mode, cancellation);

    private async Task<ClientChannel> OpenAsync(EndpointUrl at, AsymmetricKeys? keys, SecurityMode mode, CancellationToken cancellation)
    {
        var stream = await ClientChannel.DialAsync(url, options.RequestTimeout, time, cancellation).ConfigureAwait(false);
        var channel = new ClientChannel(stream, keys, mode, options.RequestTimeout, time);
        try
        {
            await channel.OpenAsync(at, options.TokenLifetime, cancellation).ConfigureAwait(false);
            return channel;
        }
        catch
        {
            channel.Dispose();
            throw;
        }
    }
}
