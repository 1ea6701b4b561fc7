using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Edge.Host.Running;
using Edge.Host.Tests.Running;
using Edge.Service.Configuration;
using Edge.Service.Dashboard;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Host.Tests.Dashboard;

/// <summary>The dashboard among other clients, behind a proxy, and with a site's certificate.</summary>
public sealed class CrowdTests : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly MockPlc _plc = new();
    private readonly HttpClient _http = new(new HttpClientHandler { UseProxy = false });
    private readonly List<TcpClient> _clients = [];
    private ServiceHost _host;

    public async ValueTask DisposeAsync()
    {
        _clients.ForEach(client => client.Dispose());
        _http.Dispose();
        await (_host?.DisposeAsync() ?? ValueTask.CompletedTask);
        await _plc.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task Idle_connections_shut_nobody_out_and_are_soon_closed()
    {
        await Start("""{ "Url": "http://127.0.0.1:0", "Password": "secret" }""");
        for (var i = 0; i < ConnectionGate.Most + 20; i++)
        {
            await Connect();
        }

        Assert.Equal(HttpStatusCode.OK, (await _http.GetAsync($"{_host.DashboardAddress}/healthz")).StatusCode);
        await Wait.Until(() => _clients.TrueForAll(client => client.Client.Poll(0, SelectMode.SelectRead)), seconds: 60);
    }

    [Fact]
    public async Task Wrong_passwords_are_judged_one_at_a_time_and_delay_their_own_address_alone()
    {
        var time = new FakeTimeProvider();
        var guard = new RequestGuard(new DashboardOptions { Password = "right" }, time);

        var guesses = Enumerable.Range(0, 12).Select(_ => Ask("127.0.0.2", "wrong")).ToList();
        var (sameAddress, otherAddress) = (Ask("127.0.0.2", "right"), Ask("127.0.0.3", "right"));

        Assert.Equal(200, await otherAddress.WaitAsync(TimeSpan.FromSeconds(30)));
        Assert.DoesNotContain(guesses.Append(sameAddress), guess => guess.IsCompleted);
        await Wait.Until(() =>
        {
            time.Advance(TimeSpan.FromMilliseconds(250));
            return guesses.Append(sameAddress).All(guess => guess.IsCompleted);
        });
        Assert.Equal(Enumerable.Repeat(401, 12).Append(200), await Task.WhenAll(guesses.Append(sameAddress)));
        Assert.InRange((time.GetUtcNow() - time.Start).TotalSeconds, 6, double.MaxValue);

        async Task<int> Ask(string address, string password)
        {
            var context = new DefaultHttpContext { Connection = { RemoteIpAddress = IPAddress.Parse(address) }, RequestServices = new ServiceCollection().AddLogging().BuildServiceProvider() };
            (context.Request.Host, context.Request.Headers.Authorization) = (new("localhost"), $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"x:{password}"))}");
            await guard.InvokeAsync(context, _ => Task.CompletedTask);
            return context.Response.StatusCode;
        }
    }

    [Theory]
    [InlineData("page.pem")]
    [InlineData("page.pfx")]
    public async Task The_whole_chain_is_sent(string file)
    {
        var site = new SiteAuthority();
        _folder.Write("page.pem", site.ServerPem);
        File.WriteAllBytes(_folder.File("page.pfx"), new X509Certificate2Collection { X509CertificateLoader.LoadCertificate(site.Intermediate.RawData), site.Server }.Export(X509ContentType.Pkcs12));
        await Start($$"""{ "Url": "https://127.0.0.1:0", "CertificateFile": "{{file}}" }""");
        var rootAlone = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { site.Root }, RevocationMode = X509RevocationMode.NoCheck };

        await using var tls = new SslStream((await Connect()).GetStream());
        await tls.AuthenticateAsClientAsync(new SslClientAuthenticationOptions { TargetHost = "127.0.0.1", CertificateChainPolicy = rootAlone });

        Assert.Equal(site.Server.Thumbprint, tls.RemoteCertificate.GetCertHashString());
    }

    [Theory]
    [InlineData("https://edge.plant.example", HttpStatusCode.OK)]
    [InlineData("https://EDGE.plant.example:8443", HttpStatusCode.OK)]
    [InlineData("https://edge.plant.example.other.example", HttpStatusCode.Forbidden)]
    public async Task Behind_a_proxy_that_rewrites_Host_a_listed_origin_is_accepted(string origin, HttpStatusCode expected)
    {
        await Start("""{ "Url": "http://127.0.0.1:0", "HostNames": ["edge.plant.example"] }""");
        _http.DefaultRequestHeaders.Add("Origin", origin);

        Assert.Equal(expected, (await _http.GetAsync($"{_host.DashboardAddress}/dashboard/app.js")).StatusCode);
    }

    private async Task Start(string dashboard) =>
        _host = await _plc.Clock.StartAsync(EdgeConfiguration.Parse(_plc.Configuration(more: $"\"Dashboard\": {dashboard}"), _folder.File("plant.json"), connects: true));

    private async Task<TcpClient> Connect()
    {
        _clients.Add(new TcpClient());
        await _clients[^1].ConnectAsync(IPAddress.Loopback, new Uri(_host.DashboardAddress).Port);
        return _clients[^1];
    }
}
