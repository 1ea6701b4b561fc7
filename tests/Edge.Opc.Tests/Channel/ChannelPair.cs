using System.Buffers.Binary;
using System.Collections.Concurrent;
using Edge.Opc.Binary;
using Edge.Opc.Channel;
using Edge.Opc.Security;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.Channel;

/// <summary>The two ends of an open channel with the smallest chunks, and no network between them.</summary>
internal sealed class ChannelPair
{
    private static readonly ConcurrentDictionary<(string, int), Identity> Identities = new();

    public ChannelPair(SecurityPolicy policy, SecurityMode mode, int clientBits = 2048, int serverBits = 2048, TimeProvider time = null)
    {
        var (suite, client, server) = (PolicySuite.Of(policy), IdentityOf("client", clientBits), IdentityOf("server", serverBits));
        Client = new(isClient: true, time ?? TimeProvider.System) { Id = 7, Mode = mode, Keys = suite is null ? null : new(suite, client, server) };
        Server = new(isClient: false, time ?? TimeProvider.System) { Id = 7, Mode = mode, Keys = suite is null ? null : new(suite, server, client) };
        Client.Accept(new(0, Limits.MinChunkBytes, Limits.MinChunkBytes, 0, 0));
        Renew(1);
    }

    public SecureChannel Client { get; }

    public SecureChannel Server { get; }

    public static List<byte[]> Seal(SecureChannel sender, byte[] body, FrameType type = FrameType.Message)
    {
        var output = new UaWriter(int.MaxValue);
        sender.Seal(type, 9, body, output);
        var chunks = new List<byte[]>();
        for (var rest = output.Written.Span; !rest.IsEmpty; rest = rest[chunks[^1].Length..])
        {
            chunks.Add(rest[..BinaryPrimitives.ReadInt32LittleEndian(rest[4..])].ToArray());
        }

        return chunks;
    }

    /// <summary>The bodies of the messages that the chunks complete.</summary>
    public static List<byte[]> Open(SecureChannel receiver, IEnumerable<byte[]> chunks) =>
        [.. chunks.Select(chunk => receiver.Open(chunk.ToArray())?.Body.ToArray()).OfType<byte[]>()];

    public void Renew(byte token)
    {
        byte[] Nonce(int start) => [.. Enumerable.Range(start + token, PolicySuite.NonceBytes).Select(i => (byte)i)];
        Client.AddToken(token, TimeSpan.FromHours(1), Nonce(0), Nonce(100));
        Server.AddToken(token, TimeSpan.FromHours(1), Nonce(100), Nonce(0));
    }

    private static Identity IdentityOf(string name, int bits) => Identities.GetOrAdd((name, bits), _ => Pki.IdentityOf(name, bits));
}
