using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using Edge.Host.Running;
using Edge.Host.Tests.Running;
using Edge.Service.Configuration;

namespace Edge.Host.Tests.Dashboard;

public sealed class ApiTests : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly MockPlc _plc = new();
    private readonly HttpClientHandler _handler = new() { UseProxy = false };
    private ServiceHost _host;
    private HttpClient _http;

    public async ValueTask DisposeAsync()
    {
        _http?.Dispose();
        _handler.Dispose();
        await (_host?.DisposeAsync() ?? ValueTask.CompletedTask);
        await _plc.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task The_API_gives_the_loop_its_history_and_its_metrics()
    {
        await Start();
        await _plc.Gets("Heartbeat", 5);
        await _host.Service.Journal.FlushAsync();

        var loop = await Get("api/loop?loop=postdn");
        var trend = await Get("api/trend?loop=postdn&column=WaterFlow&hours=1");
        var csv = await _http.GetStringAsync("api/export?loop=postdn");
        var metrics = await _http.GetStringAsync("metrics");

        Assert.Equal(0.8, loop.GetProperty("summary").GetProperty("value").GetProperty("value").GetDouble(), 5);
        Assert.True(loop.GetProperty("parts").GetProperty("written").GetBoolean());
        Assert.Equal(800, trend.GetProperty("series")[0].GetProperty("max")[0].GetDouble());
        Assert.StartsWith("time,WaterFlow,NitrateIn,NitriteOut,Setpoint,State,", csv);
        Assert.Contains((await Get("api/events?loop=postdn")).EnumerateArray(), happening => happening.GetProperty("kind").GetString() == "State");
        var methanol = (await Get("api/totals")).GetProperty("totals")[0];
        Assert.InRange(methanol.GetProperty("value").GetDouble() / methanol.GetProperty("coveredHours").GetDouble(), 29, 45);
        Assert.All(["edge_cycle_duration_seconds_bucket", "edge_cycles_missed_total", "edge_link_up", "edge_influx_backlog"], name => Assert.Contains(name, metrics));
    }

    [Fact]
    public async Task A_lost_link_ends_readiness_but_not_health_and_no_old_number_is_served()
    {
        await Start();
        await _plc.Gets("Heartbeat", 2);
        Assert.Equal(HttpStatusCode.OK, await Status("readyz"));

        await _plc.Server.StopAsync();
        await Wait.Until(async () => await Status("readyz") == HttpStatusCode.ServiceUnavailable);

        var loop = (await Get("api/overview")).GetProperty("loops")[0];
        Assert.Equal(HttpStatusCode.OK, await Status("healthz"));
        Assert.Equal((false, JsonValueKind.Null), (loop.GetProperty("live").GetBoolean(), loop.GetProperty("value").GetProperty("value").ValueKind));
    }

    [Fact]
    public async Task Foreign_hosts_and_origins_are_refused_and_outside_the_demo_nothing_can_be_changed()
    {
        await Start();

        using var page = await _http.GetAsync("");
        Assert.StartsWith("default-src 'none'", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(HttpStatusCode.BadRequest, await Status("api/overview", ("Host", "rebound.example")));
        Assert.Equal(HttpStatusCode.Forbidden, await Status("api/overview", ("Origin", "http://other.example")));
        Assert.Equal(HttpStatusCode.Forbidden, await Status("api/overview", ("Origin", "null")));
        Assert.Equal(HttpStatusCode.OK, await Status("api/overview", ("Origin", _host.DashboardAddress)));
        Assert.Equal(HttpStatusCode.NotFound, (await _http.PostAsync("api/demo/faults/0", null)).StatusCode);
        Assert.Equal(HttpStatusCode.MethodNotAllowed, (await _http.PostAsync("api/loop?loop=postdn", null)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, await Status("dashboard/..%2Fappsettings.json"));
        Assert.Equal(HttpStatusCode.NotFound, await Status("api/loop?loop=nothing"));
        foreach (var wrong in new[] { "api/loop", "api/trend?loop=postdn&column=Nothing", "api/events?from=yesterday", "api/totals?hours=-1", "api/events?from=2027-01-01&to=2026-01-01" })
        {
            Assert.Equal(HttpStatusCode.BadRequest, await Status(wrong));
        }
    }

    [Fact]
    public async Task With_https_and_a_password_only_health_is_open()
    {
        using var key = RSA.Create(2048);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        _folder.Write("page.pem", $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}");
        _handler.ServerCertificateCustomValidationCallback = (_, shown, _, _) => shown.Thumbprint == certificate.Thumbprint;
        await Start("""{ "Url": "https://127.0.0.1:0", "CertificateFile": "page.pem", "Password": "pa:ßword" }""");
        static (string, string) Login(string password) => ("Authorization", new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{password}"))).ToString());

        Assert.Equal(HttpStatusCode.OK, await Status("healthz"));
        Assert.Equal(HttpStatusCode.Unauthorized, await Status("metrics"));
        Assert.Equal(HttpStatusCode.Unauthorized, await Status("api/overview", Login("wrong")));
        Assert.Equal(HttpStatusCode.OK, await Status("api/overview", Login("pa:ßword")));
    }

    [Theory]
    [InlineData("http://0.0.0.0:5080", "Dashboard:Password is missing")]
    [InlineData("http://plant-pc:5080", "Dashboard:Url is no address")]
    [InlineData("https://127.0.0.1:5080", "Dashboard:CertificateFile is missing")]
    public void An_unsafe_address_is_a_wrong_key_when_the_configuration_is_read(string url, string expected) => Assert.Contains(
        expected, Assert.Single(EdgeConfiguration.Parse(_plc.Configuration(more: $"\"Dashboard\": {{ \"Url\": \"{url}\" }}")).Extras.Dashboard.WrongKeys));

    [Fact]
    public async Task A_port_that_is_taken_does_not_stop_control()
    {
        await Start($$"""{ "Url": "http://127.0.0.1:{{_plc.Server.Port}}" }""");

        await _plc.Gets("Heartbeat", 2);
        Assert.Null(_host.DashboardAddress);
    }

    private async Task Start(string dashboard = """{ "Url": "http://127.0.0.1:0" }""")
    {
        _host = await _plc.Clock.StartAsync(EdgeConfiguration.Parse(_plc.Configuration(more: $"\"Dashboard\": {dashboard}"), _folder.File("plant.json"), connects: true));
        _http = new HttpClient(_handler) { BaseAddress = _host.DashboardAddress is { } address ? new Uri(address) : null };
    }

    private Task<JsonElement> Get(string route) => _http.GetFromJsonAsync<JsonElement>(route);

    private async Task<HttpStatusCode> Status(string route, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, route);
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        using var response = await _http.SendAsync(request);
        return response.StatusCode;
    }
}
