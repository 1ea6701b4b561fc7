using System.Net.Http.Headers;
using System.Text.RegularExpressions;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;

namespace Edge.Historian.Influx;

/// <summary>Sends each request once. The client's own batching and retrying would drop points during a long outage.</summary>
internal sealed partial class InfluxConnection : IDisposable
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromMinutes(15);

    private readonly HttpClient http;
    private readonly InfluxDBClient client;
    private readonly TimeProvider time;
    private readonly string[] secrets;

    public InfluxConnection(InfluxOptions options, TimeProvider time)
    {
        this.time = time;
        var token = options.Token?.Trim();
        secrets = [.. new[] { token, options.Password is null ? null : Version1Handler.Credentials(options), options.Password }.OfType<string>().Where(secret => secret.Length > 0)];

        // A followed redirect can turn the POST into a GET, whose success would pass for delivery.
        var sockets = new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) };
        http = new HttpClient(options.Version == 1 ? new Version1Handler(options, sockets) : sockets) { Timeout = RequestTimeout };
        var settings = new InfluxDBClientOptions(options.Url)
        {
            HttpClient = http,
            Timeout = RequestTimeout,
            Bucket = options.Bucket,

            // The client insists on one, and versions 1 and 3 ignore it.
            Org = string.IsNullOrWhiteSpace(options.Organization) ? "-" : options.Organization,
        };
        if (!string.IsNullOrEmpty(token))
        {
            settings.Token = token;
        }

        client = new InfluxDBClient(settings);
    }

    public async Task<Answer> WriteAsync(IEnumerable<string> lines, CancellationToken cancellation)
    {
        var response = await client.GetWriteApiAsync().WriteRecordsAsyncWithIRestResponse(lines, WritePrecision.Ns, cancellationToken: cancellation);
        cancellation.ThrowIfCancellationRequested();
        var status = (int)response.StatusCode;
        var message = status == 0 ? response.ErrorException?.GetBaseException().Message : response.Content;
        var retryAfter = response.Headers?.FirstOrDefault(header => "Retry-After".Equals(header.Name, StringComparison.OrdinalIgnoreCase))?.Value;
        return new Answer(status, Redact(message ?? ""), Delay(retryAfter?.ToString()));
    }

    /// <summary>Makes foreign text fit for a log: one line, and no secret that a proxy may have echoed.</summary>
    public string Redact(string text) =>
        Blanks().Replace(secrets.Aggregate(text, (rest, secret) => rest.Replace(secret, "***", StringComparison.Ordinal)), " ").Trim();

    public void Dispose()
    {
        client.Dispose();
        http.Dispose();
    }

    private TimeSpan? Delay(string? retryAfter) =>
        RetryConditionHeaderValue.TryParse(retryAfter, out var value) && (value.Delta ?? value.Date - time.GetUtcNow()) is { Ticks: > 0 } delay
            ? TimeSpan.FromTicks(Math.Min(delay.Ticks, LongestRetryAfter.Ticks))
            : null;

    [GeneratedRegex(@"[\s\p{Cc}]+")]
    private static partial Regex Blanks();
}
