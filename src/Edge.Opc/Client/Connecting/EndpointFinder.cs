using System.Security.Cryptography.X509Certificates;
using Edge.Opc.Channel;
using Edge.Opc.Security;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Connecting;

/// <summary>Asks a server for its endpoints. Nothing that it says is believed yet: the session's channel checks the certificate.</summary>
/// <param name="open">Opens a channel to a path of the server.</param>
internal sealed class EndpointFinder(
    EndpointUrl url, OpcLinkOptions options, Func<EndpointUrl, AsymmetricKeys?, SecurityMode, CancellationToken, Task<ClientChannel>> open)
{
    public const string DiscoveryPath = "/discovery";

    public async Task<EndpointDescription[]> FindAsync(CancellationToken cancellation)
    {
        try
        {
            return await AskAsync(url, null, cancellation).ConfigureAwait(false);
        }
        catch (OpcException first) when (IsAnswer(first))
        {
            if (await TryDiscoveryPathAsync(cancellation).ConfigureAwait(false) is { } found)
            {
                return found;
            }

            if (!WantsSecurity(first.Status))
            {
                throw;
            }

            return await AskSecurelyAsync(first, cancellation).ConfigureAwait(false);
        }
    }

    private static bool IsAnswer(OpcException failure) => failure.Status != StatusCode.BadNotConnected && failure.Status != StatusCode.BadTimeout;

    private static OpcException Advised(OpcException refusal, string advice) => new(refusal.Status, $"{refusal.Message} {advice}", refusal);

    /// <summary>Servers refuse an unsecured channel with one of several statuses, or hang up without any.</summary>
    private static bool WantsSecurity(StatusCode status)
    {
        var badSecurityModeInsufficient = new StatusCode(0x80E60000);
        StatusCode[] refusals =
        [
            StatusCode.BadSecurityPolicyRejected, StatusCode.BadSecurityModeRejected, StatusCode.BadSecurityChecksFailed,
            badSecurityModeInsufficient, StatusCode.BadUserAccessDenied, StatusCode.BadConnectionClosed,
        ];
        return Array.Exists(refusals, status.Is);
    }

    /// <summary>Some servers talk without security only on a path of their own.</summary>
    private async Task<EndpointDescription[]?> TryDiscoveryPathAsync(CancellationToken cancellation)
    {
        try
        {
            return url.Path.EndsWith(DiscoveryPath, StringComparison.Ordinal) ? null
                : await AskAsync(url with { Path = url.Path.TrimEnd('/') + DiscoveryPath }, null, cancellation).ConfigureAwait(false);
        }
        catch (OpcException)
        {
            return null;
        }
    }

    /// <summary>A secure channel needs the server's certificate, which only discovery would tell. So each trusted one is tried.</summary>
    private async Task<EndpointDescription[]> AskSecurelyAsync(OpcException refusal, CancellationToken cancellation)
    {
        if (PolicySuite.Of(options.Security) is not { } suite)
        {
            throw Advised(refusal, "The server may take no connection without security. If so, set a security policy that it offers.");
        }

        OpcException? last = null;
        foreach (var server in TrustedServers())
        {
            try
            {
                return await AskAsync(url, new(suite, options.Certificates!.Identity, server), cancellation).ConfigureAwait(false);
            }
            catch (OpcException e) when (e.Status != StatusCode.BadNotConnected)
            {
                // A server that cannot decrypt the request may also say nothing.
                last = e;
            }
        }

        const string Advice = "If the server refuses discovery without security, Edge cannot fetch its certificate. "
            + "Export that from the server, and run edge certificates trust FILE.";
        var own = options.Certificates!.Own;
        throw Advised(refusal, last is null ? Advice
            : $"{Advice} No certificate that is trusted now opens a channel ({last.Status}). "
                + $"If the server's is among them, see that it offers {options.Security} ({options.Mode}), and trusts {own.File} (thumbprint {own.Thumbprint}).");
    }

    /// <summary>Those that name the host come first, and then the newest. An authority's certificate carries no application URI.</summary>
    private IEnumerable<Identity> TrustedServers() =>
        from certificate in options.Certificates!.Certificates(CertificateKind.Trusted)
        let key = certificate.GetRSAPublicKey()
        where key is { KeySize: >= 2048 and <= 4096 } && CertificateFiles.UrisOf(certificate).Count > 0
        orderby certificate.MatchesHostname(url.Host) descending, certificate.NotBefore descending
        select new Identity([certificate], key);

    private async Task<EndpointDescription[]> AskAsync(EndpointUrl at, AsymmetricKeys? keys, CancellationToken cancellation)
    {
        using var channel = await open(at, keys, keys is null ? SecurityMode.None : options.Mode, cancellation).ConfigureAwait(false);
        var request = new GetEndpointsRequest(at.ToString(), [], []);
        return (await channel.ExchangeAsync(default, request, cancellation).ConfigureAwait(false)).Expect(request).Endpoints;
    }
}
