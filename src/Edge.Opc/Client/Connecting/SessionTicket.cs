using Edge.Opc.Binary;
using Edge.Opc.Channel;
using Edge.Opc.Security;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Connecting;

/// <summary>All that is needed to activate one session, on its first channel or a later one.</summary>
/// <param name="server">Null if nothing is signed or encrypted with the server's certificate, in which case it need have none.</param>
internal sealed class SessionTicket(EndpointUrl url, EndpointChoice choice, Identity? server, AsymmetricKeys? keys)
{
    private byte[]? _nonce;

    public EndpointUrl Url { get; } = url;

    public EndpointChoice Choice { get; private set; } = choice;

    public Identity? Server { get; } = server;

    public AsymmetricKeys? Keys { get; } = keys;

    /// <summary>Null until the session has been created.</summary>
    public NodeId? Token { get; private set; }

    public TimeSpan Timeout { get; private set; }

    public int Reclaims { get; set; }

    public async Task CreateAsync(ClientChannel channel, OpcLinkOptions options, CancellationToken cancellation)
    {
        var name = options.Certificates?.Options.ApplicationName ?? "Edge";
        var uri = Keys is null ? $"urn:{Environment.MachineName}:Edge" : options.Certificates!.ApplicationUri;
        var request = new CreateSessionRequest(
            new(uri, ApplicationDescription.EdgeProductUri, new(name), ApplicationType.Client), null, Url.ToString(), name,
            PolicySuite.NewNonce(), Keys?.Own.Encoded, options.SessionTimeout.TotalMilliseconds, Limits.MessageBytes);
        var response = (await channel.ExchangeAsync(default, request, cancellation).ConfigureAwait(false)).Expect(request);
        (Token, _nonce) = (response.AuthenticationToken, response.Nonce);
        Timeout = response.TimeoutMs is >= 1 and <= uint.MaxValue ? TimeSpan.FromMilliseconds(response.TimeoutMs) : options.SessionTimeout;
        if (Keys is null)
        {
            return;
        }

        if (!Keys.Peer.IsLeafOf(response.Certificate) || !Keys.Suite.IsProof(response.Signature, Keys.Own, Keys.Peer, request.Nonce!))
        {
            throw new OpcException(StatusCode.BadApplicationSignatureInvalid, "The server's session is not signed with the certificate of its channel.");
        }

        // Discovery was unsecured, so anyone could have altered it. This list is signed.
        Choice = response.Endpoints.Length == 0 ? Choice : EndpointChoice.From(response.Endpoints, options);
    }

    public async Task ActivateAsync(ClientChannel channel, OpcLinkOptions options, CancellationToken cancellation)
    {
        if (Server is not null && !(_nonce?.Length >= PolicySuite.NonceBytes))
        {
            throw new OpcException(StatusCode.BadNonceInvalid, $"The server's nonce for the session is missing or shorter than {PolicySuite.NonceBytes} bytes.");
        }

        var request = new ActivateSessionRequest(Keys?.Suite.Prove(Keys.Own, Keys.Peer, _nonce) ?? default, [], ["en"], Choice.Identify(options, Server, _nonce), default);
        _nonce = (await channel.ExchangeAsync(Token!.Value, request, cancellation).ConfigureAwait(false)).Expect(request).Nonce;
    }
}
