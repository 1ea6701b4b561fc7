using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Edge.Opc.Security;

/// <summary>An application's certificate, the issuers that came with it, and its key: private for our own, public for a peer's.</summary>
internal sealed class Identity(IReadOnlyList<X509Certificate2> chain, RSA key)
{
    public IReadOnlyList<X509Certificate2> Chain { get; } = chain;

    public X509Certificate2 Leaf => Chain[0];

    public RSA Key { get; } = key;

    /// <summary>As on the wire: DER values end to end, leaf first.</summary>
    public byte[] Encoded { get; } = [.. chain.SelectMany(certificate => certificate.RawData)];

    public IReadOnlyList<string> Uris { get; } = CertificateFiles.UrisOf(chain[0]);

    public static Identity OfPeer(byte[]? encoded)
    {
        if (encoded is null or [])
        {
            throw new OpcException(StatusCode.BadCertificateInvalid, "The other side sent no certificate.");
        }

        try
        {
            var chain = CertificateFiles.Split(encoded);
            return new(chain, chain[0].GetRSAPublicKey()
                ?? throw new OpcException(StatusCode.BadCertificatePolicyCheckFailed, "The other side's certificate has no RSA key, which every supported policy needs."));
        }
        catch (Exception e) when (e is CryptographicException or AsnContentException)
        {
            throw new OpcException(StatusCode.BadCertificateInvalid, "The other side's certificate cannot be read.", e);
        }
    }

    /// <summary>Whether a certificate field, with or without issuers, starts with this leaf.</summary>
    public bool IsLeafOf(byte[]? encoded) => encoded.AsSpan().StartsWith(Leaf.RawDataMemory.Span);
}
