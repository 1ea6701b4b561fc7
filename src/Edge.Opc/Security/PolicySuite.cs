using System.Security.Cryptography;
using Edge.Opc.Services;

namespace Edge.Opc.Security;

/// <summary>The algorithms of one secure policy. Policy None has no suite.</summary>
internal sealed record PolicySuite(SecurityPolicy Policy, int CipherKeyBytes, RSASignaturePadding SignaturePadding, string SignatureUri, RsaCipher Cipher)
{
    public const int NonceBytes = 32;
    public const string UriPrefix = "http://opcfoundation.org/UA/SecurityPolicy#";
    private const string Pkcs1Uri = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256";

    private static readonly PolicySuite[] All =
    [
        new(SecurityPolicy.Basic256Sha256, 32, RSASignaturePadding.Pkcs1, Pkcs1Uri, RsaCipher.OaepSha1),
        new(SecurityPolicy.Aes128_Sha256_RsaOaep, 16, RSASignaturePadding.Pkcs1, Pkcs1Uri, RsaCipher.OaepSha1),
        new(SecurityPolicy.Aes256_Sha256_RsaPss, 32, RSASignaturePadding.Pss, "http://opcfoundation.org/UA/security/rsa-pss-sha2-256", RsaCipher.OaepSha256),
    ];

    public static string UriOf(SecurityPolicy policy) => UriPrefix + policy;

    public static PolicySuite? Of(SecurityPolicy policy) => Array.Find(All, suite => suite.Policy == policy);

    public static PolicySuite? Of(string? uri) => Array.Find(All, suite => UriOf(suite.Policy) == uri);

    public static byte[] NewNonce() => RandomNumberGenerator.GetBytes(NonceBytes);

    public byte[] Sign(RSA key, ReadOnlySpan<byte> data) => key.SignData(data, HashAlgorithmName.SHA256, SignaturePadding);

    public bool Verify(RSA key, ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature) => key.VerifyData(data, signature, HashAlgorithmName.SHA256, SignaturePadding);

    /// <summary>Proves to the peer that we hold our key: a signature over its leaf certificate and its nonce.</summary>
    public SignatureData Prove(Identity own, Identity peer, byte[]? nonce) => new(SignatureUri, Sign(own.Key, [.. peer.Leaf.RawData, .. nonce ?? []]));

    /// <summary>Older stacks sign our whole chain in place of the leaf.</summary>
    public bool IsProof(SignatureData proof, Identity own, Identity peer, byte[] nonce) =>
        Verify(peer.Key, [.. own.Leaf.RawData, .. nonce], proof.Signature) || Verify(peer.Key, [.. own.Encoded, .. nonce], proof.Signature);
}
