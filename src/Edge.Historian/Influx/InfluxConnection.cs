using System.Text.RegularExpressions;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Core.Exceptions;

namespace Edge.Historian.Influx;

/// <summary>Sends each request once. The client's own batching and retrying would drop points during a long outage.</summary>
internal sealed partial class InfluxConnection : IDisposable
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(30);

    private readonly HttpClient _http;
    private readonly InfluxDBClient _client;
    private readonly RetryAfterHandler _retryAfter;
    private readonly string[] _secrets;

    public InfluxConnection(InfluxOptions options, TimeProvider time)
    {
        var token = options.Token?.Trim();
        _secrets = [.. new[] { token, options.Password is null ? null : Version1Handler.Credentials(options), options.Password }.OfType<string>().Where(secret => secret.Length > 0)];

        // A followed redirect can turn the POST into a GET, whose success would pass for delivery.
        var sockets = new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) };
        _retryAfter = new RetryAfterHandler(time, options.Version == 1 ? new Version1Handler(options, sockets) : sockets);
        _http = new HttpClient(_retryAfter) { Timeout = RequestTimeout };
        var settings = new InfluxDBClientOptions(options.Url)
        {
            HttpClient = _http,
            Timeout = RequestTimeout,
            Bucket = options.Bucket,

            // The client insists on one, and versions 1 and 3 ignore it.
            Org = string.IsNullOrWhiteSpace(options.Organization) ? "-" : options.Organization,
        };
        if (!string.IsNullOrEmpty(token))
        {
            settings.Token = token;
        }

        _client = new InfluxDBClient(settings);
    }

    public async Task<Answer> WriteAsync(IEnumerable<string> lines, CancellationToken cancellation)
    {
        try
        {
            var response = await _client.GetWriteApiAsync().WriteRecordsAsyncWithIRestResponse(lines, WritePrecision.Ns, cancellationToken: cancellation);
            return new Answer((int)response.StatusCode, Redact(response.Content ?? response.ErrorMessage ?? ""));
        }
        catch (HttpException error)
        {
            // The client reports a cancelled request as one that got no answer.
            cancellation.ThrowIfCancellationRequested();
            return new Answer(error.Status, Redact(error.Message), _retryAfter.Delay);
        }
    }

    /// <summary>Makes foreign text fit for a log: one line, and no secret that a proxy may have echoed.</summary>
    public string Redact(string text) =>
        Blanks().Replace(_secrets.Aggregate(text, (rest, secret) => rest.Replace(secret, "***", StringComparison.Ordinal)), " ").Trim();

    public void Dispose()
    {
        _client.Dispose();
        _http.Dispose();
        _retryAfter.Dispose();
    }

    [GeneratedRegex(@"[\s\p{Cc}]+")]
    private static partial Regex Blanks();
}
