using Edge.Historian.Network;

namespace Edge.Historian.Influx;

/// <summary>
/// Keeps what the client would lose of a response: it throws on a Retry-After that is no number of seconds,
/// and passes on one field of an error. Serves one request at a time.
/// </summary>
internal sealed class ResponseHandler(TimeProvider time, HttpMessageHandler inner) : DelegatingHandler(inner)
{
    private const int LongestBody = 16 << 20;

    /// <summary>The wait that the latest response asked for.</summary>
    public TimeSpan? Delay { get; private set; }

    /// <summary>The latest response's body if it came from InfluxDB 3's own route, else null.</summary>
    public string? Version3Body { get; private set; }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        (Delay, Version3Body) = (null, null);
        HttpResponseMessage response;
        try
        {
            response = await base.SendAsync(request, cancellationToken);
        }
        catch (HttpRequestException error) when (CertificateRefusal.In(error) is { } refusal)
        {
            throw new HttpRequestException($"No SSL connection: the server {refusal.Message}", refusal);
        }

        Delay = HttpRoute.RetryAfter(response, time);
        response.Headers.Remove("Retry-After");
        await response.Content.LoadIntoBufferAsync(LongestBody, cancellationToken);
        if (response.RequestMessage?.RequestUri?.AbsolutePath.EndsWith(RequestHandler.Version3Route, StringComparison.Ordinal) == true)
        {
            Version3Body = await response.Content.ReadAsStringAsync(cancellationToken);
        }

        return response;
    }
}
