using System.Text;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Scoring;

public sealed class RecordingTests : IDisposable
{
    private const string RuledData = """{"Hours Waited": 1, "subject": "legal action"}""";

    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task Without_review_nothing_new_is_stored()
    {
        await _rig.AddVersionAsync();

        await DispatchAsync(Tickets.Message("urgent"), Tickets.Message("calm", Tickets.CalmData), "{");
        await _rig.Spool.DrainAsync(Rig.Token);

        Assert.False(Directory.Exists(_rig.Folder.PathOf("store/cases")));
        Assert.Empty(await _rig.ListAsync(StorePaths.Messages));
    }

    [Fact]
    public async Task Rules_and_unscored_messages_head_the_inbox_and_a_redelivery_adds_nothing()
    {
        await _rig.AddVersionWithReviewAsync("""{ "audit": 0, "keepDays": 2 }""");
        string[] messages =
        [
            Tickets.Message("urgent"), Tickets.Message("calm", Tickets.CalmData), Tickets.Message("ruled", RuledData),
            Tickets.Message("empty", "{}"), """{"id": "torn", "model": "tickets", "data": {"note": "help""",
            Tickets.Message("stray", model: "other"),
        ];

        await DispatchAsync(messages);
        await DispatchAsync(messages);

        var open = await _rig.CasesAsync(CaseList.Open);
        Assert.Equal(["ruled", "empty", "torn", "urgent"], open.Select(found => found.Id));
        Assert.Equal(5, (await _rig.CasesAsync()).Count);
        Assert.True(open[0].Summary is { ByRule: true, IsScored: true, PredictedClass: "routine" });
        Assert.Contains("missingValue", open[0].ReadWarningCodes());
        Assert.Contains("help", Encoding.UTF8.GetString(open[2].Result.Span));
        Assert.True(open[3].Summary is { Version: 1, Value: > 0.9, PredictedClass: "urgent", ByRule: false });
        Assert.Equal(Tickets.UrgentData, Encoding.UTF8.GetString(open[3].Data.Span));
        Assert.Equal(TimeSpan.FromDays(2), open[3].Expires - open[3].Summary.Scored);
    }

    [Fact]
    public async Task Audits_are_spread_through_the_inbox_and_never_escalated()
    {
        await _rig.AddVersionWithReviewAsync("""{ "audit": 0.3 }""");
        var random = new Random(1);

        await DispatchAsync([.. Enumerable.Range(0, 1000)
            .Select(number => Tickets.Message($"m{number}", $$"""{"wait": {{random.Next(48)}}}"""))]);

        var open = await _rig.CasesAsync(CaseList.Open);
        var audits = open.Where(found => found.Summary.Audit).Select(found => found.Id).Order().ToList();
        var shown = (await _rig.QueueAsync(QueueNames.Scores)).Where(score => score.Has("audit"));
        var escalated = await _rig.QueueAsync(QueueNames.Escalations);
        Assert.Equal(audits, shown.Select(score => score.Text("id")).Order());
        Assert.Equal(open.Count - audits.Count, escalated.Count);
        Assert.Empty(audits.Intersect(escalated.Select(escalation => escalation.Text("id"))));
        Assert.All(
            open.Chunk((open.Count / 4) + 1),
            quarter => Assert.InRange(quarter.Count(found => found.Summary.Audit), audits.Count / 8, audits.Count / 2));
    }

    [Fact]
    public async Task Messages_without_any_id_get_one_each_that_a_redelivery_repeats()
    {
        await _rig.AddVersionWithReviewAsync();
        var batch = new[] { Tickets.UrgentData, Tickets.CalmData }
            .Select(data => Rig.Queued($$"""{"model": "tickets", "data": {{data}}}""") with { MessageId = "" })
            .ToList();

        await _rig.Dispatcher.DispatchAsync([.. batch, .. batch], Rig.Token);

        var shown = (await _rig.QueueAsync(QueueNames.Scores)).Select(score => score.Text("id")).Order().ToList();
        Assert.Equal(2, shown.Count);
        Assert.Equal(shown, (await _rig.CasesAsync()).Select(found => found.Id).Order());
    }

    [Fact]
    public async Task A_version_whose_record_is_damaged_still_scores_and_says_that_it_keeps_no_cases()
    {
        await _rig.AddVersionWithReviewAsync();
        var folder = StorePaths.Version(_rig.Model, (await _rig.CatalogAsync()).Find(1)!.Folder);
        File.WriteAllText(_rig.Files.Locate($"{folder}/version.json"), "torn");

        Assert.Equal("scored", (await _rig.ScoreAsync(Tickets.Message("a"))).Text("status"));
        Assert.Contains("No cases of tickets are kept", _rig.Logger.Text);
    }

    private Task DispatchAsync(params string[] messages) =>
        _rig.Dispatcher.DispatchAsync([.. messages.Select(Rig.Queued)], Rig.Token);
}
