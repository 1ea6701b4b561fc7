using System.Net.Http.Headers;
using System.Text;

namespace Edge.Historian.Influx;

/// <summary>Turns the client's write request into InfluxDB 1's, since servers before 1.8 know no other.</summary>
internal sealed class Version1Handler(InfluxOptions options, HttpMessageHandler inner) : DelegatingHandler(inner)
{
    public static string Credentials(InfluxOptions options) => Convert.ToBase64String(Encoding.UTF8.GetBytes($"{options.UserName}:{options.Password}"));

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        request.RequestUri = new Uri($"{options.Url!.TrimEnd('/')}/write?db={Uri.EscapeDataString(options.Bucket!)}&precision=n");
        if (!string.IsNullOrEmpty(options.UserName))
        {
            request.Headers.Authorization = new AuthenticationHeaderValue("Basic", Credentials(options));
        }

        return base.SendAsync(request, cancellationToken);
    }
}
