using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Edge.Host.Demo;
using Edge.Opc.Security;
using Edge.Service.Configuration;
using Edge.Simulator.Serving;
using Microsoft.Playwright;

using static Microsoft.Playwright.Assertions;

namespace Edge.Host.Tests.Dashboard;

/// <summary>The demo's lane after two days, when its plan is in charge. Its clock then stands, so the pages hold still.</summary>
public sealed class PlannedLane : IAsyncLifetime
{
    private readonly ScratchFolder _folder = new();
    private DemoRun _demo;

    public string Address => _demo.Host.DashboardAddress;

    public async ValueTask InitializeAsync()
    {
        var json = JsonNode.Parse(EdgeConfiguration.BuiltIn.Replace(":5080", ":0"), null, new() { CommentHandling = System.Text.Json.JsonCommentHandling.Skip });
        json["Edge"]["Loops"] = new JsonObject { ["aeration"] = json["Edge"]["Loops"]["aeration"].DeepClone() };
        var configuration = EdgeConfiguration.Parse($"{json}", _folder.File("demo.json"), connects: true, [new("Logging__LogLevel__Default", "None")]);
        var options = new SimulatorOptions { Speed = 0, Duration = TimeSpan.FromHours(46.1), Security = SecurityPolicy.None };
        _demo = await DemoRun.StartAsync(configuration, options);
        await Wait.Until(() => _demo.Host.Service.Plcs[0].Time is not null);
        await _demo.Simulator.RunAsync(CancellationToken.None);
        await _demo.Host.Service.Journal.FlushAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (_demo?.DisposeAsync() ?? ValueTask.CompletedTask);
        _folder.Dispose();
    }
}

public sealed class LanePageTests(PlannedLane lane, Chromium chromium) : IClassFixture<PlannedLane>, IClassFixture<Chromium>
{
    [Fact]
    public async Task The_parts_of_a_planned_setpoint_add_up_and_the_plan_goes_on_from_the_past()
    {
        await using var tab = await chromium.OpenAsync($"{lane.Address}/#/loop/aeration");
        var panel = tab.Panel("Last setpoint");
        await Expect(panel).ToContainTextAsync(new Regex(@"From the plan.*Test signal \(dither\).*Written to the PLC.*Chosen byThe plan"));

        var parts = (await panel.Locator(".part").AllTextContentsAsync()).Select(Amount).ToList();
        Assert.Equal(Amount(await panel.Locator(".total").TextContentAsync()), parts.Sum(), 1e-9);
        var detail = (await (await tab.Page.APIRequest.GetAsync($"{lane.Address}/api/loop?loop=aeration")).JsonAsync()).Value;
        Assert.Equal(detail.GetProperty("charts")[1].GetProperty("ahead").GetProperty("lines")[0].GetProperty("y")[0].GetDouble(), parts[0], 0.02);

        foreach (var plot in new[] { "Outlet ammonium, mg N/L. Beyond the present: Plan", "Setpoint, mg/L. Beyond the present: Plan", "Nitrification capacity" })
        {
            await Expect(tab.Page.GetByRole(AriaRole.Img, new() { Name = $"Plot of {plot}" })).ToBeVisibleAsync();
        }

        await Expect(tab.Panel("Setpoint, mg/L")).ToContainTextAsync("Proposed for the main tank");
        await Expect(tab.Panel("Ammonium this month").Locator("strong")).ToContainTextAsync("mg N/L");
        await Expect(tab.Panel("Estimates")).ToBeHiddenAsync();
        await tab.Page.GetByText("For specialists").ClickAsync();
        await Expect(tab.Panel("Ammonium removed")).ToContainTextAsync("The plan is in charge, and does not use this model.");
        await Expect(tab.Page.Locator("main")).Not.ToContainTextAsync(new Regex("Control has no model|Hours ahead"));
        await tab.AssertUsableAsync();
    }

    [Fact]
    public async Task The_tile_sets_the_target_against_the_mean_that_it_is_for_and_opens_its_page_at_the_top()
    {
        await using var tab = await chromium.OpenAsync(lane.Address);
        await tab.Page.SetViewportSizeAsync(Tab.Phone, 300);
        await Expect(tab.Tile("aeration")).ToContainTextAsync(new Regex(@"^Edge in control.*Outlet ammonium.* now.*30-day mean \d\.\d\d, target 2\.50"));

        await tab.Page.EvaluateAsync("scrollTo(0, 200)");
        await tab.Tile("aeration").ClickAsync();
        await Expect(tab.Panel("Probes")).ToBeAttachedAsync();
        await Expect(tab.Page.Locator("h1")).ToBeInViewportAsync();
    }

