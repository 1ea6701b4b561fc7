using Deque.AxeCore.Playwright;
using Edge.Control.Signals;
using Edge.Historian.Journal;
using Edge.Host.Demo;
using Edge.Opc.Security;
using Edge.Service.Configuration;
using Edge.Simulator.Faults;
using Edge.Simulator.Serving;
using Edge.Studies.Probes;
using Microsoft.Playwright;

using static Microsoft.Playwright.Assertions;

namespace Edge.Host.Tests.Probes;

/// <summary>The demo's drift button, with samples that come through the simulator's tags.</summary>
public sealed class DemoDriftTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_drift_is_caught_and_corrected_and_the_journal_replays_it_exactly()
    {
        await (await Play()).DisposeAsync();
        var journal = new JournalReader(_folder.File("data"));
        Assert.Single(journal.Events(), happening => happening is { Kind: "Alarm", Code: "drift-ammoniumout", Loop: "aeration" });

        var last = journal.Records("aeration").Last();
        Assert.InRange(last.Numbers[last.Layout.IndexOfNumber("AmmoniumOutCorrection")], -2, -0.2);
        var replay = new Studies.Replay.JournalReplay();
        replay.Run(journal.Replay("aeration"), null, (_, _) => { }, default);
        Assert.Equal((null, 0, 661), (replay.FirstDifference, replay.Skipped, replay.Compared));

        var samples = SampleHistory.Read(_folder.File("data"), "aeration", last.Time.AddHours(-11), last.Time);
        Assert.Equal([Role.AmmoniumOut], samples.Select(sample => sample.Role).Distinct());
        Assert.Equal([0.45, 1.35, 2.25, 3.15], samples.Select(sample => sample.Reading - sample.Value), (a, b) => Math.Abs(a - b) < 0.5);
    }

    [Fact]
    public async Task The_page_of_the_probe_shows_it()
    {
        var chromium = Outside.Program("chromium");
        await using var demo = await Play();
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--disable-gpu", "--disable-quic"] });
        var (page, errors) = (await browser.NewPageAsync(), new List<string>());
        page.PageError += (_, error) => errors.Add(error);
        page.SetDefaultTimeout(90_000);
        SetDefaultExpectTimeout(90_000);

        await page.GotoAsync($"{demo.Host.DashboardAddress}#/loop/aeration");
        await page.GetByRole(AriaRole.Link, new() { Name = "Outlet ammonium", Exact = true }).First.ClickAsync();
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Plot of Error of the probe" })).ToBeVisibleAsync();
        await Expect(page.Locator("main")).ToContainTextAsync("reads high");
        await Expect(page.Locator("main dl")).ToContainTextAsync("Drifted");
        await Expect(page.GetByRole(AriaRole.Cell, new() { Name = "Used." }).First).ToBeVisibleAsync();
        Assert.Empty((await page.RunAxe()).Violations.Select(found => $"{found.Id}: {found.Nodes[0].Html}").ToList());
        Assert.Empty(errors);
    }

    /// <summary>Eleven hours in lockstep. The service is left running.</summary>
    private async Task<DemoRun> Play()
    {
        var configuration = EdgeConfiguration.Parse(EdgeConfiguration.BuiltIn.Replace(":5080", ":0"), _folder.File("demo.json"), connects: true, [new("Logging__LogLevel__Default", "None")]);
        var options = new SimulatorOptions
        {
            Speed = 0,
            Duration = TimeSpan.FromHours(11),
            Security = SecurityPolicy.None,
            Plant = new() { Start = new DateTimeOffset(2026, 1, 5, 9, 0, 0, TimeSpan.Zero), Faults = [FaultBoard.Examples.Single(example => example.Fault.Kind == FaultKind.Drift).Fault] },
        };
        var demo = await DemoRun.StartAsync(configuration, options);
        await Wait.Until(() => demo.Host.Service.Plcs[0].Time is not null);
        await demo.Simulator.RunAsync(TestContext.Current.CancellationToken);
        await Wait.Until(() => demo.Host.Service.Plcs[0].Time >= options.Plant.Start + options.Duration);
        return demo;
    }
}
