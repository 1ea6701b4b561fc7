using System.Net;

namespace Edge.Historian.Network;

/// <summary>How Edge's own HTTP requests leave the computer: through which proxy, and trusting whom.</summary>
internal static class HttpRoute
{
    public const string ProxyMeaning =
        "A proxy, such as http://proxy:3128 or http://user:password@proxy:3128, or none to go direct. The default is the system's, except for this computer itself.";

    public const string WrongProxy = "is no proxy's address. Write it as http://proxy:3128, or none to go direct.";

    public const string AuthorityMeaning = "The certificate of a private authority, in PEM or DER, that is trusted beside the system's.";

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(15);

    public static bool IsProxy(string? proxy) =>
        proxy is null || IsNone(proxy) || (Uri.TryCreate(proxy, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https" or "socks5", PathAndQuery: "/" });

    /// <exception cref="InvalidDataException">See <see cref="PrivateAuthority.Load"/>.</exception>
    public static SocketsHttpHandler Open(Uri server, string? authorityFile, string? proxy) => new()
    {
        // A followed redirect can turn a POST into a GET, whose success would pass for delivery.
        AllowAutoRedirect = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        SslOptions = { RemoteCertificateValidationCallback = PrivateAuthority.Load(authorityFile) },

        // To a proxy, this computer's loopback address means the proxy's own computer.
        UseProxy = proxy is null ? !server.IsLoopback : !IsNone(proxy),
        Proxy = proxy is null || IsNone(proxy) ? null : Through(new Uri(proxy)),
    };

    /// <summary>The wait that a response asks for, in seconds or as a date, within reason.</summary>
    public static TimeSpan? RetryAfter(HttpResponseMessage response, TimeProvider time) =>
        response.Headers.RetryAfter is { } asked && (asked.Delta ?? asked.Date - time.GetUtcNow()) is { Ticks: > 0 } wait
            ? wait < LongestWait ? wait : LongestWait
            : null;

    /// <summary>The user and password that an address holds, if any.</summary>
    public static NetworkCredential? Login(Uri url) => url.UserInfo.Split(':', 2) is [{ Length: > 0 } user, .. var rest]
        ? new NetworkCredential(Uri.UnescapeDataString(user), Uri.UnescapeDataString(rest.FirstOrDefault() ?? ""))
        : null;

    /// <summary>An address without its login, path and query, any of which may be a secret.</summary>
    public static string Origin(Uri url) => url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);

    private static bool IsNone(string? proxy) => "none".Equals(proxy?.Trim(), StringComparison.OrdinalIgnoreCase);

    // The login is kept out of the address, which .NET's errors quote.
    private static WebProxy Through(Uri url) => new(Origin(url)) { Credentials = Login(url) };
}
