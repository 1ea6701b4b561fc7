using System.Security.Cryptography.X509Certificates;

namespace Edge.Opc.Security;

public enum CertificateKind { Own, Trusted, Issuer, Rejected }

/// <param name="Thumbprint">SHA-1, in upper-case hexadecimal, as other OPC UA products show it.</param>
public sealed record CertificateInfo(
    CertificateKind Kind, string File, string Subject, string Thumbprint, string? ApplicationUri, DateTimeOffset NotBefore, DateTimeOffset NotAfter)
{
    /// <summary>How long before its end a certificate is warned of.</summary>
    public static TimeSpan ExpiryWarning { get; } = TimeSpan.FromDays(60);

    internal static CertificateInfo Of(CertificateKind kind, string file, X509Certificate2 certificate) => new(
        kind, file, certificate.Subject, certificate.Thumbprint, CertificateFiles.UrisOf(certificate).FirstOrDefault(),
        certificate.NotBefore.ToUniversalTime(), certificate.NotAfter.ToUniversalTime());
}
