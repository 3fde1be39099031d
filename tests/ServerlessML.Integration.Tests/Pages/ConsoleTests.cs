using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ServerlessML.Integration.Tests.Pages;

/// <summary>The console in Chromium, against the compiled tool.</summary>
public sealed partial class ConsoleTests(ConsoleHost host) : IClassFixture<ConsoleHost>
{
    [Fact]
    public async Task A_promotion_and_a_threshold_are_confirmed_and_rolled_back()
    {
        var model = await host.NewModelAsync();
        await host.TrainAsync(model, batch: 2);
        await host.CallAsync($"models/{model}/promote", new { version = 2 });
        await using var ada = await host.VisitAsync($"model/{model}");

        await ada.Button("Promote version 1").ClickAsync();
        await ada.Dialog.GetByRole(AriaRole.Button, new() { Name = "Promote" }).ClickAsync();
        await ada.SeesAsync("Version 1 is live");
        await ada.Button("Roll back…").ClickAsync();
        await ada.Button("Cancel").ClickAsync();
        var afterCancelling = await LiveVersionAsync(model);
        await ada.Button("Roll back…").ClickAsync();
        await ada.Button("Roll back").ClickAsync();
        await ada.SeesAsync("Version 2 is live");
        await ada.Button("Set threshold…").ClickAsync();
        await ada.TypeAsync("0.125\n");
        await ada.SeesAsync("The threshold was set to 0.125");

        Assert.Equal((1, 2), (afterCancelling, await LiveVersionAsync(model)));
        Assert.Equal(0.125, (await host.CallAsync($"models/{model}/monitor")).Json.Number("threshold"));
    }

    [Fact]
    public async Task A_rollback_does_not_undo_a_decision_that_the_operator_has_not_seen()
    {
        var model = await host.NewModelAsync();
        await host.CallAsync($"models/{model}/threshold", new { threshold = 0.25 });
        await using var ada = await host.VisitAsync($"model/{model}");
        await ada.Button("Roll back…").ClickAsync();

        await host.CallAsync($"models/{model}/threshold", new { threshold = 0.75 });
        await ada.Button("Roll back").ClickAsync();

        await ada.SeesAsync("Nothing was changed, because there is a newer decision");
        Assert.Equal(0.75, (await host.CallAsync($"models/{model}/monitor")).Json.Number("threshold"));
    }

    [Theory]
    [InlineData("reviewer", 1, 0)]
    [InlineData("operator", 0, 1)]
    public async Task A_role_is_offered_only_what_it_may_do(string role, int inboxes, int thresholdButtons)
    {
        await using var visitor = await host.VisitAsync($"model/{await host.NewModelAsync()}");
        await visitor.SeesAsync("Decisions");
        var caller = new RouteFulfillOptions { Json = new { name = "grace@example.com", roles = new[] { role } } };
        await visitor.Page.RouteAsync("**/api/me", route => route.FulfillAsync(caller));

        await visitor.Page.ReloadAsync();
        await visitor.SeesAsync("Decisions");

        await Expect(visitor.Button("grace@example.com")).ToBeDisabledAsync();
        await Expect(visitor.Link("Inbox")).ToHaveCountAsync(inboxes);
        await Expect(visitor.Button("Set threshold…")).ToHaveCountAsync(thresholdButtons);
    }

    [Fact]
    public async Task A_message_that_is_tried_shows_its_reasons_and_makes_no_case()
    {
        var model = await host.NewModelAsync();
        await using var ada = await host.VisitAsync($"try/{model}");

        await ada.Page.GetByLabel("Hours Waited").FillAsync("47");
        await ada.PressAsync("Enter");

        await ada.SeesAsync("It would go to a person");
        await Expect(ada.Page.Locator("mark")).ToHaveTextAsync("47");
        Assert.Empty((await host.CallAsync($"models/{model}/cases")).Json.Items("cases"));
    }

    [Fact]
    public async Task A_failed_run_shows_its_cause()
    {
        var run = await host.TrainAsync("broken", "id,other\n1,a\n2,b\n", Tickets.Recipe);

        await using var ada = await host.VisitAsync("runs");

        await ada.SeesAsync(run.Error!);
        await ada.SeesAsync("Mend the file or the recipe");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_page_is_accessible_in_light_and_dark(bool onPhone)
    {
        var model = await NewModelWithHistoryAsync();
        await using var ada = await host.VisitAsync($"inbox/{model}", window: onPhone ? Visitor.Phone : null);

        // A phone shows the list by itself, and has no use for the shortcuts' help.
        await ada.Rows.First.WaitForAsync();
        await ada.PressAsync(onPhone ? [] : ["?"]);
        await ada.AssertAccessibleAsync();
        await ada.PressAsync("Escape");
        await ada.Rows.Nth(1).ClickAsync();
        await ada.SeesCaseAsync("t10");
        await ada.PressAsync("v");
        await ada.AssertAccessibleAsync();
        foreach (
            var (page, sign) in new[] { ("Model", "Over time"), ("Runs", "went live"), ("Try a message", "queue") })
        {
            await ada.Link(page).ClickAsync();
            await Expect(ada.Link(page)).ToHaveAttributeAsync("aria-current", "page");
            await ada.SeesAsync(sign);
            await ada.AssertAccessibleAsync();
        }
    }

    /// <summary>Has enough cases for charts and alerts, a few that are open, and some misses.</summary>
    private async Task<string> NewModelWithHistoryAsync()
    {
        var model = await host.NewModelAsync();
        var numbers = Enumerable.Range(0, 200).ToList();
        var messages = numbers.Select(number =>
            Tickets.Message($"t{number}", number % 10 == 0 ? Tickets.UrgentData : Tickets.CalmData, model));
        var outcomes = numbers.Skip(25).Select(number =>
            Tickets.Outcome($"t{number}", number % 5 == 0 ? "urgent" : "routine", model));
        await host.CallAsync("score", $"[{string.Join(',', messages)}]");
        await host.CallAsync("outcomes", $"[{string.Join(',', outcomes)}]");
        return model;
    }

    private async Task<double> LiveVersionAsync(string model) =>
        (await host.CallAsync($"models/{model}")).Json.Number("live");
}
