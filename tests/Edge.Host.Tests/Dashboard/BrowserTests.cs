using System.Text.RegularExpressions;
using Edge.Host.Demo;
using Edge.Service.Configuration;
using Edge.Simulator.Serving;
using Microsoft.Playwright;

using static Microsoft.Playwright.Assertions;

namespace Edge.Host.Tests.Dashboard;

/// <summary>The page in Chromium, against the demo.</summary>
public sealed partial class BrowserTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncLifetime
{
    private const string Hostile = "<img src=x onerror=alert(1)>";

    private readonly ScratchFolder _folder = new();
    private readonly CancellationTokenSource _stop = new();
    private DemoRun _demo;
    private Task _running = Task.CompletedTask;
    private Tab _tab;
    private IPage _page;

    public async ValueTask InitializeAsync()
    {
        var json = EdgeConfiguration.BuiltIn.Replace("\"biomass\":", $"\"{Hostile}\":").Replace(":5080", ":0");
        var configuration = EdgeConfiguration.Parse(json, _folder.File("demo.json"), connects: true, [new("Logging__LogLevel__Default", "None")]);
        var aeration = configuration.Loop("aeration").Options;
        (aeration.Trial, aeration.Handshake.Request) = (new() { Block = TimeSpan.FromMinutes(4), Days = 1 }, $"nsu={SimulatorServer.NamespaceUri};s=Aeration.Request");
        _demo = await DemoRun.StartAsync(
            configuration,
            new SimulatorOptions { Speed = 120, Duration = TimeSpan.FromDays(1), Plant = new() { Start = new DateTimeOffset(2026, 1, 5, 10, 0, 0, TimeSpan.Zero) } });
        _running = _demo.RunAsync(_stop.Token);

        _tab = await chromium.OpenAsync(_demo.Host.DashboardAddress);
        _page = _tab.Page;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        await (_demo?.DisposeAsync() ?? ValueTask.CompletedTask);
        _stop.Dispose();
        _folder.Dispose();
        await (_tab?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [Fact]
    public async Task Trends_advance_a_fault_comes_and_goes_and_a_dead_service_is_flagged()
    {
        await _page.Locator(".tile", new() { HasText = "postdn" }).ClickAsync();
        await Expect(_page.GetByText("Written to the PLC")).ToBeVisibleAsync();
        await _page.GetByRole(AriaRole.Button, new() { Name = "1 h", Exact = true }).ClickAsync();

        // The measurement's line is the only thing that dark, and it grows as the hour fills.
        Task<int> Ink() => _page.Locator("canvas").First.EvaluateAsync<int>(
            "c => { const d = c.getContext('2d').getImageData(0, 0, c.width, c.height).data; let n = 0; for (let i = 0; i < d.length; i += 4) n += d[i] < 45 && d[i + 3] > 100; return n; }");
        var first = 0;
        await Wait.Until(async () => (first = await Ink()) > 0);
        await Wait.Until(async () => Math.Abs(await Ink() - first) > 20);

        await _page.GetByRole(AriaRole.Button, new() { Name = "Fail the inlet nitrate probe" }).ClickAsync();
        var alarm = _page.Locator("section", new() { Has = _page.GetByRole(AriaRole.Heading, new() { Name = "Alarms", Exact = true }) });
        await Expect(alarm).ToContainTextAsync("Inlet nitrate has a bad status");
        await _tab.AssertUsableAsync();
        await _page.GetByRole(AriaRole.Button, new() { Name = "End all faults" }).ClickAsync();
        await Expect(alarm.GetByText("Inlet nitrate has a bad status")).ToHaveCountAsync(0);

        await _page.GetByRole(AriaRole.Link, new() { Name = "Overview" }).ClickAsync();
        await Expect(_page.Locator(".tile .number").First).ToHaveTextAsync(Digit());
        await _stop.CancelAsync();
        await Expect(_page.GetByRole(AriaRole.Alert)).ToContainTextAsync("No contact with Edge since");
        await Expect(_page.Locator("main")).Not.ToContainTextAsync("mg N/L");
    }

    [Fact]
    public async Task A_hostile_name_stays_text_and_axe_finds_nothing_serious_on_any_page()
    {
        var tile = _page.Locator(".tile", new() { HasText = Hostile });
        await Expect(tile).ToBeVisibleAsync();
        await _tab.AssertUsableAsync();

        await tile.ClickAsync();
        await Expect(_page.Locator("h1")).ToHaveTextAsync(Hostile);
        await Expect(_page.GetByRole(AriaRole.Img, new() { Name = "Plot of Biomass" })).ToBeVisibleAsync();
        await _tab.AssertUsableAsync();

        await _page.GetByRole(AriaRole.Link, new() { Name = "Alarms and events" }).ClickAsync();
        await Expect(_page.GetByRole(AriaRole.Link, new() { Name = Hostile }).First).ToBeVisibleAsync();
        await _tab.AssertUsableAsync();
        await Expect(_page.Locator("img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_overview_shows_trends_and_a_trials_turns_and_hands_out_reports_that_are_accessible()
    {
        await Expect(_page.Locator(".tile").GetByRole(AriaRole.Img, new() { NameRegex = new Regex(@"^Last 24 hours: [\d.,]+ to") }))
            .ToHaveCountAsync(_demo.Host.Service.Loops.Count());
        await _page.GetByText("The turns ahead").ClickAsync();
        var progress = _page.Locator(".row", new() { HasTextRegex = new Regex(@"Block ([89]|\d\d+) of 360") });
        await Expect(progress).Not.ToHaveTextAsync(await progress.TextContentAsync());
        await Expect(_page.GetByRole(AriaRole.Cell, new() { Name = "the plant's own control" }).First).ToBeVisibleAsync();
        await _tab.AssertUsableAsync();

        var trial = await _page.RunAndWaitForDownloadAsync(() => _page.GetByText("Download the trial's report").ClickAsync());
        var link = _page.GetByRole(AriaRole.Link, new() { Name = "Download", Exact = true });
        var works = await _page.RunAndWaitForDownloadAsync(() => link.ClickAsync());
        await _page.GetByRole(AriaRole.Combobox).SelectOptionAsync(Hostile);
        var month = await _page.RunAndWaitForDownloadAsync(() => link.ClickAsync());
        foreach (var (download, title) in new[] { (trial, "Trial of aeration"), (works, "Operation of all loops"), (month, $"Operation of {Hostile}") })
        {
            await download.SaveAsAsync(_folder.File("report.html"));
            await _page.GotoAsync(new Uri(_folder.File("report.html")).AbsoluteUri);
            await Expect(_page.Locator("h1")).ToHaveTextAsync($"{title} (simulated)");
            await Expect(_page.GetByRole(download == works ? AriaRole.Table : AriaRole.Img).First).ToBeVisibleAsync();
            await _tab.AssertUsableAsync();
        }
    }

    [GeneratedRegex(@"\d")]
    private static partial Regex Digit();
}