    [Fact]
    public async Task A_day_without_a_time_is_shown_kept_through_a_reload_and_downloaded()
    {
        await using var tab = await chromium.OpenAsync($"{lane.Address}/#/loop/aeration");
        await tab.Button("24 h").ClickAsync();
        await Expect(tab.Panel("Used in this time")).ToContainTextAsync("24.0 recorded hours");

        // The link must not wait for the trends.
        var release = new TaskCompletionSource();
        await tab.Page.RouteAsync("**/api/trend?*", async route => await (await release.Task.ContinueWith(_ => route.ContinueAsync(), TaskScheduler.Default)));
        await tab.Page.GetByLabel("Until this day").FillAsync("2026-01-05");
        var link = tab.Page.GetByText("Download CSV");
        await Expect(link).ToHaveAttributeAsync("href", new Regex("to=2026-01-05T23"));
        await Expect(tab.Page.Locator("[aria-busy]")).ToHaveCountAsync(1);
        release.SetResult();
        await Expect(tab.Page.Locator("[aria-busy]")).ToHaveCountAsync(0);

        await tab.Page.ReloadAsync();
        await Expect(tab.Panel("Used in this time")).ToContainTextAsync("23.0 recorded hours");
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => link.ClickAsync());
        Assert.EndsWith("#/loop/aeration?hours=24&until=2026-01-05", tab.Page.Url);
        Assert.Equal("aeration-20260105-0000.csv", download.SuggestedFilename);
        Assert.Equal("2026-01-05T22:59:00Z", new NumberTable(await download.PathAsync()).Text("time")[^1]);
    }

    [Fact]
    public async Task Samples_stand_apart_from_other_events_and_quote_the_browsers_clock()
    {
        await using var tab = await chromium.OpenAsync($"{lane.Address}/#/events?hours=168");
        var events = tab.Panel("Events");
        await Expect(events).ToContainTextAsync("The plan takes over");
        await Expect(events).Not.ToContainTextAsync("Outlet ammonium at");

        // The bottle was filled at 01:30 UTC.
        await tab.Page.GetByLabel("Show").SelectOptionAsync("Laboratory samples");
        await Expect(events).ToContainTextAsync("Outlet ammonium at 2026-01-05 02:30:00");
        await Expect(events).Not.ToContainTextAsync(new Regex(@"The plan takes over|\dZ"));
    }

    [Fact]
    public async Task A_withdrawn_sample_does_not_scale_the_plots_and_a_correction_without_samples_is_said_to_fade()
    {
        await using var tab = await chromium.OpenAsync(lane.Address);
        async Task<string[]> PlotsWith(double withdrawn)
        {
            await tab.Page.RouteAsync("**/api/probe?*", async route =>
            {
                var probe = JsonNode.Parse(await (await route.FetchAsync()).TextAsync());
                var sample = probe["samples"][3].DeepClone();
                (sample["value"], sample["counts"], sample["remark"]) = (withdrawn, false, "Withdrawn.");
                (probe["samples"], probe["errors"], probe["correction"]) = (new JsonArray(sample), new JsonArray(), -1.93);
                await route.FulfillAsync(new() { Body = $"{probe}" });
            });
            await tab.GoAsync($"#/probe/aeration/AmmoniumOut?{withdrawn}");
            await Expect(tab.Panel("Samples and recalibrations")).ToContainTextAsync($"{withdrawn}");
            await Expect(tab.Page.Locator("canvas[aria-label]")).ToHaveCountAsync(2);
            return await tab.Page.EvaluateAsync<string[]>(
                "async () => { await new Promise(requestAnimationFrame); return [...document.querySelectorAll('canvas')].map(c => c.toDataURL()); }");
        }

        Assert.Equal(await PlotsWith(31), await PlotsWith(62));
        await Expect(tab.Panel("Now")).ToContainTextAsync(new Regex("−1.93 mg/L, fading to zero.*No sample counts"));
        await tab.AssertUsableAsync();
        await tab.Page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.Wait });
    }

    [Fact]
    public async Task A_probe_under_a_drift_alarm_is_not_called_good_and_the_longest_verdict_fits()
    {
        await using var tab = await chromium.OpenAsync(lane.Address);
        await tab.Page.RouteAsync("**/api/loop?*", async route =>
        {
            var loop = JsonNode.Parse(await (await route.FetchAsync()).TextAsync());
            loop["inputs"].AsArray().Single(input => (string)input["role"] == "AmmoniumOut")["doubt"] = "Drift";
            loop["inputs"].AsArray().Single(input => (string)input["role"] == "AmmoniumIn")["doubt"] = "ToppedOut";
            await route.FulfillAsync(new() { Body = $"{loop}" });
        });
        await tab.GoAsync("#/loop/aeration");

        await Expect(tab.Panel("Probes").Locator("tr", new() { HasText = "Outlet ammonium" }).Locator(".badge.medium")).ToContainTextAsync("Drifted");
        await tab.AssertUsableAsync();
        await tab.Page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.Wait });
    }

    private static double Amount(string text) => double.Parse(text.Split(' ')[0].Replace('−', '-'), CultureInfo.InvariantCulture);
}
