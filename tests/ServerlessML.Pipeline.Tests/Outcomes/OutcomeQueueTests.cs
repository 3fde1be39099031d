using System.Text.Json;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Outcomes;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Outcomes;

public sealed class OutcomeQueueTests : IAsyncLifetime
{
    private readonly Rig _rig = new();

    private OutcomeQueue Queue =>
        new(new OutcomeIntake(_rig.Store, _rig.Cases, _rig.Clock), _rig.Bus, _rig.Store, new HastyClock(), _rig.Logger);

    public async ValueTask InitializeAsync()
    {
        await _rig.AddVersionWithReviewAsync();
        await ScoreAsync("a");
    }

    public ValueTask DisposeAsync()
    {
        _rig.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Outcomes_may_be_repeated_early_and_corrected()
    {
        BusMessage[] batch = [Outcome("a", "urgent"), Outcome("early", "urgent"), Outcome("a", "Routine")];

        await Queue.ApplyAsync(batch, Rig.Token);
        await Queue.ApplyAsync(batch[..2], Rig.Token);
        await ScoreAsync("early");
        await ScoreAsync("a");

        Assert.Equal(
            ["early: urgent", "a: urgent routine"],
            (await _rig.CasesAsync()).Select(found =>
                $"{found.Id}: {string.Join(' ', found.Outcomes.Select(outcome => outcome.Label))}"));
    }

    [Theory]
    [InlineData("total outage", "invalidOutcomeJson")]
    [InlineData("", "invalidOutcomeJson")]
    [InlineData("[1]", "outcomeNotAnObject")]
    [InlineData("""{"id": "\ud800", "model": "tickets", "label": "urgent"}""", "outcomeNotUnicode")]
    [InlineData("""{"id": "a", "model": "tickets", "label": NaN}""", "missingOutcomeField")]
    [InlineData("""{"id": "a", "model": "tickets", "label": ["urgent"]}""", "nestedOutcomeField")]
    [InlineData("""{"id": "a", "model": "tickets", "label": "urgent", "Label": "routine"}""", "repeatedOutcomeField")]
    [InlineData("""{"id": "a", "model": "tickets", "label": "total outage"}""", "unknownLabel")]
    [InlineData("""{"id": "a", "model": "other", "label": "urgent"}""", "noLiveVersion")]
    [InlineData("""{"id": "a", "model": "../total outage", "label": "urgent"}""", "invalidModelName")]
    public async Task A_bad_message_is_kept_with_its_cause_and_harms_no_other(string body, string code)
    {
        BusMessage[] batch = [Rig.Queued(body), Outcome("a", "urgent")];

        await Queue.ApplyAsync(batch, Rig.Token);
        await Queue.ApplyAsync(batch, Rig.Token);

        var file = Assert.Single(await _rig.Files.ListAsync(StorePaths.RefusedOutcomes, Rig.Token));
        var refused = JsonElement.Parse(File.ReadAllText(_rig.Files.Locate(file.Path)));
        Assert.Equal((code, body), (refused.Text("errorCode"), refused.Text("body")));
        Assert.Equal("urgent", Assert.Single(await _rig.CasesAsync()).Summary.Label);
        Assert.Contains(file.Path, _rig.Logger.Text);
        Assert.DoesNotContain("total outage", _rig.Logger.Text);
    }

    [Fact]
    public async Task An_outage_is_waited_out()
    {
        _rig.Store.IsAway = true;
        var applying = Queue.ApplyAsync([Outcome("a", "urgent")], Rig.Token);
        await Eventually.TrueAsync(() => _rig.Logger.Text.Split("is interrupted").Length > 20);

        _rig.Store.IsAway = false;
        await applying;

        Assert.Single(await _rig.CasesAsync(CaseList.Closed));
    }

    [Fact]
    public async Task Forgetting_erases_the_refused_outcomes_of_that_case_alone()
    {
        await Queue.ApplyAsync([Outcome("a", "no such label"), Outcome("b", "no such label")], Rig.Token);

        await new CaseEraser(_rig.Cases, _rig.Spool, _rig.Store).ForgetAsync(_rig.Model, "a", Rig.Token);

        var left = Assert.Single(await _rig.Files.ListAsync(StorePaths.RefusedOutcomes, Rig.Token));
        Assert.StartsWith(StorePaths.RefusedOutcomesOf("tickets", "b"), left.Path);
    }

    private BusMessage Outcome(string id, string label) =>
        Rig.Queued(Tickets.Outcome(id, label)) with { Enqueued = _rig.Clock.GetUtcNow() };

    private Task ScoreAsync(string id) => _rig.Dispatcher.DispatchAsync([Rig.Queued(Tickets.Message(id))], Rig.Token);
}
