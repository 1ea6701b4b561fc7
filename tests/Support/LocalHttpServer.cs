using System.Collections.Concurrent;
using System.IO.Compression;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;

namespace Edge.Tests.Support;

/// <param name="Target">As the request line has it: a whole address when it is meant for a proxy.</param>
/// <param name="Body">Decompressed.</param>
/// <param name="Bytes">The body's size on the wire.</param>
internal sealed record HttpCall(string Target, Dictionary<string, string> Headers, string Body, int Bytes);

/// <summary>An HTTP server on loopback that takes one request a connection, with TLS if it is given a certificate.</summary>
internal sealed class LocalHttpServer : IDisposable
{
    private readonly TcpListener _listener;
    private readonly SslStreamCertificateContext _certificate;
    private readonly CancellationTokenSource _closing = new();

    public LocalHttpServer(int port = 0, SslStreamCertificateContext certificate = null)
    {
        (_listener, _certificate) = (new TcpListener(IPAddress.Loopback, port), certificate);
        _listener.Start();
        Url = $"{(certificate is null ? "http" : "https")}://{_listener.LocalEndpoint}";
        _ = AcceptAsync();
    }

    public string Url { get; }

    /// <summary>Status 0 never answers.</summary>
    public Func<HttpCall, (int Status, string Body)> Answer { get; set; } = _ => (204, "");

    /// <summary>Further lines of each answer's header, each with its line end.</summary>
    public string MoreHeaders { get; set; } = "";

    public ConcurrentQueue<(HttpCall Call, int Status)> Calls { get; } = [];

    public void Dispose()
    {
        _closing.Cancel();
        _listener.Dispose();
    }

    private static async Task<HttpCall> ReadAsync(Stream stream)
    {
        var (head, next) = ("", new byte[1]);
        while (!head.EndsWith("\r\n\r\n", StringComparison.Ordinal))
        {
            await stream.ReadExactlyAsync(next);
            head += (char)next[0];
        }

        var lines = head.TrimEnd().Split("\r\n");
        var headers = lines[1..].Select(line => line.Split(": ", 2)).ToDictionary(pair => pair[0], pair => pair[1], StringComparer.OrdinalIgnoreCase);
        var body = new byte[int.Parse(headers.GetValueOrDefault("Content-Length", "0"), provider: null)];
        await stream.ReadExactlyAsync(body);
        using var text = new StreamReader(headers.ContainsKey("Content-Encoding") ? new GZipStream(new MemoryStream(body), CompressionMode.Decompress) : new MemoryStream(body));
        return new HttpCall(lines[0].Split(' ')[1], headers, await text.ReadToEndAsync(), body.Length);
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptTcpClientAsync(_closing.Token));
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        await using Stream stream = _certificate is null ? client.GetStream() : new SslStream(client.GetStream());
        try
        {
            await ((stream as SslStream)?.AuthenticateAsServerAsync(new SslServerAuthenticationOptions { ServerCertificateContext = _certificate }) ?? Task.CompletedTask);
            var call = await ReadAsync(stream);
            var (status, body) = Answer(call);
            Calls.Enqueue((call, status));
            await Task.Delay(status == 0 ? Timeout.Infinite : 0, _closing.Token);
            await stream.WriteAsync(Encoding.UTF8.GetBytes(
                $"HTTP/1.1 {status} Status\r\nConnection: close\r\n{MoreHeaders}" +
                $"Proxy-Authenticate: Basic\r\nContent-Type: application/json\r\nContent-Length: {Encoding.UTF8.GetByteCount(body)}\r\n\r\n{body}"));
        }
        catch (Exception error) when (error is IOException or AuthenticationException or OperationCanceledException)
        {
            // The client went away, or the test is over.
        }
        finally
        {
            client.Dispose();
        }
    }
}
