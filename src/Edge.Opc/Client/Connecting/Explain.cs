using System.Net.Sockets;
using Edge.Opc.Channel;
using Edge.Opc.Security;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Connecting;

/// <summary>Failures in words for the engineer who has to mend them.</summary>
internal static class Explain
{
    public static OpcException Unreachable(EndpointUrl url, Exception cause) => new(StatusCode.BadNotConnected, $"Cannot reach {url}: " + cause switch
    {
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => "nothing listens on that port. Check that the OPC UA server is running.",
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain } => "the host name is unknown.",
        TimeoutException => "no answer. Check the address, the cable and any firewall.",
        _ => cause.Message.TrimEnd('.') + ".",
    }, cause);

    public static OpcException Hangup(TransportError error) => new(
        error.Status.IsBad ? error.Status : StatusCode.BadConnectionClosed,
        $"The server closed the connection with {error.Status}{(string.IsNullOrWhiteSpace(error.Reason) ? "" : $" ({PeerText.Clean(error.Reason)})")}.");

    public static OpcException Refusal(IRequest request, StatusCode status) =>
        new(status, $"The server answered {request.GetType().Name[..^"Request".Length]} with {status}.");

    public static OpcException Defect(Exception cause) => new(StatusCode.BadInternalError, $"The OPC UA client failed: {cause.GetType().Name}: {cause.Message}", cause);

    /// <summary>Says what to do about a refusal met while opening the secure channel or the session.</summary>
    public static OpcException WithRemedy(OpcException failure, OpcLinkOptions options)
    {
        var own = options.Security == SecurityPolicy.None ? null : options.Certificates?.Own;
        var remedy = failure.Status.ToString() switch
        {
            nameof(StatusCode.BadUserAccessDenied) or nameof(StatusCode.BadIdentityTokenRejected) or nameof(StatusCode.BadIdentityTokenInvalid) =>
                options.UserName is null ? "The server refused an anonymous login. Set a user name and password."
                : $"The server refused the user name '{options.UserName}' or its password.",
            nameof(StatusCode.BadTooManySessions) => "The server has no session free. Close another client, or wait for an abandoned session to time out.",
            _ when own is null => null,
            nameof(StatusCode.BadCertificateTimeInvalid) =>
                $"The server finds our certificate outside its dates, {own.NotBefore:yyyy-MM-dd} to {own.NotAfter:yyyy-MM-dd}. Check the server's clock, or replace {own.File}.",
            nameof(StatusCode.BadCertificateRevoked) or nameof(StatusCode.BadCertificateIssuerRevoked) => $"The server finds our certificate revoked. Replace {own.File}.",
            nameof(StatusCode.BadCertificateUriInvalid) => $"The server finds that our certificate does not carry our application URI, '{own.ApplicationUri}'.",
            nameof(StatusCode.BadConnectionClosed) => $"Some servers hang up on a client that they do not trust. Ours is {own.File} (thumbprint {own.Thumbprint}).",
            nameof(StatusCode.BadSecurityChecksFailed) or nameof(StatusCode.BadCertificateUntrusted) or nameof(StatusCode.BadCertificateChainIncomplete) =>
                $"The server does not trust our certificate. Add {own.File} (thumbprint {own.Thumbprint}) to its trusted certificates.",
            var name when name.StartsWith("BadCertificate", StringComparison.Ordinal) => $"The server refused our certificate {own.File} (thumbprint {own.Thumbprint}).",
            _ => null,
        };
        return remedy is null ? failure : new(failure.Status, $"{failure.Message} {remedy}", failure);
    }
}
