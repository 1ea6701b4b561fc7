using System.Security.Cryptography;

namespace Edge.Opc.Security;

/// <summary>RSA applied block by block.</summary>
/// <param name="Overhead">Bytes of each block that the padding takes.</param>
internal sealed record RsaCipher(RSAEncryptionPadding Padding, int Overhead, string Uri)
{
    public static readonly RsaCipher OaepSha1 = new(RSAEncryptionPadding.OaepSHA1, 42, "http://www.w3.org/2001/04/xmlenc#rsa-oaep");
    public static readonly RsaCipher OaepSha256 = new(RSAEncryptionPadding.OaepSHA256, 66, "http://opcfoundation.org/UA/security/rsa-oaep-sha2-256");

    /// <summary>Only ever wraps a password that an encrypted channel already protects.</summary>
    public static readonly RsaCipher Pkcs1 = new(RSAEncryptionPadding.Pkcs1, 11, "http://www.w3.org/2001/04/xmlenc#rsa-1_5");

    public static int BlockBytes(RSA key) => (key.KeySize + 7) / 8;

    public int PlainBlockBytes(RSA key) => BlockBytes(key) - Overhead;

    public byte[] Encrypt(RSA key, byte[] plain) => [.. plain.Chunk(PlainBlockBytes(key)).SelectMany(block => key.Encrypt(block, Padding))];

    /// <summary>Null on failure, without a cause, and only after every block has been tried.</summary>
    public byte[]? Decrypt(RSA key, ReadOnlySpan<byte> cipher)
    {
        var block = BlockBytes(key);
        if (cipher.Length % block != 0 || cipher.Length / block > Limits.RsaBlocks)
        {
            return null;
        }

        var plain = new List<byte>(cipher.Length);
        var intact = true;
        for (var start = 0; start < cipher.Length; start += block)
        {
            try
            {
                plain.AddRange(key.Decrypt(cipher.Slice(start, block), Padding));
            }
            catch (CryptographicException)
            {
                intact = false;
            }
        }

        return intact ? [.. plain] : null;
    }
}
