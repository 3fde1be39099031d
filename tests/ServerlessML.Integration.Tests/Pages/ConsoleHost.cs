using System.Text.Json;
using Microsoft.Playwright;
using ServerlessML.Integration.Tests.Routes;

namespace ServerlessML.Integration.Tests.Pages;

/// <summary><c>serve --port</c>, and one Chromium in which each visitor has a profile of their own.</summary>
public sealed class ConsoleHost : ServeHost
{
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>Opens a page of the console, as someone who has given this name before.</summary>
    /// <param name="path">What follows <c>#/</c> in its address.</param>
    internal async Task<Visitor> VisitAsync(string path, string? name = "Ada", ViewportSize? window = null)
    {
        var options =
            new BrowserTypeLaunchOptions { ExecutablePath = Chromium.FindOrSkip(), Args = Chromium.Arguments };
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(options);
        Assertions.SetDefaultExpectTimeout(Visitor.Timeout);
        var page = await _browser.NewPageAsync(new()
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
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }

        _playwright?.Dispose();
        await base.StopAsync();
    }

    private string StorageWith(string name)
    {
        var localStorage = new[] { new { name = "serverlessml.name", value = name } };
        var origin = Address.GetLeftPart(UriPartial.Authority);
        return JsonSerializer.Serialize(new { origins = new[] { new { origin, localStorage } } });
    }
}
