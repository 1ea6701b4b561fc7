using Edge.Opc.Binary;
using Edge.Opc.Security;

namespace Edge.Opc.Channel;

/// <summary>What follows the channel id in an OPN chunk.</summary>
internal sealed record AsymmetricHeader(string? PolicyUri, byte[]? SenderCertificate, byte[]? ReceiverThumbprint)
{
    public static readonly AsymmetricHeader None = new(PolicySuite.UriOf(SecurityPolicy.None), null, null);
}

/// <summary>Protects OPN chunks, which are signed and encrypted in both secure modes.</summary>
internal sealed record AsymmetricKeys(PolicySuite Suite, Identity Own, Identity Peer)
{
    public AsymmetricHeader Header => new(PolicySuite.UriOf(Suite.Policy), Own.Encoded, Peer.Leaf.GetCertHash());

    /// <param name="start">Where the chunk starts in the output.</param>
    /// <param name="secretStart">Where its sequence header starts.</param>
    public void Protect(UaWriter output, int start, int secretStart)
    {
        var signatureBytes = RsaCipher.BlockBytes(Own.Key);
        var plainBlock = Suite.Cipher.PlainBlockBytes(Peer.Key);
        ChunkPadding.Append(output, output.Length - secretStart + signatureBytes, plainBlock, wide: Peer.Key.KeySize > 2048);
        var blocks = (output.Length - secretStart + signatureBytes) / plainBlock;
        output.Patch(start + 4, secretStart - start + (blocks * RsaCipher.BlockBytes(Peer.Key)));
        output.Append(Suite.Sign(Own.Key, output.Written.Span[start..]));
        var cipher = Suite.Cipher.Encrypt(Peer.Key, output.Written[secretStart..].ToArray());
        output.Length = secretStart;
        output.Append(cipher);
    }

    public Memory<byte> Unprotect(Memory<byte> chunk, int secretStart)
    {
        var signatureBytes = RsaCipher.BlockBytes(Peer.Key);
        var plain = Suite.Cipher.Decrypt(Own.Key, chunk.Span[secretStart..]);
        var readable = plain?.Length > signatureBytes;

        // A failed decryption is verified too, so that it takes about as long as a wrong signature.
        plain = readable ? plain! : new byte[signatureBytes];
        var content = plain.AsMemory(..^signatureBytes);
        return Suite.Verify(Peer.Key, [.. chunk.Span[..secretStart], .. content.Span], plain.AsSpan(^signatureBytes..)) && readable
            ? content[..ChunkPadding.Strip(content.Span, wide: Own.Key.KeySize > 2048)]
            : throw SecureChannel.ChecksFailed();
    }
}
