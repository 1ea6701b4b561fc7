using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Edge.Opc.Security;

/// <summary>Loads the site's certificate, or the store's own, which is made on first use.</summary>
internal sealed record OwnCertificate(Identity Identity, string File)
{
    public static OwnCertificate Load(string folder, CertificateStoreOptions options, TimeProvider time)
    {
        var file = Path.GetFullPath(options.CertificateFile ?? Path.Combine(folder, "own", "certs", "certificate.der"));
        var keyFile = options.CertificateFile is null ? Path.Combine(folder, "own", "private", "key.pem") : options.PrivateKeyFile ?? file;
        try
        {
            if (options.CertificateFile is null && !System.IO.File.Exists(file))
            {
                Create(file, keyFile, options, time.GetUtcNow());
            }

            var identity = Path.GetExtension(file).ToUpperInvariant() is ".PFX" or ".P12"
                ? ReadPkcs12(file, options.PrivateKeyPassword)
                : new([.. CertificateFiles.Values(file, "CERTIFICATE").SelectMany(value => CertificateFiles.Split(value))], ReadKey(keyFile, options.PrivateKeyPassword));
            Check(identity, file, options.ApplicationUri);
            return new(identity, file);
        }
        catch (Exception e) when (CertificateFiles.IsUnreadable(e))
        {
            throw new InvalidDataException($"Our certificate {file} or its key {keyFile} cannot be used: {e.Message}", e);
        }
    }

    public static CertificateRequest Request(string name, string uri, RSA key)
    {
        var subject = new X500DistinguishedNameBuilder();
        subject.AddCommonName(name);
        subject.AddOrganizationName(Environment.MachineName);
        var request = new CertificateRequest(subject.Build(), key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(false, false, 0, critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(
            X509KeyUsageFlags.DigitalSignature | X509KeyUsageFlags.NonRepudiation | X509KeyUsageFlags.KeyEncipherment
            | X509KeyUsageFlags.DataEncipherment | X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new(PeerRole.Server.Usage), new Oid(PeerRole.Client.Usage)], critical: false));
        request.CertificateExtensions.Add(CertificateFiles.AlternativeNames(uri, [Environment.MachineName, "localhost", "127.0.0.1", "::1"]));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    // The key is published first and read back, so two processes that start together certify the same key.
    private static void Create(string file, string keyFile, CertificateStoreOptions options, DateTimeOffset now)
    {
        if (options.KeySize is not (2048 or 3072 or 4096))
        {
            throw new InvalidDataException($"The key size is {options.KeySize}. Set it to 2048, 3072 or 4096.");
        }

        using var fresh = RSA.Create(options.KeySize);
        CertificateFiles.Publish(keyFile, Encoding.ASCII.GetBytes(fresh.ExportPkcs8PrivateKeyPem()), secret: true);
        using var key = ReadKey(keyFile, null);
        var uri = options.ApplicationUri ?? $"urn:{Uri.EscapeDataString(Environment.MachineName)}:{Uri.EscapeDataString(options.ApplicationName.Replace(' ', '-'))}";
        var request = Request(options.ApplicationName, uri, key);
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromSubjectKeyIdentifier(
            request.CertificateExtensions.OfType<X509SubjectKeyIdentifierExtension>().Single()));

        // Dated back, for PLCs whose clocks run behind.
        using var certificate = request.CreateSelfSigned(now.AddDays(-7), now.AddYears(10));
        CertificateFiles.Publish(file, certificate.RawData);
    }

    private static RSA ReadKey(string file, string? password)
    {
        var pem = System.IO.File.ReadAllText(file);
        var key = RSA.Create();
        if (pem.Contains("BEGIN ENCRYPTED PRIVATE KEY", StringComparison.Ordinal))
        {
            key.ImportFromEncryptedPem(pem, password ?? throw new CryptographicException("The key is encrypted, and no password is set."));
        }
        else if (pem.Contains("PRIVATE KEY-----", StringComparison.Ordinal) && PemEncoding.TryFind(pem, out _))
        {
            try
            {
                key.ImportFromPem(pem);
            }
            catch (ArgumentException e)
            {
                throw new CryptographicException("The file must hold exactly one RSA key.", e);
            }
        }
        else
        {
            throw new CryptographicException("The file holds no private key in PEM form.");
        }

        return key;
    }

    private static Identity ReadPkcs12(string file, string? password)
    {
        var all = X509CertificateLoader.LoadPkcs12Collection(System.IO.File.ReadAllBytes(file), password);
        var leaf = all.FirstOrDefault(certificate => certificate.HasPrivateKey);
        var key = leaf?.GetRSAPrivateKey() ?? throw new CryptographicException("The file holds no RSA private key.");
        return new([leaf, .. all.Where(certificate => !certificate.HasPrivateKey)], key);
    }

    private static void Check(Identity identity, string file, string? uri)
    {
        using var certified = identity.Leaf.GetRSAPublicKey();
        var flaw = certified is null || !certified.ExportRSAPublicKey().AsSpan().SequenceEqual(identity.Key.ExportRSAPublicKey()) ? "does not belong to the private key"
            : certified.KeySize is < 2048 or > 4096 ? $"has a key of {certified.KeySize} bits, where OPC UA needs 2048 to 4096"
            : identity.Uris.Count == 0 ? "has no application URI among its subject alternative names"
            : uri is not null && !identity.Uris.Contains(uri) ? $"carries the application URI '{identity.Uris[0]}', but '{uri}' is configured. Servers refuse such a mismatch"
            : null;
        if (flaw is not null)
        {
            throw new InvalidDataException($"Our certificate {file} {flaw}.");
        }
    }
}
