using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Integration.Tests.Cases;

/// <summary>What every <see cref="ICaseStore"/> does. This part is about keeping cases and letting them go.</summary>
public abstract partial class CaseStoreContract : CaseStoreFixture
{
    [Fact]
    public async Task A_model_without_cases_has_nothing_to_read_or_change()
    {
        Assert.Null(await Store.FindAsync(Model, "a", Cancellation));
        Assert.Null(await Inbox.ClaimAsync(Model, "a", "ann", Cancellation));
        Assert.Empty(await ListAsync(CaseList.Open));
        Assert.Empty(await SummariesAsync());
        Assert.Empty(await Store.ReadLabelledAsync(Model, Cancellation).ToListAsync(Cancellation));
        Assert.Equal(0, await Store.CountLabelledSinceAsync(Model, DateTimeOffset.MinValue, Cancellation));
        Assert.Equal(0, await Store.ExpireAsync(Model, Cancellation));
        Assert.False(await Store.ForgetAsync(Model, "a", Cancellation));
    }

    [Fact]
    public async Task Clearing_takes_cases_and_early_outcomes_and_spares_other_models()
    {
        var other = ModelName.Parse($"{Model}-2");
        await Store.ClearAsync(Model, Cancellation);
        await Store.RecordAsync(other, [Scored("kept")], Cancellation);
        await RecordAsync(Ids(40).Select(id => Scored(id)));
        await LabelAsync("c1", "yes");
        await LabelAsync("early", "yes");

        using (var another = Open())
        {
            await another.ClearAsync(Model, Cancellation);
        }

        Assert.Empty(await SummariesAsync());
        await RecordAsync(Scored("c1"), Scored("early"));
        Assert.Equal(["c1", "early"], await ListAsync(CaseList.Open));
        Assert.NotNull(await Store.FindAsync(other, "kept", Cancellation));
    }

    [Theory]
    [InlineData("plain", 10)]
    [InlineData("a/b\\c#d?e\t'\" %_\0 é 😀", 10)]
    [InlineData("large", 1_500_000)]
    public async Task A_case_comes_back_as_it_was_recorded(string id, int textLength)
    {
        var recorded = Scored(id, 1, new string('x', textLength));
        recorded = recorded with { Summary = recorded.Summary with { ByRule = true } };
        await RecordAsync(recorded);

        var found = await GetAsync(id);

        Assert.Equal(recorded with { Data = found.Data, Result = found.Result, Outcomes = found.Outcomes }, found);
        Assert.True(found.Data.Span.SequenceEqual(recorded.Data.Span));
        Assert.Equal(["unseenCategory"], found.ReadWarningCodes());
        Assert.Equal([recorded.Summary], await SummariesAsync());
    }

    [Fact]
    public async Task Ids_and_models_are_told_apart_exactly()
    {
        string[] ids = ["a", "A", "a ", "a\0b", "1", "1.0", new('é', 512)];
        await RecordAsync(ids.Select(id => Scored(id)));
        await Store.RecordAsync(ModelName.Parse("other"), [Scored("b")], Cancellation);

        Assert.Equal(ids, await ListAsync(CaseList.Open));
    }

    [Fact]
    public async Task A_batch_of_large_messages_is_recorded_whole()
    {
        await RecordAsync(Ids(6).Select(id => Scored(id, text: new string('x', 1_000_000))));

        Assert.Equal(Ids(6), await ListAsync(CaseList.Open));
    }

    [Fact]
    public async Task Cases_keep_their_order_of_arrival_while_the_clock_stands_still()
    {
        var cases = Ids(230).Select((id, index) => Scored(id, index * 37 % 230 / 230.0)).ToList();
        await RecordAsync(cases[..150]);
        await RecordAsync([.. cases[150..], Unscored("last")]);
        cases.Reverse();

        var newest = await Store.ListAsync(Model, CaseList.All, after: null, Cancellation)
            .Select(listed => listed.Case)
            .Where(found => found.Summary.IsScored)
            .Take(120)
            .ToListAsync(Cancellation);

        Assert.Equal(cases.Select(recorded => recorded.Summary), (await SummariesAsync()).Skip(1));
        Assert.Equal(cases.Take(120).Select(recorded => recorded.Id), newest.Select(found => found.Id));
    }

    [Fact]
    public async Task A_redelivery_makes_one_case_and_keeps_its_outcome()
    {
        await RecordAsync(Scored("a", 0.7), Scored("a", 0.8));
        await LabelAsync("a", "yes");
        await RecordAsync(Scored("b"), Scored("a", 0.6), Unscored("a"));

        Assert.Equal(["b", "a"], await ListAsync(CaseList.All));
        Assert.True((await GetAsync("a")).Summary is { Value: 0.7, Label: "yes" });
    }

