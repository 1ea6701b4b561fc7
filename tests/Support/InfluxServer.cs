using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace Edge.Tests.Support;

/// <summary>A real InfluxDB 1 on loopback, which can be stopped and started again with its address and data.</summary>
internal sealed class InfluxServer(bool requireLogin = false) : IDisposable
{
    public const string Database = "edge", UserName = "writer", Password = "s3cret pass";

    private readonly string _program = Outside.Influxd;
    private readonly ScratchFolder _folder = new();
    private readonly HttpClient _http = new();
    private Process _process;

    public string Url { get; } = $"http://127.0.0.1:{UnusedPort()}";

    public static int UnusedPort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static async Task<bool> Answers(string address)
    {
        using var client = new HttpClient();
        try
        {
            return (await client.GetAsync(address)).IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    public async Task StartAsync()
    {
        var configuration = _folder.Write("influxdb.conf", $"""
            reporting-enabled = false
            reporting-disabled = true
            bind-address = "127.0.0.1:0"
            [meta]
            dir = '{_folder.File("meta")}'
            [data]
            dir = '{_folder.File("data")}'
            wal-dir = '{_folder.File("wal")}'
            query-log-enabled = false
            cache-max-memory-size = 0
            [monitor]
            store-enabled = false
            [logging]
            level = "error"
            suppress-logo = true
            [http]
            bind-address = "{new Uri(Url).Authority}"
            log-enabled = false
            auth-enabled = {(requireLogin ? "true" : "false")}
            """);
        _process = Process.Start(new ProcessStartInfo(_program, ["run", "-config", configuration]) { RedirectStandardError = true });
        var errors = _process.StandardError.ReadToEndAsync();
        await Wait.Until(async () => _process.HasExited ? throw new InvalidOperationException(await errors) : await Answers($"{Url}/ping"));
        if (requireLogin)
        {
            await Query($"CREATE USER {UserName} WITH PASSWORD '{Password}' WITH ALL PRIVILEGES");
            _http.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{UserName}:{Password}")));
        }

        await Query($"CREATE DATABASE {Database}");
    }

    /// <summary>The rows of every series, each with its tags and without its nulls. Times are in nanoseconds.</summary>
    public async Task<List<Dictionary<string, JsonElement>>> Query(string influxQl)
    {
        using var form = new FormUrlEncodedContent([new("q", influxQl)]);
        using var response = await _http.PostAsync($"{Url}/query?db={Database}&epoch=ns", form);
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{influxQl}: {body}");
        var result = JsonDocument.Parse(body).RootElement.GetProperty("results")[0];
        Assert.False(result.TryGetProperty("error", out var error), $"{influxQl}: {error}");
        return !result.TryGetProperty("series", out var all) ? [] :
        [
            .. from series in all.EnumerateArray()
               let tags = series.TryGetProperty("tags", out var found) ? found.EnumerateObject().Select(tag => (tag.Name, tag.Value)).ToList() : []
               from row in series.GetProperty("values").EnumerateArray()
               select series.GetProperty("columns").EnumerateArray().Select(name => name.GetString()).Zip(row.EnumerateArray())
                   .Where(cell => cell.Second.ValueKind != JsonValueKind.Null).Concat(tags).ToDictionary(),
        ];
    }

    public async Task Write(string lines)
    {
        using var content = new StringContent(lines);
        (await _http.PostAsync($"{Url}/write?db={Database}", content)).EnsureSuccessStatusCode();
    }

    public void Stop()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Stop();
        _http.Dispose();
        _folder.Dispose();
    }
}
