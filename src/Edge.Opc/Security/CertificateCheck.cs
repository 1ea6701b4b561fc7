using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Edge.Opc.Security;

/// <summary>Judges one peer's certificate against the store. Every refusal is a <see cref="CertificateRefusedException"/>.</summary>
internal sealed class CertificateCheck(CertificateStore store, Identity peer, PeerRole role)
{
    private static readonly string[] WeakSignatures = ["1.2.840.113549.1.1.4", "1.2.840.113549.1.1.5", "1.2.840.10045.4.1"]; // MD5 and SHA-1
    private readonly List<string> _warnings = [];

    /// <summary>The name that was dialled. It counts when trust comes from an authority, which also vouches for other hosts.</summary>
    public string? Host { get; init; }

    public bool AcceptUntrusted { get; init; }

    public static string? ExpiryWarning(string whose, X509Certificate2 certificate, DateTimeOffset now)
    {
        var left = certificate.NotAfter.ToUniversalTime() - now;
        return left > CertificateInfo.ExpiryWarning ? null
            : $"{whose} certificate {certificate.Thumbprint} {(left < TimeSpan.Zero ? "expired" : $"expires in {left.Days} days,")} on {Day(certificate.NotAfter)}. Replace it.";
    }

    /// <summary>Returns what the operator should know about a certificate that is accepted.</summary>
    public List<string> Run()
    {
        try
        {
            CheckStrength();
            var trusted = store.Certificates(CertificateKind.Trusted);
            var chain = BuildChain(trusted);
            var pinned = IsAmong(peer.Leaf, trusted);
            if (!AcceptUntrusted && !chain.Exists(member => IsAmong(member, trusted)))
            {
                throw RefuseAndKeep(StatusCode.BadCertificateUntrusted, "is not trusted");
            }

            chain.ForEach(CheckDates);
            CheckUsage();
            CheckRevocation(chain, listRequired: !pinned && !AcceptUntrusted && !store.Options.AllowMissingRevocationList);
            if (!pinned && Host is not null && !NamesHost(Host))
            {
                throw RefuseAndKeep(StatusCode.BadCertificateHostNameInvalid, $"was not issued for the host '{Host}'. Dial a name that it lists, or trust it by itself");
            }

            return _warnings;
        }
        catch (Exception e) when (e is CryptographicException or AsnContentException or ArgumentException)
        {
            throw new CertificateRefusedException(StatusCode.BadCertificateInvalid, $"The {role.Name}'s certificate is malformed.", peer.Leaf.Thumbprint, null);
        }
    }

    public void CheckUri(string? claimed)
    {
        // Some tools percent-encode the URI on its way into the certificate.
        if (!peer.Uris.Any(uri => Uri.UnescapeDataString(uri) == Uri.UnescapeDataString(claimed ?? "")))
        {
            var carried = peer.Uris.Count == 0 ? "no application URI" : $"the application URI '{PeerText.Clean(peer.Uris[0])}'";
            throw Refuse(StatusCode.BadCertificateUriInvalid, $"carries {carried}, but the {role.Name} calls itself '{PeerText.Clean(claimed)}'");
        }
    }

    private static string Day(DateTime local) => $"{local.ToUniversalTime():yyyy-MM-dd HH:mm} UTC";

    private static bool IsSelfIssued(X509Certificate2 certificate) => certificate.SubjectName.RawData.AsSpan().SequenceEqual(certificate.IssuerName.RawData);

