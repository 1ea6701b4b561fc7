using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Edge.Historian.Network;

/// <summary>Ends a TLS handshake, and says what is wrong with the server's certificate. The message follows the server's name.</summary>
internal sealed class CertificateRefusal : AuthenticationException
{
    private readonly Func<string, string, string> _remedy;

    private CertificateRefusal(string message, Func<string, string, string> remedy)
        : base(message) => _remedy = remedy;

    /// <param name="shown">The server's own certificate.</param>
    /// <param name="chain">As the system built it.</param>
    /// <param name="errors">What is left against it.</param>
    public static CertificateRefusal Of(X509Certificate2? shown, X509Chain? chain, SslPolicyErrors errors)
    {
        var lapsed = chain?.ChainElements.FirstOrDefault(link => link.ChainElementStatus.Any(one => one.Status.HasFlag(X509ChainStatusFlags.NotTimeValid)));
        if (lapsed?.Certificate is { } old)
        {
            var dates = FormattableString.Invariant($"{old.NotBefore.ToUniversalTime():yyyy-MM-dd} to {old.NotAfter.ToUniversalTime():yyyy-MM-dd}");
            return new($"has a certificate that has expired, or is not valid yet: it runs from {dates}.", (_, _) => "Have it renewed, or check this computer's clock.");
        }

        var forOthers = shown is not null && errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) ? $"is for {Names(shown)}, and not for that name" : null;
        return errors == SslPolicyErrors.RemoteCertificateNameMismatch
            ? new($"has a certificate that {forOthers}.", (host, _) => $"Use one of its names in {host}.")
            : new($"has no certificate that is trusted.{(forOthers is null ? "" : $" Besides, it {forOthers}.")}", (_, file) => $"{file} names a private authority.");
    }

    /// <summary>The refusal behind a library's own exception, or null.</summary>
    public static CertificateRefusal? In(Exception? error) => error is null ? null : error as CertificateRefusal ?? In(error.InnerException);

    /// <summary>The message, and what to do.</summary>
    public string Advise(string hostKey, string authorityKey) => $"{Message} {_remedy(hostKey, authorityKey)}";

    private static string Names(X509Certificate2 certificate)
    {
        var listed = certificate.Extensions.OfType<X509SubjectAlternativeNameExtension>()
            .SelectMany(names => names.EnumerateDnsNames().Concat(names.EnumerateIPAddresses().Select(address => $"{address}")))
            .DefaultIfEmpty(certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false));
        return Exports.Remarks.Printable(Exports.Remarks.List([.. listed]));
    }
}
