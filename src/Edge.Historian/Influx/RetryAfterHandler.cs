namespace Edge.Historian.Influx;

/// <summary>Keeps Retry-After from the client, which throws on any but a number of seconds. Serves one request at a time.</summary>
internal sealed class RetryAfterHandler(TimeProvider time, HttpMessageHandler inner) : DelegatingHandler(inner)
{
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(15);

    /// <summary>The wait that the latest response asked for.</summary>
    public TimeSpan? Delay { get; private set; }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        Delay = null;
        var response = await base.SendAsync(request, cancellationToken);
        if (response.Headers.RetryAfter is { } asked && (asked.Delta ?? asked.Date - time.GetUtcNow()) is { Ticks: > 0 } delay)
        {
            Delay = delay < Longest ? delay : Longest;
        }

        response.Headers.Remove("Retry-After");
        return response;
    }
}
