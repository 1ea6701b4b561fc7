using System.Text;
using Edge.Historian.Network;

namespace Edge.Service.Notifying;

/// <summary>Posts a message. Neither the address's path nor the receiver's words, which may echo it, go into a problem.</summary>
internal sealed class Webhook(NotifyOptions options, TimeProvider time) : IReceiver
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(20);

    public async Task<Receipt> SendAsync(IReadOnlyList<Notice> notices, CancellationToken cancellation)
    {
        var url = options.WebhookUrl!;
        using var http = new HttpClient(HttpRoute.Open(url, options.CertificateAuthorityFile, options.Proxy)) { Timeout = Timeout };
        using var request = new HttpRequestMessage(HttpMethod.Post, url) { Content = WebhookBody.Of(notices, options) };
        request.Headers.UserAgent.ParseAdd("Edge");
        if (HttpRoute.Login(url) is { } login)
        {
            request.Headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{login.UserName}:{login.Password}")));
        }

        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            return response.IsSuccessStatusCode ? new Receipt(Outcome.Delivered) : Rejection(url, response);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            var what = (error as HttpRequestException)?.HttpRequestError switch
            {
                null => $"gave no answer within {Timeout.TotalSeconds} s.",
                HttpRequestError.NameResolutionError or HttpRequestError.ConnectionError => $"cannot be reached: {error.Message}.",
                _ when CertificateRefusal.In(error) is { } refusal => refusal.Advise("Notify:Webhook", "Notify:CertificateAuthorityFile"),
                HttpRequestError.SecureConnectionError => "speaks no TLS on that port, or none that this computer allows. Check Notify:Webhook.",
                HttpRequestError.ProxyTunnelError => "cannot be reached through the proxy. Check Notify:Proxy.",
                _ => "broke off, or gave no HTTP answer.",
            };
            return new Receipt(Outcome.Failed, $"The webhook at {HttpRoute.Origin(url)} {what}");
        }
    }

    private Receipt Rejection(Uri url, HttpResponseMessage response)
    {
        var (status, wait) = ((int)response.StatusCode, HttpRoute.RetryAfter(response, time));
        var remedy = status switch
        {
            408 or 429 or >= 500 => "It is busy or failing.",
            407 => "Check Notify:Proxy.",
            400 or 415 or 422 => $"It may want another form of message than {options.WebhookFormat}: most chats take Notify:WebhookFormat Text. Check Notify:Webhook too.",
            _ => "Check Notify:Webhook.",
        };

        // A 500 may be the receiver's stumbling over this one message. The other 5xx speak of the whole service.
        var mayBeOwn = wait is null && status is >= 400 and <= 500 and not (407 or 408 or 429);
        return new Receipt(mayBeOwn ? Outcome.Refused : Outcome.Failed, $"The webhook at {HttpRoute.Origin(url)} answered {status}. {remedy}")
        {
            IsFinal = mayBeOwn && status < 500,
            Wait = wait ?? default,
        };
    }
}