    private static bool IsAmong(X509Certificate2 certificate, List<X509Certificate2> list) =>
        list.Exists(other => other.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span));

    private bool NamesHost(string host) => peer.Leaf.MatchesHostname(host, allowWildcards: false, allowCommonName: false);

    private void CheckStrength()
    {
        if (peer.Key.KeySize is < 2048 or > 4096)
        {
            throw Refuse(StatusCode.BadCertificatePolicyCheckFailed, $"has a key of {peer.Key.KeySize} bits, where the policy needs 2048 to 4096");
        }

        if (WeakSignatures.Contains(peer.Leaf.SignatureAlgorithm.Value))
        {
            throw Refuse(StatusCode.BadCertificatePolicyCheckFailed, "is signed with SHA-1 or MD5, where the policy needs SHA-256");
        }
    }

    private List<X509Certificate2> BuildChain(List<X509Certificate2> trusted)
    {
        // A self-signed certificate is trusted byte for byte or not at all.
        if (IsSelfIssued(peer.Leaf))
        {
            return [peer.Leaf];
        }

        // Any root may end the chain. Whether a member of it is trusted is decided afterwards.
        using var builder = new X509Chain();
        var policy = builder.ChainPolicy;
        policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        policy.RevocationMode = X509RevocationMode.NoCheck;
        policy.DisableCertificateDownloads = true;
        policy.VerificationTime = store.Time.GetUtcNow().UtcDateTime;
        foreach (var candidate in trusted.Concat(store.Certificates(CertificateKind.Issuer)).Concat(peer.Chain.Skip(1)))
        {
            (IsSelfIssued(candidate) ? policy.CustomTrustStore : policy.ExtraStore).Add(candidate);
        }

        builder.Build(peer.Leaf);
        var flaws = builder.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, status) => all | status.Status)
            & ~(X509ChainStatusFlags.NotTimeValid | X509ChainStatusFlags.NotTimeNested);
        List<X509Certificate2> chain = [peer.Leaf, .. builder.ChainElements.Skip(1).Select(element => element.Certificate)];
        if (flaws.HasFlag(X509ChainStatusFlags.PartialChain))
        {
            throw RefuseAndKeep(StatusCode.BadCertificateChainIncomplete,
                $"comes from the unknown authority '{PeerText.Clean(chain[^1].Issuer)}'. Copy the authority's certificate into {store.FolderOf(CertificateKind.Issuer, "certs")}");
        }

        if ((flaws & (X509ChainStatusFlags.InvalidBasicConstraints | X509ChainStatusFlags.NotValidForUsage)) != 0)
        {
            throw Refuse(StatusCode.BadCertificateIssuerUseNotAllowed, "was issued by a certificate that may not issue others");
        }

        return flaws == X509ChainStatusFlags.NoError && !chain.SkipLast(1).Any(member => WeakSignatures.Contains(member.SignatureAlgorithm.Value))
            ? chain
            : throw Refuse(StatusCode.BadCertificateInvalid, $"has a chain that does not verify ({(flaws == 0 ? X509ChainStatusFlags.HasWeakSignature : flaws)})");
    }

    private void CheckDates(X509Certificate2 member)
    {
        var now = store.Time.GetUtcNow();
        var isLeaf = ReferenceEquals(member, peer.Leaf);
        var early = now < member.NotBefore.ToUniversalTime();
        if (!early && now <= member.NotAfter.ToUniversalTime())
        {
            _warnings.AddRange(ExpiryWarning(isLeaf ? $"The {role.Name}'s" : "The authority's", member, now) is { } warning ? [warning] : []);
            return;
        }

        var flaw = $"{(isLeaf ? "" : $"has an issuer ({member.Thumbprint}) that ")}{(early ? "is not valid yet" : "has expired")}: "
            + $"it runs from {Day(member.NotBefore)} to {Day(member.NotAfter)}";
        if (!store.Options.AllowExpired.Any(thumbprint => member.Thumbprint.Equals(thumbprint.Replace(":", "").Replace(" ", ""), StringComparison.OrdinalIgnoreCase)))
        {
            throw Refuse(isLeaf ? StatusCode.BadCertificateTimeInvalid : StatusCode.BadCertificateIssuerTimeInvalid, flaw);
        }

        _warnings.Add(Sentence(flaw) + " It is accepted because its thumbprint is listed as an exception.");
    }

    // In X.509 an absent extension restricts nothing.
    private void CheckUsage()
    {
        var extensions = peer.Leaf.Extensions;
        var keyAllows = extensions.OfType<X509KeyUsageExtension>().All(extension =>
            extension.KeyUsages.HasFlag(X509KeyUsageFlags.DigitalSignature)
            && (extension.KeyUsages & (X509KeyUsageFlags.KeyEncipherment | X509KeyUsageFlags.DataEncipherment)) != 0);
        var roleAllows = extensions.OfType<X509EnhancedKeyUsageExtension>().All(extension =>
            extension.EnhancedKeyUsages.Cast<Oid>().Any(usage => usage.Value == role.Usage || usage.Value == "2.5.29.37.0"));
        if (!keyAllows || !roleAllows)
        {
            throw Refuse(StatusCode.BadCertificateUseNotAllowed, $"has a key usage that does not allow signing and encrypting as a {role.Name}");
        }
    }

    private void CheckRevocation(List<X509Certificate2> chain, bool listRequired)
    {
        var all = chain.Count > 1 ? store.RevocationLists() : [];
        for (var i = 0; i + 1 < chain.Count; i++)
        {
            var (member, authority) = (chain[i], chain[i + 1]);
            var lists = all.FindAll(list => list.IsSignedBy(authority));
            if (lists.Exists(list => list.Revokes(member)))
            {
                throw Refuse(i == 0 ? StatusCode.BadCertificateRevoked : StatusCode.BadCertificateIssuerRevoked,
                    $"{(i == 0 ? "" : "has an issuer that ")}was revoked by '{PeerText.Clean(authority.Subject)}'");
            }

            if (lists.Count == 0 && listRequired)
            {
                throw Refuse(i == 0 ? StatusCode.BadCertificateRevocationUnknown : StatusCode.BadCertificateIssuerRevocationUnknown,
                    $"cannot be checked for revocation. Copy the revocation list of '{PeerText.Clean(authority.Subject)}' into {store.FolderOf(CertificateKind.Trusted, "crl")}");
            }
        }
    }

    private string Sentence(string flaw) => $"The {role.Name}'s certificate '{PeerText.Clean(peer.Leaf.Subject)}' (thumbprint {peer.Leaf.Thumbprint}) {flaw}.";

    private CertificateRefusedException Refuse(StatusCode status, string flaw) => new(status, Sentence(flaw), peer.Leaf.Thumbprint, null);

    private CertificateRefusedException RefuseAndKeep(StatusCode status, string flaw)
    {
        var file = store.Reject(peer);
        return new(status, Sentence(flaw) + (file is null ? "" : $" A copy is in {file}"), peer.Leaf.Thumbprint, file);
    }
}
