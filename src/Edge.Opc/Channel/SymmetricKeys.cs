using System.Security.Cryptography;
using Edge.Opc.Binary;
using Edge.Opc.Security;

namespace Edge.Opc.Channel;

/// <summary>Protects the chunks of one direction under one token.</summary>
internal sealed class SymmetricKeys
{
    /// <summary>The frame header, the channel id and the token id are signed but never encrypted.</summary>
    public const int ClearBytes = Frames.HeaderBytes + 8;
    private const int SignatureBytes = 32, BlockBytes = 16;

    private readonly IncrementalHash _mac;
    private readonly Aes? _cipher;
    private readonly byte[] _iv;

    public SymmetricKeys(PolicySuite suite, SecurityMode mode, byte[] senderNonce, byte[] receiverNonce)
    {
        var material = Derive(secret: receiverNonce, seed: senderNonce, SignatureBytes + suite.CipherKeyBytes + BlockBytes);
        _mac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, material[..SignatureBytes]);
        _iv = material[^BlockBytes..];
        _cipher = mode == SecurityMode.SignAndEncrypt ? Aes.Create() : null;
        _cipher?.SetKey(material.AsSpan(SignatureBytes, suite.CipherKeyBytes));
    }

    // P_SHA256: A₀ = seed, Aᵢ = HMAC(secret, Aᵢ₋₁); the stream is HMAC(secret, A₁ ‖ seed) ‖ HMAC(secret, A₂ ‖ seed) ‖ …
    public static byte[] Derive(byte[] secret, byte[] seed, int length)
    {
        var stream = new List<byte>();
        for (var a = HMACSHA256.HashData(secret, seed); stream.Count < length; a = HMACSHA256.HashData(secret, a))
        {
            stream.AddRange(HMACSHA256.HashData(secret, (byte[])[.. a, .. seed]));
        }

        return [.. stream[..length]];
    }

    /// <summary>How many bytes fit between a chunk's clear part and its padding or signature.</summary>
    public int Capacity(int chunkBytes) =>
        _cipher is null ? chunkBytes - ClearBytes - SignatureBytes : ((chunkBytes - ClearBytes) / BlockBytes * BlockBytes) - SignatureBytes - 1;

    /// <summary>Pads, signs and encrypts the chunk that runs from <paramref name="start"/> to the end of the output.</summary>
    public void Protect(UaWriter output, int start)
    {
        if (_cipher is not null)
        {
            ChunkPadding.Append(output, output.Length - start - ClearBytes + SignatureBytes, BlockBytes, wide: false);
        }

        output.Patch(start + 4, output.Length - start + SignatureBytes);
        _mac.AppendData(output.Written.Span[start..]);
        _mac.GetHashAndReset(output.Append(SignatureBytes));
        var secret = output.Written.Span[(start + ClearBytes)..];
        _cipher?.EncryptCbc(secret, _iv, secret, PaddingMode.None);
    }

    /// <summary>Decrypts in place, verifies, and only then reads the padding.</summary>
    public Memory<byte> Unprotect(Memory<byte> chunk)
    {
        var secret = chunk.Span[ClearBytes..];
        if (secret.Length < SignatureBytes || (_cipher is not null && secret.Length % BlockBytes != 0))
        {
            throw SecureChannel.ChecksFailed();
        }

        _cipher?.DecryptCbc(secret, _iv, secret, PaddingMode.None);
        Span<byte> expected = stackalloc byte[SignatureBytes];
        _mac.AppendData(chunk.Span[..^SignatureBytes]);
        _mac.GetHashAndReset(expected);
        if (!CryptographicOperations.FixedTimeEquals(expected, secret[^SignatureBytes..]))
        {
            throw SecureChannel.ChecksFailed();
        }

        var content = chunk[ClearBytes..^SignatureBytes];
        return _cipher is null ? content : content[..ChunkPadding.Strip(content.Span, wide: false)];
    }
}
