using System.Formats.Asn1;
using System.Numerics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Edge.Opc.Security;

/// <summary>A CRL from a folder. X509Chain can only fetch lists from the network, so the signature is checked here.</summary>
internal sealed class RevocationList
{
    private readonly ReadOnlyMemory<byte> _signed;
    private readonly string _algorithm;
    private readonly byte[] _signature;
    private readonly HashSet<BigInteger> _serials = [];

    // CertificateList ::= SEQUENCE { tbsCertList, signatureAlgorithm, signature }
    // tbsCertList ::= SEQUENCE { version?, algorithm, issuer, thisUpdate, nextUpdate?, revokedCertificates?, [0] extensions? }
    private RevocationList(byte[] der)
    {
        var list = new AsnReader(der, AsnEncodingRules.BER).ReadSequence();
        _signed = list.PeekEncodedValue();
        var fields = list.ReadSequence();
        _algorithm = list.ReadSequence().ReadObjectIdentifier();
        _signature = list.ReadBitString(out _);
        if (fields.PeekTag() == Asn1Tag.Integer)
        {
            fields.ReadInteger();
        }

        fields.ReadSequence();
        fields.ReadSequence();
        while (fields.HasData && fields.PeekTag() != Asn1Tag.Sequence)
        {
            fields.ReadEncodedValue();
        }

        for (var entries = fields.HasData ? fields.ReadSequence() : null; entries is { HasData: true };)
        {
            _serials.Add(entries.ReadSequence().ReadInteger());
        }
    }

    /// <summary>Empty if the file holds no list, or cannot be read.</summary>
    public static List<RevocationList> Read(string file)
    {
        try
        {
            return [.. CertificateFiles.Values(file, "X509 CRL").Select(der => new RevocationList(der))];
        }
        catch (Exception e) when (CertificateFiles.IsUnreadable(e))
        {
            return [];
        }
    }

    public bool Revokes(X509Certificate2 certificate) => _serials.Contains(new BigInteger(certificate.SerialNumberBytes.Span, isBigEndian: true));

    public bool IsSignedBy(X509Certificate2 authority)
    {
        HashAlgorithmName? hash = _algorithm switch
        {
            "1.2.840.113549.1.1.11" or "1.2.840.10045.4.3.2" => HashAlgorithmName.SHA256,
            "1.2.840.113549.1.1.12" or "1.2.840.10045.4.3.3" => HashAlgorithmName.SHA384,
            "1.2.840.113549.1.1.13" or "1.2.840.10045.4.3.4" => HashAlgorithmName.SHA512,
            _ => null,
        };
        using var rsa = authority.GetRSAPublicKey();
        using var curve = authority.GetECDsaPublicKey();
        return hash is { } name && (rsa?.VerifyData(_signed.Span, _signature, name, RSASignaturePadding.Pkcs1)
            ?? curve?.VerifyData(_signed.Span, _signature, name, DSASignatureFormat.Rfc3279DerSequence) ?? false);
    }
}
