using System.Text.RegularExpressions;
using Edge.Host.Demo;
using Edge.Service.Configuration;
using Edge.Simulator.Serving;

using static Microsoft.Playwright.Assertions;

namespace Edge.Host.Tests.Dashboard;

public sealed partial class TurnsPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task The_page_says_why_the_air_is_on_or_off_and_shades_the_runs()
    {
        using var folder = new ScratchFolder();
        using var stop = new CancellationTokenSource();
        var json = EdgeConfiguration.BuiltIn.Replace(":5080", ":0");
        var configuration = EdgeConfiguration.Parse(json, folder.File("demo.json"), connects: true, [new("Logging__LogLevel__Default", "None")]);
        await using var demo = await DemoRun.StartAsync(configuration, new SimulatorOptions { Speed = 1200, Duration = TimeSpan.FromDays(5) });
        var running = demo.RunAsync(stop.Token);
        try
        {
            await using var tab = await chromium.OpenAsync(demo.Host.DashboardAddress);
            await tab.GoAsync("#/loop/ditch");
            await Expect(tab.Panel("The air")).ToContainTextAsync(Explained());

            // Only a band is blue and translucent over so many pixels.
            const string Shaded = """
                c => c.getContext('2d').getImageData(0, 0, c.width, c.height).data
                    .filter((alpha, i, all) => i % 4 === 3 && alpha > 30 && alpha < 70 && all[i - 1] > all[i - 3] + 40).length
                """;
            foreach (var title in new[] { "Ammonium and its thresholds", "Outlet nitrate" })
            {
                await Wait.Until(async () => await tab.Panel(title).Locator("canvas").EvaluateAsync<int>(Shaded) > 3000);
            }

            await tab.AssertUsableAsync();
        }
        finally
        {
            await stop.CancelAsync();
            await running;
        }
    }

    [GeneratedRegex(@"(On|Off) for \d+ min.*threshold.*Starts above\d.*Stops below\d.*Starts in 24 hours[1-9]")]
    private static partial Regex Explained();
}
