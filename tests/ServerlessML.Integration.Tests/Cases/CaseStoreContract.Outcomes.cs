using ServerlessML.Pipeline.Cases;

namespace ServerlessML.Integration.Tests.Cases;

public abstract partial class CaseStoreContract
{
    [Fact]
    public async Task The_latest_outcome_counts_and_the_earlier_ones_stay_in_the_record()
    {
        await RecordAsync(Scored("a"));
        var first = Now;
        Assert.Equal(OutcomeEffect.Stored, await LabelAsync("a", "yes", "ann"));
        Time.Advance(TimeSpan.FromHours(1));
        Assert.Equal(OutcomeEffect.Repeated, await LabelAsync("a", "yes", "ann"));
        Assert.Equal(OutcomeEffect.Stored, await LabelAsync("a", "yes", "bo"));
        Assert.Equal(0, await Store.CountLabelledSinceAsync(Model, first, Cancellation));

        Assert.Equal(OutcomeEffect.Corrected, await LabelAsync("a", "no", "cy"));

        Outcome[] record = [new("yes", first, "ann"), new("yes", Now, "bo"), new("no", Now, "cy")];
        Assert.Equal(record, (await GetAsync("a")).Outcomes);
        Assert.Equal([("no", Now)], (await SummariesAsync()).Select(found => (found.Label!, found.Labelled!.Value)));
        Assert.Equal(1, await Store.CountLabelledSinceAsync(Model, first, Cancellation));
        Assert.Equal(["a"], await ListAsync(CaseList.Closed));
    }

    [Fact]
    public async Task Outcomes_of_one_batch_apply_in_their_order()
    {
        await RecordAsync(Scored("a"));
        (string Id, string Label)[] batch = [("a", "yes"), ("b", "no"), ("a", "yes"), ("a", "no"), ("b", "no")];

        var effects = await ApplyAsync(batch.Select(given => new CaseOutcome(given.Id, new(given.Label, Now))));

        Assert.Equal("Stored Early Repeated Corrected Repeated", string.Join(' ', effects));
    }

    [Fact]
    public async Task An_outcome_that_the_queue_repeats_or_delays_does_not_undo_a_correction()
    {
        await RecordAsync(Scored("a"));
        var mistake = new CaseOutcome("a", new Outcome("yes", Now, MessageId: "1"));
        await ApplyAsync(mistake, new CaseOutcome("a", new Outcome("no", Now, MessageId: "2")));
        var delayed = new CaseOutcome("a", new Outcome("maybe", Now.AddSeconds(-1), MessageId: "0"));

        Assert.Equal([OutcomeEffect.Repeated, OutcomeEffect.Stored], await ApplyAsync(mistake, delayed));
        Assert.Equal(["maybe", "yes", "no"], (await GetAsync("a")).Outcomes.Select(outcome => outcome.Label));
    }

    [Fact]
    public async Task An_early_outcome_waits_for_its_case_but_not_for_ever()
    {
        Assert.Equal(OutcomeEffect.Early, await LabelAsync("late", "yes"));
        Time.Advance(Lifetime);
        await LabelAsync("a", "yes");
        await LabelAsync("a", "no");
        await Store.ExpireAsync(Model, Cancellation);
        Assert.Empty(await ListAsync(CaseList.All));
        var before = Now;
        Time.Advance(TimeSpan.FromHours(1));

        await RecordAsync(Scored("a"), Scored("late"));

        Assert.True(await GetAsync("a") is { Summary.Label: "no", Outcomes.Count: 2 });
        Assert.Equal(["late"], await ListAsync(CaseList.Open));
        Assert.Equal(1, await Store.CountLabelledSinceAsync(Model, before, Cancellation));
    }

    [Fact]
    public async Task The_longest_record_fits_beside_the_largest_message()
    {
        await RecordAsync(Scored("a", text: new string('x', 1_500_000)));
        var longest =
            new Outcome("", Now, new string('語', Outcome.MaxByLength), new string('語', Outcome.MaxNoteLength));

        await ApplyAsync(Ids(150).Select(label => new CaseOutcome("a", longest with { Label = label })));

        Assert.True(await GetAsync("a") is { Summary.Label: "c149", Outcomes.Count: OutcomeHistory.MaxLength });
    }

    [Fact]
    public async Task Labelled_cases_stream_in_order_of_arrival_and_list_in_order_of_closing()
    {
        var ids = Ids(120);
        await RecordAsync(ids.Select(id => Scored(id)));
        await ApplyAsync(ids[10..].Select(id => new CaseOutcome(id, new Outcome("yes", Now))));
        Time.Advance(TimeSpan.FromSeconds(1));
        await LabelAsync("c0", "no");

        var labelled = await Store.ReadLabelledAsync(Model, Cancellation).ToListAsync(Cancellation);

        Assert.Equal(["c0", .. ids[10..]], labelled.Select(found => found.Id));
        Assert.Equal(["c0", .. ids[10..].Reverse()], await ListAsync(CaseList.Closed));
    }
}
