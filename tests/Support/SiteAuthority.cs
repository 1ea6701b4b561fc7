using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Edge.Tests.Support;

/// <summary>A private root, an intermediate, and a server's certificate from the latter.</summary>
internal sealed class SiteAuthority
{
    /// <param name="address">What the server's certificate is for; by default 127.0.0.1.</param>
    /// <param name="hasExpired">Whether that certificate ran out an hour ago.</param>
    public SiteAuthority(string address = "127.0.0.1", bool hasExpired = false)
    {
        Root = Issue("Root", null, X509BasicConstraintsExtension.CreateForCertificateAuthority());
        Intermediate = Issue("Intermediate", Root, X509BasicConstraintsExtension.CreateForCertificateAuthority());
        var names = new SubjectAlternativeNameBuilder();
        if (IPAddress.TryParse(address, out var number))
        {
            names.AddIpAddress(number);
        }
        else
        {
            names.AddDnsName(address);
        }

        Server = Issue("Server", Intermediate, names.Build(), hasExpired ? DateTimeOffset.UtcNow.AddHours(-1) : null);
    }

    public X509Certificate2 Root { get; }

    public X509Certificate2 Intermediate { get; }

    public X509Certificate2 Server { get; }

    public SslStreamCertificateContext Context => SslStreamCertificateContext.Create(Server, [Intermediate], offline: true);

    /// <summary>The server's certificate, the intermediate, and the server's key.</summary>
    public string ServerPem => $"{Server.ExportCertificatePem()}\n{Intermediate.ExportCertificatePem()}\n{Server.GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem()}\n";

    private static X509Certificate2 Issue(string name, X509Certificate2 issuer, X509Extension extension, DateTimeOffset? until = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        // A name of its own, since the system may keep the intermediates that it has seen.
        var request = new CertificateRequest($"CN=Test {name} {Guid.NewGuid()}", key, HashAlgorithmName.SHA256) { CertificateExtensions = { extension } };
        var from = DateTimeOffset.UtcNow.AddDays(-1);
        return issuer is null ? request.CreateSelfSigned(from, from.AddDays(9)) : request.Create(issuer, from, until ?? issuer.NotAfter.AddDays(-1), [1]).CopyWithPrivateKey(key);
    }
}
