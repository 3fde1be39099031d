using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace ServerlessML.Integration.Tests.Pages;

/// <summary>Someone with the console open. Leaving fails the test if the browser had anything to complain of.</summary>
internal sealed partial class Visitor : IAsyncDisposable
{
    /// <summary>In milliseconds. It only keeps a broken test from hanging.</summary>
    public static readonly float Timeout = (float)Eventually.Deadline.TotalMilliseconds;

    private readonly ConcurrentQueue<string> _complaints = new();

    public Visitor(IPage page, Uri server)
    {
        Page = page;
        page.SetDefaultTimeout(Timeout);
        page.PageError += (_, error) => _complaints.Enqueue(error);
        page.Dialog += (_, dialog) => _complaints.Enqueue($"A script opened a dialog: {dialog.Message}");

        // A breach of the content security policy is reported here too.
        page.Console += (_, message) => ComplainUnless(ExpectedRefusal().IsMatch(message.Text), message.Text);
        page.Request += (_, request) => ComplainUnless(server.IsBaseOf(new Uri(request.Url)), request.Url);
    }

    public static ViewportSize Desktop => new() { Width = 1280, Height = 720 };

    public static ViewportSize Phone => new() { Width = 360, Height = 740 };

    public IPage Page { get; }

    public ILocator Case => Page.GetByRole(AriaRole.Article);

    public ILocator Rows => Page.GetByRole(AriaRole.Region, new() { Name = "Cases" }).GetByRole(AriaRole.Listitem);

    public ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public async Task PressAsync(params string[] keys)
    {
        foreach (var key in keys)
        {
            await Page.Keyboard.PressAsync(key);
        }
    }

    public Task TypeAsync(string text) => Page.Keyboard.TypeAsync(text);

    public Task SeesAsync(string text) => Page.GetByText(text).Filter(new() { Visible = true }).First.WaitForAsync();

    public Task SeesCaseAsync(string id) =>
        Case.GetByRole(AriaRole.Heading, new() { Name = id, Exact = true }).WaitForAsync();

    /// <summary>In light and in dark, axe finds nothing, and nothing makes the page scroll sideways.</summary>
    public async Task AssertAccessibleAsync()
    {
        foreach (var scheme in new[] { ColorScheme.Light, ColorScheme.Dark })
        {
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            var violations =
                from violation in (await Page.RunAxe()).Violations
                from node in violation.Nodes
                select $"{violation.Id} in {scheme} at {Page.Url}: {node.Html}";
            Assert.True(!violations.Any(), string.Join('\n', violations));
        }

        Assert.True(await Page.EvaluateAsync<bool>(
            "[...document.querySelectorAll('html, main')].every(box => box.scrollWidth <= box.clientWidth)"));
    }

    public async ValueTask DisposeAsync()
    {
        string[] complaints = [.. _complaints];
        await Page.Context.CloseAsync();
        Assert.True(complaints is [], string.Join('\n', complaints));
    }

    // Chromium logs every refusal and outage, also those that the console expects and explains.
    [GeneratedRegex("^Failed to load resource: .* status of (409|422|503)")]
    private static partial Regex ExpectedRefusal();

    private void ComplainUnless(bool isFine, string complaint)
    {
        if (!isFine)
        {
            _complaints.Enqueue(complaint);
        }
    }
}
