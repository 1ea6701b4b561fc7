namespace Edge.Opc.Security;

public sealed class CertificateStoreOptions
{
    /// <summary>The common name of a certificate that the store makes.</summary>
    public string ApplicationName { get; init; } = "Edge";

    /// <summary>By default that of the certificate, or urn:HOST:NAME for a new one. If given, the certificate must carry it.</summary>
    public string? ApplicationUri { get; init; }

    /// <summary>The site's certificate in place of our own: DER or PEM with any issuers after it, or PKCS#12 (.pfx, .p12).</summary>
    public string? CertificateFile { get; init; }

    /// <summary>PEM. Not needed when <see cref="CertificateFile"/> holds the key.</summary>
    public string? PrivateKeyFile { get; init; }

    public string? PrivateKeyPassword { get; init; }

    /// <summary>Bits, 2048 to 4096, of a key that the store makes.</summary>
    public int KeySize { get; init; } = 2048;

    /// <summary>Thumbprints of trusted certificates to accept outside their dates. Each use is logged.</summary>
    public IReadOnlyList<string> AllowExpired { get; init; } = [];

    /// <summary>Accepts certificates on the word of an authority whose revocation list is not in the store.</summary>
    public bool AllowMissingRevocationList { get; init; }
}
