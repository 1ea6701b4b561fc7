using System.Text.RegularExpressions;
using Edge.Host.Running;
using Edge.Host.Tests.Running;
using Edge.Service.Configuration;

using static Microsoft.Playwright.Assertions;

namespace Edge.Host.Tests.Dashboard;

/// <summary>The first glance, on a PLC whose tags the test sets.</summary>
public sealed class OverviewPageTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly MockPlc _plc = new();
    private ServiceHost _host;

    public async ValueTask DisposeAsync()
    {
        await (_host?.DisposeAsync() ?? ValueTask.CompletedTask);
        await _plc.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_tile_says_first_who_controls_shows_no_unusable_number_as_normal_and_keeps_the_focus()
    {
        _plc.Add("Wash", 0);
        _plc.Add("InService", 1);
        var flags = $"\"Wash\": \"nsu={MockPlc.Namespace};s=Wash\", \"InService\": \"nsu={MockPlc.Namespace};s=InService\",";
        await using var tab = await OpenAsync($"\"postdn\": {MockPlc.Loop()}"
            .Replace("\"Handshake\": {", $"\"Handshake\": {{ {flags}")
            .Replace("s=NitriteOut\"", "s=NitriteOut\", \"Max\": 10, \"FallbackFor\": \"00:00:01\""));
        var tile = tab.Tile("postdn");
        await Expect(tile).ToContainTextAsync(new Regex(@"^Edge in controlpostdn Outlet nitrite0\.80 mg N/L now"));
        await Expect(tab.Page.Locator(".badge.low, .badge.medium, .badge.high")).ToHaveCountAsync(0);
        await tile.FocusAsync();

        _plc["Permit"].Set(0);
        await Expect(tile.Locator(".control .badge.low")).ToContainTextAsync("PLC in control");
        await Expect(tab.Page.Locator(".lead .badge.low")).ToContainTextAsync("Edge controls 0 of 1 loop");
        await Expect(tile).ToBeFocusedAsync();

        _plc["InService"].Set(0);
        await Expect(tile.Locator(".control")).ToHaveTextAsync("Out of service");
        _plc["InService"].Set(1);
        _plc["Permit"].Set(1);
        _plc["NitriteOut"].Set(55);
        await Expect(tile).ToContainTextAsync(new Regex("^■ PLC in control.*– Out of range, at 55.0 mg N/L.*Probe in doubt Outlet nitrite"));
        await Expect(tile).ToContainTextAsync(new Regex(@"Last 24 hours: [\d.]+ to 55\.0"));
        await Expect(tab.Panel("Alarms")).ToContainTextAsync("No fallback is left, so Edge has stood down and the PLC controls.");
        await Expect(tile).ToBeFocusedAsync();
        await tab.AssertUsableAsync();

        await tab.GoAsync("#/events");
        await tab.Page.SetViewportSizeAsync(Tab.Phone, 720);
        await Expect(tab.Panel("Standing alarms").GetByText("Clean and calibrate the probe")).ToBeInViewportAsync(new() { Ratio = 1 });

        _plc["NitriteOut"].Set(0.8);
        await tab.GoAsync("#/loop/postdn");
        await Expect(tab.Panel("Last setpoint")).ToContainTextAsync(new Regex("From the load.*From the outlet.*Written to the PLC"));
        _plc["Wash"].Set(1);
        await Expect(tab.Panel("Last setpoint").Locator(".sum")).ToHaveTextAsync(new Regex(@"^Frozen for the wash([\d.]+ kg/h)Written to the PLC\1$"));
    }

    [Fact]
    public async Task Among_many_loops_each_shows_its_target_and_the_focus_moves_with_its_loop()
    {
        var watching = Enumerable.Range(10, 13).Select(n => $"\"filter{n}\": {MockPlc.Loop(mode: "Shadow").Replace("00:00:00.1", "00:00:02")}");
        await using var tab = await OpenAsync(string.Join(',', watching.Append($"\"postdn\": {MockPlc.Loop()}")));
        await Expect(tab.Tile("postdn")).ToContainTextAsync("Edge in control");
        await Expect(tab.Tile("filter10").Locator(".control .badge")).ToHaveTextAsync("PLC in control");
        await Expect(tab.Tile("filter10").GetByText("target 0.80")).ToBeVisibleAsync();

        await tab.Tile("filter12").FocusAsync();
        _plc["Permit"].Set(0);
        await Expect(tab.Page.Locator(".tile").First).ToContainTextAsync("postdn");
        await Expect(tab.Tile("filter12")).ToBeFocusedAsync();
        await tab.AssertUsableAsync();
    }

    private async Task<Tab> OpenAsync(string loops)
    {
        var json = _plc.Configuration(loops, more: """ "Dashboard": { "Url": "http://127.0.0.1:0" } """);
        _host = await _plc.Clock.StartAsync(EdgeConfiguration.Parse(json, _folder.File("edge.json"), connects: true));
        return await chromium.OpenAsync(_host.DashboardAddress);
    }
}
