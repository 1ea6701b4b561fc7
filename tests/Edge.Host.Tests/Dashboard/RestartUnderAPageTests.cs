using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Edge.Host.Tests.Running;
using Microsoft.Playwright;

using static Microsoft.Playwright.Assertions;

namespace Edge.Host.Tests.Dashboard;

public sealed class RestartUnderAPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task A_page_that_is_open_while_edge_run_restarts_on_asyncua_says_so_and_comes_back_with_the_same_journal()
    {
        using var folder = new ScratchFolder();
        PeerVariable[] tags =
        [
            new("Flow", Value: 800), new("NitrateIn", Value: 15), new("NitriteOut", Value: 0.62), new("Permit", "Boolean", 1), new("Applied", Value: 30),
            new("Remote", Writable: true), new("Heartbeat", "UInt16", Writable: true), new("Status", "Byte", Writable: true),
        ];
        await using var server = await PeerServer.StartAsync(PeerKind.Asyncua, new(tags));
        var address = $"http://127.0.0.1:{FreePort()}";
        folder.Write("appsettings.json", $$"""
            { "Edge": {
              "Dashboard": { "Url": "{{address}}" },
              "Plcs": { "main": { "Endpoint": "{{server.Endpoint}}", "Security": "None", "Timeout": "00:00:30" } },
              "Loops": { "postdn": {{MockPlc.Loop(space: PeerServer.NamespaceUri).Replace("00:00:00.1", "00:00:01")}} } } }
            """);
        using var first = new EdgeProcess(folder.Path, [], "run");
        await Wait.Until(async () => await server.GetAsync("Heartbeat") > 2 && await Answers(address));
        await using var tab = await chromium.OpenAsync($"{address}/#/loop/postdn?hours=1");
        var (page, outlet) = (tab.Page, tab.Panel("Outlet nitrite$"));
        await Expect(outlet).ToContainTextAsync("0.62 mg N/L now");

        Assert.Equal(0, (await first.StopAsync()).ExitCode);
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("No contact with Edge since");
        await Expect(outlet).ToHaveCountAsync(0);

        await server.SetAsync("NitriteOut", 0.71);
        using var second = new EdgeProcess(folder.Path, [], "run");
        await Expect(outlet).ToContainTextAsync("0.71 mg N/L now");
        await Expect(page.GetByRole(AriaRole.Alert)).ToBeHiddenAsync();
        await Expect(tab.Panel("Latest events")).ToContainTextAsync(new Regex(@"Its state of [\d: -]+ is restored.*Edge in control"));

        await Wait.Until(async () =>
        {
            var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Download CSV").ClickAsync());
            return new NumberTable(await download.PathAsync())["NitriteOut"].Where(double.IsFinite).Distinct().SequenceEqual([0.62, 0.71]);
        });
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static async Task<bool> Answers(string address)
    {
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        try
        {
            return (await http.GetAsync($"{address}/healthz")).IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
