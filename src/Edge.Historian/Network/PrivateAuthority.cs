using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Edge.Historian.Network;

/// <summary>A site's own certificate authority, trusted beside the system's.</summary>
internal static class PrivateAuthority
{
    private static readonly Oid ServerAuthentication = new("1.3.6.1.5.5.7.3.1");

    /// <param name="file">PEM with one certificate or more, or DER. Null leaves only the system's authorities.</param>
    /// <returns>The judge of a server's certificate. It throws a <see cref="CertificateRefusal"/>, since a plain no would lose the reason.</returns>
    /// <exception cref="InvalidDataException">The message continues a sentence that begins with the key's name.</exception>
    public static RemoteCertificateValidationCallback Load(string? file)
    {
        var roots = file is null ? [] : Roots(file);
        return (_, shown, sent, errors) =>
        {
            var leaf = shown as X509Certificate2;
            if (errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors) && leaf is not null && roots.Count > 0 && Descends(leaf, sent, roots))
            {
                errors &= ~SslPolicyErrors.RemoteCertificateChainErrors;
            }

            return errors == SslPolicyErrors.None ? true : throw CertificateRefusal.Of(leaf, sent, errors);
        };
    }

    private static X509Certificate2Collection Roots(string file)
    {
        X509Certificate2Collection roots = [];
        try
        {
            roots.ImportFromPemFile(file);
            return roots.Count > 0 ? roots : [X509CertificateLoader.LoadCertificateFromFile(file)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new InvalidDataException($"names no readable certificate in PEM or DER form. {error.Message}", error);
        }
    }

    private static bool Descends(X509Certificate2 leaf, X509Chain? sent, X509Certificate2Collection roots)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        (policy.TrustMode, policy.RevocationMode, policy.DisableCertificateDownloads) = (X509ChainTrustMode.CustomRootTrust, X509RevocationMode.NoCheck, true);
        policy.CustomTrustStore.AddRange(roots);
        policy.ExtraStore.AddRange(sent?.ChainPolicy.ExtraStore ?? []);
        policy.ApplicationPolicy.Add(ServerAuthentication);
        return chain.Build(leaf);
    }
}
