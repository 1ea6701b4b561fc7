using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

using static Microsoft.Playwright.Assertions;

namespace Edge.Host.Tests.Dashboard;

/// <summary>One Chromium for a class of tests, started only if one of them asks for a tab.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IPlaywright _playwright;
    private IBrowser _browser;

    public async ValueTask DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }

    /// <summary>Its clock is an hour ahead of UTC all year, so that a time in the wrong zone shows.</summary>
    internal async Task<Tab> OpenAsync(string address)
    {
        var program = Outside.Program("chromium");
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = ["--disable-gpu", "--disable-quic"] });
        var tab = new Tab(await _browser.NewPageAsync(new() { TimezoneId = "Africa/Lagos" }), new Uri(address).GetLeftPart(UriPartial.Authority));
        await tab.Page.GotoAsync(address);
        return tab;
    }
}

/// <summary>A page under watch. To close it fails the test if a script went wrong, or anything was loaded from outside.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public const int Phone = 390;
    public const int Desk = 1280;

    private readonly ConcurrentQueue<string> _mishaps = new();

    public Tab(IPage page, string origin)
    {
        Page = page;
        page.SetDefaultTimeout(90_000);
        SetDefaultExpectTimeout(90_000);
        page.PageError += (_, error) => _mishaps.Enqueue(error);
        page.Dialog += (_, dialog) => _mishaps.Enqueue($"A script ran: {dialog.Message}");
        page.Console += (_, message) => Note(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) => Note(
            !request.Url.StartsWith(origin, StringComparison.Ordinal) && !new Uri(request.Url).IsFile, $"Loaded from outside: {request.Url}");
    }

    public IPage Page { get; }

    public ILocator Tile(string loop) => Page.Locator(".tile", new() { Has = Page.GetByText(loop, new() { Exact = true }) });

    /// <summary>The panel whose heading starts so.</summary>
    public ILocator Panel(string title) => Page.Locator($"section:has(> h2:text-matches('^{title}'))");

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public Task GoAsync(string hash) => Page.EvaluateAsync("hash => { location.hash = hash; }", hash);

    /// <summary>At a phone's width and at a desk's, nothing scrolls sideways and axe finds nothing serious.</summary>
    public async Task AssertUsableAsync()
    {
        foreach (var width in new[] { Phone, Desk })
        {
            await Page.SetViewportSizeAsync(width, 720);
            await Wait.Until(() => Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), seconds: 30);
            var serious = (await Page.RunAxe()).Violations.Where(found => found.Impact is "serious" or "critical");
            Assert.Empty(serious.Select(found => $"{found.Id}: {found.Nodes[0].Html}").ToList());
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.Empty(_mishaps);
    }

    private void Note(bool isMishap, string text)
    {
        if (isMishap)
        {
            _mishaps.Enqueue(text);
        }
    }
}
