using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Edge.Opc.Security;

namespace Edge.Opc.Tests.Rigs;

/// <summary>Certificates to order. Keys are made once a run and shared by name, since making one is slow.</summary>
internal static class Pki
{
    private static readonly ConcurrentDictionary<(string, int), Lazy<RSA>> Keys = new();

    public static RSA Key(string name, int bits = 2048) => Keys.GetOrAdd((name, bits), _ => new(() => RSA.Create(bits))).Value;

    public static string UriOf(string name) => $"urn:test:{name}";

    public static X509Certificate2 Authority(string name = "authority", X509Certificate2 parent = null, int toDays = 4000, bool mayIssue = true)
    {
        var request = new CertificateRequest($"CN={name}, O=Test", Key(name), HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(mayIssue, false, 0, critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign | X509KeyUsageFlags.CrlSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return Sign(request, Key(name), parent, -400, toDays).CopyWithPrivateKey(Key(name));
    }

    public static X509Certificate2 Application(
        string name, X509Certificate2 issuer = null, int fromDays = -30, int toDays = 365, int bits = 2048, X509Extension replacing = null)
    {
        var request = OwnCertificate.Request(name, UriOf(name), Key(name, bits));
        if (replacing is not null)
        {
            request.CertificateExtensions.Remove(request.CertificateExtensions.Single(extension => extension.Oid.Value == replacing.Oid.Value));
            request.CertificateExtensions.Add(replacing);
        }

        return Sign(request, Key(name, bits), issuer, fromDays, toDays).CopyWithPrivateKey(Key(name, bits));
    }

    public static byte[] RevocationList(X509Certificate2 authority, params X509Certificate2[] revoked)
    {
        var builder = new CertificateRevocationListBuilder();
        Array.ForEach(revoked, certificate => builder.AddEntry(certificate));
        return builder.Build(authority, 1, DateTimeOffset.UtcNow.AddDays(30), HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
    }

    /// <summary>A store that takes the first certificate as the site's, and sends the others with it.</summary>
    public static CertificateStore Store(string folder, X509Certificate2[] chain, string[] allowExpired = null)
    {
        Directory.CreateDirectory(folder);
        var file = Path.Combine(folder, "site.pem");
        File.WriteAllLines(file, [.. chain.Select(certificate => certificate.ExportCertificatePem()), chain[0].GetRSAPrivateKey().ExportPkcs8PrivateKeyPem()]);
        return new(folder, new() { CertificateFile = file, AllowExpired = allowExpired ?? [] });
    }

    public static void Put(this CertificateStore store, string subfolder, byte[] content)
    {
        var folder = Directory.CreateDirectory(Path.Combine(store.Folder, subfolder));
        File.WriteAllBytes(Path.Combine(folder.FullName, Convert.ToHexString(SHA256.HashData(content))), content);
    }

    public static Identity IdentityOf(string name, int bits = 2048) => new([Application(name, bits: bits)], Key(name, bits));

    private static X509Certificate2 Sign(CertificateRequest request, RSA key, X509Certificate2 issuer, int fromDays, int toDays)
    {
        var signer = X509SignatureGenerator.CreateForRSA(issuer?.GetRSAPrivateKey() ?? key, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromSubjectKeyIdentifier(
            new X509SubjectKeyIdentifierExtension(issuer?.PublicKey ?? request.PublicKey, critical: false)));
        var now = DateTimeOffset.UtcNow;
        return request.Create(issuer?.SubjectName ?? request.SubjectName, signer, now.AddDays(fromDays), now.AddDays(toDays), RandomNumberGenerator.GetBytes(8));
    }
}
