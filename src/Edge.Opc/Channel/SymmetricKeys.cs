using System.Runtime.InteropServices;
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
    private ICryptoTransform? _encryptor, _decryptor;

    public SymmetricKeys(PolicySuite suite, SecurityMode mode, byte[] senderNonce, byte[] receiverNonce)
    {
        var material = Derive(secret: receiverNonce, seed: senderNonce, SignatureBytes + suite.CipherKeyBytes + BlockBytes);
        _mac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, material[..SignatureBytes]);
        _iv = material[^BlockBytes..];
        _cipher = mode == SecurityMode.SignAndEncrypt ? Aes.Create() : null;
        _cipher?.SetKey(material.AsSpan(SignatureBytes, suite.CipherKeyBytes));
        _cipher?.Padding = PaddingMode.None;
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
        Transform(_encryptor ??= _cipher?.CreateEncryptor(_cipher.Key, _iv), output.Written[(start + ClearBytes)..]);
    }

    /// <summary>Decrypts in place, verifies, and only then reads the padding.</summary>
    public Memory<byte> Unprotect(Memory<byte> chunk)
    {
        var secret = chunk.Span[ClearBytes..];
        if (secret.Length < SignatureBytes || (_cipher is not null && secret.Length % BlockBytes != 0))
        {
            throw SecureChannel.ChecksFailed();
        }

        Transform(_decryptor ??= _cipher?.CreateDecryptor(_cipher.Key, _iv), chunk[ClearBytes..]);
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

    // AES-CBC in place. The final block takes the transform back to its IV, for less than the one-shot methods pay to set up a cipher for each chunk.
    private static void Transform(ICryptoTransform? cipher, ReadOnlyMemory<byte> blocks)
    {
        if (cipher is not null)
        {
            var bytes = MemoryMarshal.TryGetArray(blocks, out var segment) ? segment : throw new InvalidOperationException("A chunk must lie in an array.");
            cipher.TransformBlock(bytes.Array!, bytes.Offset, bytes.Count, bytes.Array!, bytes.Offset);
            cipher.TransformFinalBlock([], 0, 0);
        }
    }
}
