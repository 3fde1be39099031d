using System.Text.Json;

namespace ServerlessML.Integration.Tests.Routes;

public abstract partial class RouteContract
{
    [Fact]
    public async Task Cases_come_in_pages_and_can_be_searched()
    {
        var model = await host.NewModelWithCasesAsync("a", "b", "c");
        await host.CallAsync("score", Tickets.Message("calm", Tickets.CalmData, model));

        var first = await host.CallAsync($"models/{model}/cases?state=open&limit=2");

        Assert.Equal("no-store", first.Headers["Cache-Control"]);
        Assert.Equal(["a", "b"], Texts(first.Json.At("cases"), "id"));
        Assert.Equal(["c"], await ListAsync(model, $"state=open&limit=2&after={first.Json.Text("next")}"));
        Assert.Equal(["calm"], await ListAsync(model, "state=&q=THANKS+for&after=&limit="));
        Assert.DoesNotMatch(Sample.PrivateText, host.Log);
    }

    [Fact]
    public async Task A_search_finds_the_text_of_a_message_whose_data_could_not_be_read()
    {
        var model = await host.NewModelWithCasesAsync("a");

        await host.CallAsync("score", Tickets.Message("unread", "\"a needle\"", model));

        Assert.Equal(["unread"], await ListAsync(model, "q=needle"));
    }

    [Theory]
    [InlineData("cases?state=some", "invalidParameter")]
    [InlineData("cases?limit=0", "invalidParameter")]
    [InlineData("cases?limit=many", "invalidParameter")]
    [InlineData("cases?after=nowhere", "invalidCursor")]
    [InlineData("case", "invalidParameter")]
    public async Task A_faulty_query_is_refused(string query, string code) =>
        Assert.Equal((400, code), (await host.CallAsync($"models/{await host.NewModelAsync()}/{query}")).Refusal);

    [Fact]
    public async Task Any_text_is_an_id()
    {
        string[] ids = ["a/b\\c", "..", "%2F?x=1&id=2#+ ", "<b>é😀</b>"];
        var model = await host.NewModelWithCasesAsync(ids);

        foreach (var id in ids)
        {
            await ReviewAsync(model, "claim", new { id, by = "Ada" });
            var found = await FindAsync(model, id);
            Assert.Equal((id, "Ada"), (found.Text("id"), found.Text("heldBy")));
        }

        Assert.Equal((404, "unknownCase"), (await host.CallAsync($"models/{model}/case?id=a")).Refusal);
    }

    [Fact]
    public async Task A_held_case_is_its_holder_s_until_it_is_released()
    {
        var model = await host.NewModelWithCasesAsync("a");
        await ReviewAsync(model, "claim", new { id = "a", by = "Ada" });

        foreach (var action in new[] { "claim", "release", "outcome" })
        {
            var refused = await ReviewAsync(model, action, new { id = "a", by = "Bob", label = "urgent" });
            Assert.Equal((409, "caseHeld"), refused.Refusal);
            Assert.Contains("Ada", refused.Json.Text("error"));
            Assert.Equal(("open", "Ada"), (refused.Json.Text("case.state"), refused.Json.Text("case.heldBy")));
        }

        await ReviewAsync(model, "release", new { id = "a", by = "Ada" });
        Assert.Equal("Bob", (await ReviewAsync(model, "claim", new { id = "a", by = "Bob" })).Json.Text("heldBy"));
    }

    [Fact]
    public async Task Another_s_outcome_is_replaced_only_by_one_who_knows_of_it()
    {
        var model = await host.NewModelWithCasesAsync("a");
        await ReviewAsync(model, "outcome", new { id = "a", by = "Ada", label = "urgent", note = "Called back" });

        foreach (var action in new[] { "claim", "outcome", "withdraw" })
        {
            var refused = await ReviewAsync(model, action, new { id = "a", by = "Bob", label = "routine" });
            Assert.Equal((409, "caseClosed"), refused.Refusal);
        }

        var closed =
            await ReviewAsync(model, "outcome", new { id = "a", by = "Bob", label = "routine", overrule = true });
        Assert.Equal(("routine", null), (closed.Json.Text("label"), closed.Json.Text("heldBy")));
        Assert.Equal(["Ada", "Bob"], Texts(closed.Json.At("outcomes"), "by"));
    }

    [Fact]
    public async Task Of_reviewers_who_answer_at_once_one_closes_the_case_and_the_others_are_told()
    {
        var model = await host.NewModelWithCasesAsync("a");

        var answers = await Task.WhenAll(Enumerable.Range(0, 6).Select(reviewer =>
            ReviewAsync(model, "outcome", new { id = "a", by = $"{reviewer}", label = "urgent" })));

        Assert.Equal([200, 409, 409, 409, 409, 409], answers.Select(answer => answer.Status).Order());
        Assert.Single((await FindAsync(model, "a")).Items("outcomes"));
    }

    [Fact]
    public async Task A_withdrawn_outcome_opens_the_case_again_and_stays_in_its_record()
    {
        var model = await host.NewModelWithCasesAsync("a");
        await ReviewAsync(model, "outcome", new { id = "a", by = "Ada", label = "urgent" });

        var reopened = (await ReviewAsync(model, "withdraw", new { id = "a", by = "Ada" })).Json;

        Assert.Equal(("open", null), (reopened.Text("state"), reopened.Text("heldBy")));
        Assert.Equal(["urgent", null!], Texts(reopened.At("outcomes"), "label"));
    }

    [Fact]
    public async Task A_faulty_decision_changes_nothing()
    {
        var model = await host.NewModelWithCasesAsync("a");

        Assert.Equal((400, "nameNeeded"), await RefusalAsync(new { id = "a", label = "urgent" }));
        Assert.Equal((400, "invalidBody"), await RefusalAsync(new { by = "Ada", label = "urgent" }));
        Assert.Equal((400, "invalidBody"), await RefusalAsync("""{"id": "a", "by": "Ada", "label": "\ud800"}"""));
        Assert.Equal((400, "invalidBody"), await RefusalAsync(new { id = "a", by = "Ada", label = new[] { 1 } }));
        Assert.Equal((404, "unknownCase"), await RefusalAsync(new { id = "b", by = "Ada", label = "urgent" }));
        Assert.Equal((422, "missingOutcomeField"), await RefusalAsync(new { id = "a", by = "Ada" }));
        Assert.Equal((422, "unknownLabel"), await RefusalAsync(new { id = "a", by = "Ada", label = 7 }));
        var found = await FindAsync(model, "a");
        Assert.Equal(("open", null), (found.Text("state"), found.Text("heldBy")));

        async Task<(int, string)> RefusalAsync(object body) => (await ReviewAsync(model, "outcome", body)).Refusal;
    }

    private Task<Answer> ReviewAsync(string model, string action, object body) =>
        host.CallAsync($"models/{model}/case/{action}", body);

    private async Task<JsonElement> FindAsync(string model, string id) =>
        (await host.CallAsync($"models/{model}/case?id={Uri.EscapeDataString(id)}")).Json;

    private async Task<List<string>> ListAsync(string model, string query) =>
        [.. Texts((await host.CallAsync($"models/{model}/cases?{query}")).Json.At("cases"), "id")];
}
