using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace ServerlessML.Training.Tests.Reports;

/// <summary>The system's Chromium, offline, showing one page from a file.</summary>
internal sealed class Browser(
    IPlaywright playwright, IBrowser browser, IPage page, TemporaryFolder folder) : IAsyncDisposable
{
    public IPage Page => page;

    /// <summary>Console errors, script errors, dialogs, and requests for anything but the page.</summary>
    public ConcurrentQueue<string> Complaints { get; } = new();

    /// <summary>Skips the calling test where there is no Chromium.</summary>
    public static async Task<Browser> OpenAsync(string html, int width)
    {
        var chromium = Chromium.FindOrSkip();
        var playwright = await Playwright.CreateAsync();
        var browser =
            await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = Chromium.Arguments });
        var page =
            await browser.NewPageAsync(new() { Offline = true, ViewportSize = new() { Width = width, Height = 900 } });
        var folder = new TemporaryFolder();
        var opened = new Browser(playwright, browser, page, folder);
        var address = new Uri(folder.Write("report.html", html)).AbsoluteUri;
        page.Console += (_, message) => opened.Complaints.Enqueue(message.Text);
        page.PageError += (_, error) => opened.Complaints.Enqueue(error);
        page.Dialog += (_, dialog) => opened.Complaints.Enqueue(dialog.Message);
        page.Request += (_, request) =>
        {
            if (request.Url != address)
            {
                opened.Complaints.Enqueue(request.Url);
            }
        };
        await page.GotoAsync(address);
        return opened;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
        folder.Dispose();
    }
}
