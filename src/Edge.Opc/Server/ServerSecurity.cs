using System.Security.Cryptography;
using System.Text;
using Edge.Opc.Binary;
using Edge.Opc.Channel;
using Edge.Opc.Security;
using Edge.Opc.Services;

namespace Edge.Opc.Server;

/// <summary>What the server offers, and whom it lets in.</summary>
internal sealed class ServerSecurity(OpcServerOptions options, Action<string> warn)
{
    public string ApplicationUri { get; } = options.Certificates?.ApplicationUri ?? $"urn:{Environment.MachineName}:edge:server";

    public Identity? Own => options.Certificates?.Identity;

    public bool OffersNone => options.Policies.Contains(SecurityPolicy.None);

    public ApplicationDescription Describe(string url) =>
        new(ApplicationUri, ApplicationDescription.EdgeProductUri, new(options.ApplicationName), ApplicationType.Server, DiscoveryUrls: [url]);

    public EndpointDescription[] Endpoints(string url) =>
    [
        .. from policy in options.Policies
           from mode in policy == SecurityPolicy.None ? [SecurityMode.None] : new[] { SecurityMode.Sign, SecurityMode.SignAndEncrypt }
           select new EndpointDescription(
               url, Describe(url), Own?.Encoded, mode, PolicySuite.UriOf(policy), [.. Logins(PolicySuite.Of(policy))],
               EndpointDescription.BinaryTransport, SecurityLevel: (byte)(mode - SecurityMode.None)),
    ];

    /// <summary>The keys for a new channel; null for policy None, which is always open for discovery.</summary>
    public AsymmetricKeys? Admit(AsymmetricHeader header)
    {
        if (header.PolicyUri == AsymmetricHeader.None.PolicyUri)
        {
            return null;
        }

        return PolicySuite.Of(header.PolicyUri) is { } suite && options.Policies.Contains(suite.Policy)
            ? new(suite, Own!, Identity.OfPeer(header.SenderCertificate))
            : throw new OpcException(StatusCode.BadSecurityPolicyRejected, $"A client asked for the policy '{PeerText.Clean(header.PolicyUri)}', which is not offered.");
    }

    public void CheckCertificate(Identity client) => CheckOf(client).Run().ForEach(warn);

    public void CheckUri(Identity client, string? claimed) => CheckOf(client).CheckUri(claimed);

    /// <summary>Returns the user's name, or null for an anonymous login.</summary>
    public string? LogIn(ExtensionObject identity, PolicySuite? channelSuite, byte[] nonce)
    {
        if (identity.As<UserNameToken>() is not { } token)
        {
            var anonymous = identity.Encoding == default || identity.Encoding == Codec<AnonymousToken>.EncodingId;
            return anonymous && options.AllowAnonymous ? null
                : throw new OpcException(anonymous ? StatusCode.BadIdentityTokenRejected : StatusCode.BadIdentityTokenInvalid, "A client tried a kind of login that is not offered.");
        }

        var given = PasswordSuite(channelSuite) is { } suite ? PasswordSecret.Open(token.Password, nonce, suite.Cipher, Own!.Key) : token.Password;
        var known = options.Users.TryGetValue(token.UserName ?? "", out var expected);

        // Hashes are compared, so that the time taken shows neither the password's length nor whether the user exists.
        var equal = CryptographicOperations.FixedTimeEquals(SHA256.HashData(given ?? []), SHA256.HashData(Encoding.UTF8.GetBytes(expected ?? "")));
        return equal && known && given is not null ? token.UserName
            : throw new OpcException(StatusCode.BadUserAccessDenied, $"A client gave a wrong user name or password for '{PeerText.Clean(token.UserName)}'.");
    }

    private CertificateCheck CheckOf(Identity client) => new(options.Certificates!, client, PeerRole.Client) { AcceptUntrusted = options.AcceptAnyClient };

    // With a certificate at hand a password is encrypted even on an unsecured channel.
    private PolicySuite? PasswordSuite(PolicySuite? channelSuite) => channelSuite ?? (Own is null ? null : PolicySuite.Of(SecurityPolicy.Basic256Sha256));

    private IEnumerable<UserTokenPolicy> Logins(PolicySuite? channelSuite)
    {
        if (options.AllowAnonymous)
        {
            yield return new("anonymous", UserTokenType.Anonymous);
        }

        if (options.Users.Count > 0)
        {
            var policy = PasswordSuite(channelSuite)?.Policy ?? SecurityPolicy.None;
            yield return new($"username-{policy}", UserTokenType.UserName, PolicyUri: PolicySuite.UriOf(policy));
        }
    }
}
