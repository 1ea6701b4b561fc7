using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Edge.Opc.Security;

/// <summary>An encrypted password is length ‖ password ‖ the server's latest nonce, so it cannot be replayed.</summary>
internal static class PasswordSecret
{
    public static byte[] Seal(string password, byte[] nonce, RsaCipher cipher, RSA serverKey)
    {
        byte[] plain = [0, 0, 0, 0, .. Encoding.UTF8.GetBytes(password), .. nonce];
        BinaryPrimitives.WriteInt32LittleEndian(plain, plain.Length - 4);
        return cipher.Encrypt(serverKey, plain);
    }

    /// <summary>Null on any failure.</summary>
    public static byte[]? Open(byte[]? secret, byte[] nonce, RsaCipher cipher, RSA serverKey)
    {
        if (cipher.Decrypt(serverKey, secret) is not { Length: >= 4 } plain)
        {
            return null;
        }

        var length = BinaryPrimitives.ReadInt32LittleEndian(plain);
        return length >= nonce.Length && length <= plain.Length - 4
            && CryptographicOperations.FixedTimeEquals(plain.AsSpan(4 + length - nonce.Length, nonce.Length), nonce)
            ? plain[4..(4 + length - nonce.Length)]
            : null;
    }
}
