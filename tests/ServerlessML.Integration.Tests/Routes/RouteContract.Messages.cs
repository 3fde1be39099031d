using ServerlessML.Web.Routing;

namespace ServerlessML.Integration.Tests.Routes;

public abstract partial class RouteContract
{
    [Fact]
    public async Task One_message_gets_one_result_and_an_unscored_one_a_422()
    {
        var model = await host.NewModelAsync(review: false);

        var scored = await host.CallAsync("score", Tickets.Message("a", model: model));

        Assert.Equal((200, "urgent"), (scored.Status, scored.Json.Text("prediction")));
        Assert.Equal((422, "invalidJson"), (await host.CallAsync("score", "[not JSON")).Refusal);
        Assert.Empty((await host.CallAsync($"models/{model}/cases")).Json.Items("cases"));
    }

    [Fact]
    public async Task An_array_gets_a_result_for_each_message_whatever_its_neighbours_are()
    {
        var model = await host.NewModelAsync();
        var deep = new string('[', 100) + new string(']', 100);
        string[] messages =
        [
            Tickets.Message("a", model: model),
            "7",
            Tickets.Message("deep", $$"""{"note": {{deep}}}""", model),
            Tickets.Message("nan", """{"Hours Waited": NaN, "note": "thanks for the help"}""", model),
        ];

        var results = await host.CallAsync("score", $"[{string.Join(",\n", messages)}]");

        Assert.Equal(200, results.Status);
        Assert.Equal(["scored", "unscored", "unscored", "scored"], Texts(results.Json, "status"));
        Assert.Equal(["nan", "deep", "a"], await ListAsync(model, "state=all"));
        Assert.Equal("[]", (await host.CallAsync("score", "[]")).Body);
    }

    [Fact]
    public async Task A_message_that_is_only_tried_makes_no_case()
    {
        var model = await host.NewModelAsync();

        var tried = await host.CallAsync("try", Tickets.Message("a", model: model));
        var empty = await host.CallAsync("try", Tickets.Message("b", "{}", model));

        Assert.True(tried.Json.Is("escalate"));
        Assert.Equal((422, "noUsableValue"), empty.Refusal);
        Assert.Empty(await ListAsync(model, "state=all"));
    }

    [Fact]
    public async Task Bodies_have_limits()
    {
        var model = await host.NewModelAsync();
        var tooMany = $"[{string.Join(',', Enumerable.Repeat("{}", BodyLimits.MaxBatchItems + 1))}]";

        Assert.Equal((422, "messageTooLarge"), await SendSpacesAsync("score", BodyLimits.MaxBatchBytes));
        Assert.Equal((413, "bodyTooLarge"), await SendSpacesAsync("score", BodyLimits.MaxBatchBytes + 1));
        Assert.Equal((413, "tooManyItems"), (await host.CallAsync("outcomes", tooMany)).Refusal);
        Assert.Equal(
            (413, "bodyTooLarge"), await SendSpacesAsync($"models/{model}/case/claim", BodyLimits.MaxCommandBytes + 1));

        async Task<(int, string)> SendSpacesAsync(string path, int count) =>
            (await host.CallAsync(path, "{".PadRight(count))).Refusal;
    }

    [Fact]
    public async Task Refused_outcomes_are_named_by_index_and_the_rest_are_kept()
    {
        var model = await host.NewModelWithCasesAsync("a", "b", "c");

        var one = await host.CallAsync("outcomes", new { id = "a", model, label = "urgent" });
        var many = await host.CallAsync("outcomes", new object[]
        {
            new { id = "b", model, label = "neither" },
            new { id = "c", model, label = "routine", by = "CRM" },
            "text",
        });

        Assert.Equal((200, 1), (one.Status, one.Json.Number("accepted")));
        Assert.Equal((422, "outcomesRefused"), many.Refusal);
        Assert.Equal(
            [(0, "unknownLabel"), (2, "outcomeNotAnObject")],
            many.Json.Items("refused").Select(refusal => ((int)refusal.Number("index"), refusal.Text("errorCode"))));
        Assert.Equal(["b"], await ListAsync(model, "state=open"));
        Assert.Equal(["c", "a"], await ListAsync(model, "state=closed"));
    }
}
