using System.Text.Json;
using Microsoft.Playwright;
using ServerlessML.Integration.Tests.Routes;

namespace ServerlessML.Integration.Tests.Pages;

/// <summary><c>serve --port</c>, and one Chromium in which each visitor has a profile of their own.</summary>
public sealed class ConsoleHost : ServeHost
{
    // The first visit starts it, so that without Chromium each test is skipped and none fails.
    private readonly Lazy<Task<(IPlaywright, IBrowser)>> _chromium = new(LaunchAsync);

    /// <summary>Opens a page of the console, as someone who has given this name before.</summary>
    /// <param name="path">What follows <c>#/</c> in its address.</param>
    internal async Task<Visitor> VisitAsync(string path, string? name = "Ada", ViewportSize? window = null)
    {
        var (_, browser) = await _chromium.Value;
        var page = await browser.NewPageAsync(new()
        {
            ViewportSize = window ?? Visitor.Desktop,
            StorageState = name is null ? null : StorageWith(name),
        });
        var visitor = new Visitor(page, Address);
        await page.GotoAsync($"{Address}#/{path}");
        return visitor;
    }

    private protected override async ValueTask StopAsync()
    {
        if (_chromium is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (playwright, browser) = await _chromium.Value;
            await browser.DisposeAsync();
            playwright.Dispose();
        }

        await base.StopAsync();
    }

    private static async Task<(IPlaywright, IBrowser)> LaunchAsync()
    {
        var path = Chromium.FindOrSkip();
        Assertions.SetDefaultExpectTimeout(Visitor.Timeout);
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = Chromium.Arguments });
        return (playwright, browser);
    }

    private string StorageWith(string name)
    {
        var localStorage = new[] { new { name = "serverlessml.name", value = name } };
        var origin = Address.GetLeftPart(UriPartial.Authority);
        return JsonSerializer.Serialize(new { origins = new[] { new { origin, localStorage } } });
    }
}
