using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Registry;

namespace ServerlessML.Pipeline.Tests.Monitoring;

public class ThresholdKeeperTests
{
    private const string Watched = """{ "audit": 0.3, "retrainAfter": 0, "adjustThreshold": false }""";
    private const string Audited = """{ "audit": 0.3, "retrainAfter": 0 }""";

    private static readonly Calls Fainter = new(FireSignal: 1.7);

    [Fact]
    public async Task Unchanged_traffic_keeps_the_promise_and_the_threshold()
    {
        using var live = await LiveRig.StartAsync(Audited);
        var sent = await live.SendAsync(new Calls(), 3000);

        var health = await live.TurnAsync();

        Assert.Equal((HealthStatus.Ok, 3000, sent.Flagged), (health.Status, health.Messages, health.Flagged));
        Assert.InRange(sent.Recall!.Value, health.Recall!.Low, health.Recall.High);
        Assert.InRange(sent.Precision!.Value, health.Precision!.Low, health.Precision.High);
        Assert.Empty(health.Actions);
        Assert.StartsWith("The model is keeping its promise to catch 90%", health.Summary);
    }

    [Fact]
    public async Task When_misses_rise_it_alerts_and_the_threshold_follows_in_a_running_scorer()
    {
        using var live = await LiveRig.StartAsync(Audited);
        var before = await live.SendAsync(Fainter, 3000);

        var alarmed = await live.CheckAsync();
        var mended = await live.TurnAsync();
        var after = await live.SendAsync(Fainter, 3000);

        Assert.InRange(before.Recall!.Value, 0.6, 0.8);
        Assert.Contains(alarmed.Alerts, alert => alert.Code == "recallBelowTarget");
        Assert.NotEmpty(alarmed.Misses);
        Assert.DoesNotContain(mended.Alerts, alert => alert.Code == "recallBelowTarget");
        Assert.InRange(after.Recall!.Value, 0.88, 0.97);
        var decision = (await live.Rig.CatalogAsync()).LastMove!;
        Assert.Equal((HistoryAction.ThresholdMoved, mended.Threshold), (decision.Action, decision.Threshold));
        Assert.Matches(@"By \d+ recent positives, recall was [\d.]+% \(", decision.Reason);
    }

    [Fact]
    public async Task Two_monitors_at_once_make_one_move()
    {
        using var live = await LiveRig.StartAsync(Audited);
        await live.SendAsync(Fainter, 2000);
        var seen = await LiveVersion.LoadAsync(live.Rig.Registry, live.Rig.Model, Rig.Token);
        var traffic = await Traffic.ReadRecentAsync(live.Rig.Cases, seen, Rig.Token);

        var moves = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ =>
            Task.Run(() => new ThresholdKeeper(live.Rig.Registry).AdjustAsync(seen, traffic, Rig.Token))));

        Assert.Single(moves, move => move is not null);
        Assert.Single((await live.Rig.CatalogAsync()).History, entry => entry.Action == HistoryAction.ThresholdMoved);
        Assert.Empty((await live.TurnAsync()).Actions);
    }

    [Fact]
    public async Task A_rollback_undoes_a_move_and_the_same_evidence_does_not_redo_it()
    {
        using var live = await LiveRig.StartAsync(Audited);
        var trained = (await live.CheckAsync()).Threshold;
        await live.SendAsync(new Calls(), 2000, answer: _ => true);
        var misled = await live.TurnAsync();

        var catalog = await live.Rig.Registry.RollBackAsync(live.Rig.Model, Rig.Token);
        await live.SendAsync(new Calls(FireSignal: 3), 600);
        var later = await live.TurnAsync();

        Assert.True(misled.Threshold < trained);
        Assert.Equal(new Serving(1, Threshold: null), catalog.Serving);
        Assert.Equal(trained, later.Threshold);
    }

    [Fact]
    public async Task A_burst_of_wrong_outcomes_moves_it_once_and_by_a_bounded_step()
    {
        using var live = await LiveRig.StartAsync(Audited);
        var before = await live.SendAsync(new Calls(), 2000, answer: _ => true);

        await live.TurnAsync();
        await live.TurnAsync();
        var after = await live.SendAsync(new Calls(), 1000);
        var honest = await live.TurnAsync();

        Assert.InRange(after.Flagged!.Value, before.Flagged!.Value, (1 + before.Flagged.Value) / 2 + 0.04);
        Assert.DoesNotContain(honest.Actions, action => action.Text.Contains("went down"));
    }

    [Theory]
    [InlineData(Watched, """{ "recall": 0.9 }""", "recallBelowTarget")]
    [InlineData(Audited, "{}", "recallFell")]
    public async Task Where_it_may_not_move_it_only_alerts(string review, string escalate, string code)
    {
        using var live = await LiveRig.StartAsync(review, escalate);
        await live.SendAsync(Fainter, 3000);

        var health = await live.TurnAsync();

        Assert.Empty(health.Actions);
        Assert.Contains(health.Alerts, alert => alert.Code == code);
    }

    [Fact]
    public async Task Cases_that_have_expired_still_count_as_traffic()
    {
        const string KeptForADay = """{ "audit": 0.3, "retrainAfter": 0, "keepDays": 1, "adjustThreshold": false }""";
        using var live = await LiveRig.StartAsync(KeptForADay);
        await live.SendAsync(Fainter, 1500);
        var before = await live.CheckAsync();

        live.Rig.Clock.Advance(TimeSpan.FromDays(400));
        await live.TurnAsync();
        var after = await live.CheckAsync();

        Assert.All(await live.Rig.CasesAsync(), kept => Assert.Equal(CaseState.Closed, kept.State));
        Assert.Equal((before.Messages, before.Recall), (after.Messages, after.Recall));
    }

    [Fact]
    public async Task The_history_shows_each_stretch_as_it_was_answered()
    {
        using var live = await LiveRig.StartAsync(Audited);
        var before = await live.SendAsync(Fainter, 1200);
        var moved = await live.TurnAsync();
        await live.SendAsync(Fainter, 1200);

        var monitor = new ModelMonitor(live.Rig.Store, live.Rig.Cases, live.Rig.Clock);
        var points = (await monitor.ReadHistoryAsync(live.Rig.Model, Rig.Token)).Points;

        Assert.Equal(before.Flagged!.Value, points.Take(12).Average(point => point.Flagged), 9);
        Assert.Equal(
            [false, true], new[] { points[11], points[12] }.Select(point => point.Threshold == moved.Threshold));
    }
}
