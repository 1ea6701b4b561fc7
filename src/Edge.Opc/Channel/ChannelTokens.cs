namespace Edge.Opc.Channel;

/// <param name="Issued">A timestamp of our monotonic clock: the peer's calendar plays no part.</param>
internal sealed record ChannelToken(uint Id, long Issued, TimeSpan Lifetime, SymmetricKeys? Sending, SymmetricKeys? Receiving);

/// <summary>
/// The tokens in use, oldest first. A client sends under a new token at once. A server goes on with the old one until the
/// client has used the new one or the old one has run out. Only the receiving thread changes the list.
/// </summary>
internal sealed class ChannelTokens(bool isClient, TimeProvider time)
{
    private const int Kept = 3;
    private static readonly TimeSpan LeastGrace = TimeSpan.FromSeconds(30);
    private volatile ChannelToken[] _tokens = [];

    public bool IsEmpty => _tokens.Length == 0;

    public bool HasExpired => _tokens is [.., var newest] && IsPastGrace(newest);

    public ChannelToken ForSending
    {
        get
        {
            var tokens = _tokens;
            return isClient || time.GetElapsedTime(tokens[0].Issued) > tokens[0].Lifetime ? tokens[^1] : tokens[0];
        }
    }

    public void Add(ChannelToken token) => _tokens = [.. _tokens.TakeLast(Kept - 1), token];

    public ChannelToken ForReceiving(uint id)
    {
        var tokens = _tokens;
        for (var i = tokens.Length - 1; i >= 0; i--)
        {
            if (tokens[i].Id == id && !IsPastGrace(tokens[i]))
            {
                return tokens[i];
            }
        }

        throw new OpcException(StatusCode.BadSecureChannelTokenUnknown, "A chunk came under an unknown or expired token.");
    }

    /// <summary>A verified chunk has arrived under this token.</summary>
    public void Confirm(ChannelToken token)
    {
        if (!isClient && !ReferenceEquals(_tokens[0], token))
        {
            _tokens = _tokens[Array.IndexOf(_tokens, token)..];
        }
    }

    // A quarter of the lifetime, but never so little that a busy machine drops a short-lived token's channel.
    private bool IsPastGrace(ChannelToken token) =>
        time.GetElapsedTime(token.Issued) - token.Lifetime > (token.Lifetime / 4 > LeastGrace ? token.Lifetime / 4 : LeastGrace);
}
