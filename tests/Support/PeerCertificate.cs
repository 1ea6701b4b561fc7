using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Edge.Tests.Support;

/// <summary>A peer's self-signed certificate and its key, as PEM files. Made here, so that it owes nothing to the code under test.</summary>
internal sealed record PeerCertificate(string ApplicationUri, string File, string KeyFile)
{
    public static PeerCertificate Create(ScratchFolder folder, int keyBits)
    {
        var made = new PeerCertificate($"urn:test:peer:{keyBits}", folder.File($"peer-{keyBits}.pem"), folder.File($"peer-{keyBits}-key.pem"));
        using var key = RSA.Create(keyBits);
        var names = new SubjectAlternativeNameBuilder();
        names.AddUri(new(made.ApplicationUri));
        names.AddDnsName(Dns.GetHostName());
        names.AddIpAddress(IPAddress.Loopback);
        var request = new CertificateRequest($"CN=Peer {keyBits}, O=Test", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var keyId = new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false);
        const X509KeyUsageFlags Usage = X509KeyUsageFlags.KeyCertSign | X509KeyUsageFlags.DataEncipherment | X509KeyUsageFlags.KeyEncipherment
            | X509KeyUsageFlags.NonRepudiation | X509KeyUsageFlags.DigitalSignature;
        List<X509Extension> extensions =
        [
            names.Build(), keyId, X509AuthorityKeyIdentifierExtension.CreateFromSubjectKeyIdentifier(keyId),
            X509BasicConstraintsExtension.CreateForEndEntity(), new X509KeyUsageExtension(Usage, critical: true),
            new X509EnhancedKeyUsageExtension([new Oid("1.3.6.1.5.5.7.3.1"), new Oid("1.3.6.1.5.5.7.3.2")], critical: false),
        ];
        extensions.ForEach(request.CertificateExtensions.Add);
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(1));
        System.IO.File.WriteAllText(made.File, certificate.ExportCertificatePem() + "\n");
        System.IO.File.WriteAllText(made.KeyFile, key.ExportPkcs8PrivateKeyPem() + "\n");
        return made;
    }
}