    [Fact]
    public async Task A_redelivery_may_score_an_unscored_case_or_escalate_one_that_passed()
    {
        var inOutage = Unscored("unscored") with { Data = Scored("unscored").Data };
        await RecordAsync(Unscored("labelled"), inOutage, Scored("passed", 0.1));
        await LabelAsync("labelled", "yes");
        await RecordAsync(Scored("labelled", 0.2), Scored("unscored", 0.3), Scored("passed", 0.8));

        Assert.True((await GetAsync("labelled")).Summary is { IsScored: true, Value: 0.2, Label: "yes" });
        Assert.Equal(["passed"], await ListAsync(CaseList.Open));
        Assert.Equal([0.8, 0.3, 0.2], (await SummariesAsync()).Select(summary => summary.Value));
    }

    [Fact]
    public async Task Another_message_does_not_take_an_unscored_one_out_of_the_inbox()
    {
        await RecordAsync(Unscored("a"));

        await RecordAsync(Scored("a", 0.1));

        Assert.Equal(["a"], await ListAsync(CaseList.Open));
        Assert.False((await GetAsync("a")).Summary.IsScored);
    }

    [Fact]
    public async Task Clients_that_record_and_label_at_once_make_each_case_once_and_lose_no_outcome()
    {
        var ids = Ids(40);
        await Task.WhenAll(Enumerable.Range(0, 4).Select(client => Task.Run(() => WorkAsync(client), Cancellation)));

        var labelled = await Store.ReadLabelledAsync(Model, Cancellation).ToListAsync(Cancellation);
        Assert.Equal(ids.Length, (await SummariesAsync()).Count);
        Assert.Equal(ids.Order(), labelled.Select(found => found.Id).Order());
        Assert.All(labelled, found => Assert.Equal(2, found.Outcomes.Count));

        async Task WorkAsync(int client)
        {
            using var store = Open();
            var outcome = new Outcome("yes", Now, By: $"client {client}");
            await (client % 2 == 0
                ? store.RecordAsync(Model, [.. ids.Select(id => Scored(id))], Cancellation)
                : store.ApplyAsync(Model, [.. ids.Select(id => new CaseOutcome(id, outcome))], Lifetime, Cancellation));
        }
    }

    [Fact]
    public async Task An_expired_case_leaves_only_its_summary_and_a_labelled_one_stays()
    {
        await RecordAsync(Scored("open"), Scored("passed", 0.1), Scored("closed"));
        await LabelAsync("closed", "yes");
        Time.Advance(Lifetime - TimeSpan.FromSeconds(1));
        await RecordAsync(Scored("young"));
        var summaries = await SummariesAsync();
        Assert.Equal(0, await Store.ExpireAsync(Model, Cancellation));
        Time.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal(2, await Store.ExpireAsync(Model, Cancellation));

        Assert.Equal(0, await Store.ExpireAsync(Model, Cancellation));
        Assert.Null(await Store.FindAsync(Model, "open", Cancellation));
        Assert.Equal(["young", "closed"], await ListAsync(CaseList.All));
        Assert.Equal(["young"], await ListAsync(CaseList.Open));
        Assert.Equal(summaries, await SummariesAsync());
    }

    [Fact]
    public async Task The_summary_of_an_expired_case_goes_once_it_is_not_among_the_newest()
    {
        await RecordAsync(Ids(SummariesKept + 5).Select((id, index) => Scored(id, index / 100.0)));
        await LabelAsync("c1", "no");
        Time.Advance(Lifetime);

        await Store.ExpireAsync(Model, Cancellation);

        var kept = Enumerable.Range(5, SummariesKept).Reverse().Append(1);
        Assert.Equal(kept.Select(index => index / 100.0), (await SummariesAsync()).Select(summary => summary.Value));
    }

    [Fact]
    public async Task Forgetting_erases_a_case_its_outcomes_and_an_early_outcome()
    {
        await RecordAsync(Scored("closed", text: new string('x', 200_000)), Scored("open"), Scored("kept"));
        await LabelAsync("closed", "yes");
        await LabelAsync("early", "yes");

        foreach (var id in (string[])["closed", "open", "early"])
        {
            Assert.True(await Store.ForgetAsync(Model, id, Cancellation));
            Assert.False(await Store.ForgetAsync(Model, id, Cancellation));
        }

        Assert.Single(await SummariesAsync());
        Assert.Equal(0, await Store.CountLabelledSinceAsync(Model, DateTimeOffset.MinValue, Cancellation));
        await RecordAsync(Scored("closed"), Scored("early"));
        Assert.Equal(["kept", "closed", "early"], await ListAsync(CaseList.Open));
    }
}
