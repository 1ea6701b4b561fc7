using Edge.Opc.Binary;
using Edge.Opc.Security;
using Edge.Opc.Services;

namespace Edge.Opc.Server;

/// <summary>Creating and activating take the server's lock only around their bookkeeping, so RSA never holds up a batch.</summary>
internal sealed class SessionServices(OpcServer server, ServerSecurity security, int maxSessions)
{
    private readonly Dictionary<NodeId, Session> _sessions = [];

    public IReadOnlyCollection<Session> All => _sessions.Values;

    public CreateSessionResponse Create(ServerConnection connection, CreateSessionRequest request)
    {
        var keys = connection.Channel.Keys;
        if (keys is null && !security.OffersNone)
        {
            throw new OpcException(StatusCode.BadSecurityPolicyRejected, "A client asked for a session without security, which is not offered.");
        }

        if (keys is not null)
        {
            if (!keys.Peer.IsLeafOf(request.Certificate))
            {
                throw new OpcException(StatusCode.BadSecurityChecksFailed, "A client's session and channel have different certificates.");
            }

            if (!(request.Nonce?.Length >= PolicySuite.NonceBytes))
            {
                throw new OpcException(StatusCode.BadNonceInvalid, "A client's nonce for its session is too short.");
            }

            security.CheckUri(keys.Peer, request.Client.Uri);
        }

        var timeoutMs = request.TimeoutMs > 0 ? Math.Clamp(request.TimeoutMs, 1000, 3_600_000) : 60_000;
        var session = Add(new(server, connection, TimeSpan.FromMilliseconds(timeoutMs)));
        return new(new(server.NextId(), 1), session.Token, timeoutMs, session.Nonce, security.Own?.Encoded, security.Endpoints(connection.Url), [],
            keys?.Suite.Prove(keys.Own, keys.Peer, request.Nonce) ?? default, Limits.MessageBytes);
    }

    public ActivateSessionResponse Activate(Exchange exchange, ActivateSessionRequest request)
    {
        var connection = exchange.Connection;
        var keys = connection.Channel.Keys;
        Session session;
        using (server.Batch())
        {
            session = Find(exchange);
        }

        var (before, nonce) = (session.Connection, session.Nonce);
        var sameSecurity = before.Channel.Mode == connection.Channel.Mode && before.Channel.Keys?.Suite == keys?.Suite
            && (keys is null || keys.Peer.IsLeafOf(before.Channel.Keys!.Peer.Encoded));
        if (before != connection && !(session.IsActive && sameSecurity))
        {
            throw new OpcException(StatusCode.BadSecureChannelIdInvalid, "A client tried to take over a session from another channel.");
        }

        if (keys is not null && !keys.Suite.IsProof(request.Signature, keys.Own, keys.Peer, nonce))
        {
            throw new OpcException(StatusCode.BadApplicationSignatureInvalid, "A client's signature for its session is wrong.");
        }

        var user = security.LogIn(request.Identity, keys?.Suite, nonce);
        using var batch = server.Batch();
        if (before != connection)
        {
            if (user != session.UserName)
            {
                throw new OpcException(StatusCode.BadIdentityTokenRejected, "A client tried to take over another user's session.");
            }

            session.Subscriptions.FailPublishes(StatusCode.BadSecureChannelIdInvalid);
        }

        (session.Connection, session.UserName, session.IsActive, session.Nonce) = (connection, user, true, PolicySuite.NewNonce());
        connection.Channel.Assembler.MaxMessageBytes = Limits.MessageBytes;
        return new(session.Nonce, []);
    }

    /// <summary>The session in which a request may be served. Call it under the lock, as all that follow.</summary>
    public Session Authorize(Exchange exchange)
    {
        var session = Find(exchange);
        return session.Connection != exchange.Connection ? throw Operations.Refusal(StatusCode.BadSecureChannelIdInvalid)
            : session.IsActive || exchange.Request is CloseSessionRequest ? session
            : throw Operations.Refusal(StatusCode.BadSessionNotActivated);
    }

    public CloseSessionResponse Close(Session session)
    {
        _sessions.Remove(session.Token);
        session.Subscriptions.Close();
        return new();
    }

    public void CloseWhere(Func<Session, bool> condition) => All.Where(condition).ToList().ForEach(session => Close(session));

    /// <summary>An active session outlives its connection, so that the client can come back to it.</summary>
    public void Disconnected(ServerConnection connection)
    {
        CloseWhere(session => session.Connection == connection && !session.IsActive);
        foreach (var session in All.Where(session => session.Connection == connection))
        {
            session.Subscriptions.FailPublishes(StatusCode.BadSecureChannelClosed);
        }
    }

    private Session Add(Session session)
    {
        using var batch = server.Batch();
        if (_sessions.Count >= maxSessions)
        {
            // A peer that cannot log in must not be able to fill the table.
            Close(All.Where(other => !other.IsActive).MinBy(other => other.LastUsed)
                ?? throw new OpcException(StatusCode.BadTooManySessions, $"A client was refused because all {maxSessions} sessions are in use."));
        }

        return _sessions[session.Token] = session;
    }

    private Session Find(Exchange exchange)
    {
        var session = _sessions.GetValueOrDefault(exchange.Header.AuthenticationToken) ?? throw Operations.Refusal(StatusCode.BadSessionIdInvalid);
        session.LastUsed = server.Time.GetTimestamp();
        return session;
    }
}
