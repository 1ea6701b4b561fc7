using System.Text.RegularExpressions;
using Edge.Historian.Network;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Core.Exceptions;

namespace Edge.Historian.Influx;

/// <summary>Sends each request once. The client's own batching and retrying would drop points during a long outage.</summary>
internal sealed partial class InfluxConnection : IDisposable
{
    private readonly HttpClient _http;
    private readonly InfluxDBClient _client;
    private readonly ResponseHandler _response;
    private readonly string[] _secrets;

    /// <exception cref="InvalidDataException">The certificate authority's file cannot be used.</exception>
    public InfluxConnection(InfluxOptions options, TimeProvider time)
    {
        var token = options.Token?.Trim();
        _secrets = [.. new[] { token, options.Password is null ? null : RequestHandler.Credentials(options), options.Password }.OfType<string>().Where(secret => secret.Length > 0)];
        _response = new ResponseHandler(time, new RequestHandler(options, Route(options)));
        _http = new HttpClient(_response) { Timeout = options.RequestTimeout };
        var settings = new InfluxDBClientOptions(options.Url)
        {
            HttpClient = _http,
            Timeout = options.RequestTimeout,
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

    public TimeSpan Timeout => _http.Timeout;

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
            var answer = new Answer(error.Status, Redact(error.Message), _response.Delay);
            return _response.Version3Body is { } body ? answer.WithListing(body, Redact) : answer;
        }
    }

    /// <summary>Makes foreign text fit for a log: one line, and no secret that a proxy may have echoed.</summary>
    public string Redact(string text) =>
        Blanks().Replace(_secrets.Aggregate(text, (rest, secret) => rest.Replace(secret, "***", StringComparison.Ordinal)), " ").Trim();

    public void Dispose()
    {
        _client.Dispose();
        _http.Dispose();
        _response.Dispose();
    }

    private static SocketsHttpHandler Route(InfluxOptions options)
    {
        try
        {
            return HttpRoute.Open(new Uri(options.Url!), options.CertificateAuthorityFile, options.Proxy);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"Influx:CertificateAuthorityFile {error.Message}", error);
        }
    }

    [GeneratedRegex(@"[\s\p{Cc}]+")]
    private static partial Regex Blanks();
}
