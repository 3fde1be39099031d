using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Monitoring;

public class RetrainerTests
{
    private const string Retraining = """{ "audit": 0.2, "retrainAfter": 400 }""";

    private static readonly Calls WithDocks = new(NewKind: 0.1);

    [Fact]
    public async Task New_outcomes_teach_a_new_kind_of_positive_through_the_gate()
    {
        using var live = await LiveRig.StartAsync(Retraining);
        var before = await live.SendAsync(WithDocks, 3000);

        var health = await live.TurnAsync();
        var after = await live.SendAsync(WithDocks, 3000);

        var version = await live.Rig.VersionAsync();
        Assert.InRange(before.Recall!.Value, 0.55, 0.72);
        Assert.Equal(2, health.Version);
        Assert.Contains("on reviewed cases that neither trained on", version.Gate.Reason);
        Assert.Equal(CaseSnapshots.DisplayName, version.Files[^1].Name);
        Assert.InRange(after.Recall!.Value, 0.9, 0.98);
        Assert.InRange(after.Flagged!.Value, 0.3, 0.45);

        // The evidence is carried over, so the new version does not start blind.
        Assert.InRange(after.Recall.Value, health.Recall!.Low, health.Recall.High);
        Assert.Equal(after.Flagged.Value, health.Flagged!.Value, tolerance: 0.03);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public async Task Cases_that_are_mostly_flagged_ones_do_not_raise_the_threshold(double audit)
    {
        using var live = await LiveRig.StartAsync(FormattableString.Invariant($$"""{ "audit": {{audit}} }"""));
        await live.SendAsync(new Calls(), 12_000);

        var health = await live.TurnAsync();
        var after = await live.SendAsync(new Calls(), 6000);

        Assert.Equal(2, health.Version);
        Assert.InRange(after.Recall!.Value, 0.89, 0.96);
    }

    [Fact]
    public async Task A_new_version_keeps_the_lower_threshold_that_the_world_now_needs()
    {
        using var live = await LiveRig.StartAsync(Retraining);
        var fainter = new Calls(FireSignal: 1.7);
        await live.SendAsync(fainter, 3000);

        var health = await live.TurnAsync();
        var after = await live.SendAsync(fainter, 4000);

        Assert.Equal(2, health.Version);
        Assert.InRange(after.Recall!.Value, 0.87, 0.98);
    }

    [Fact]
    public async Task A_version_without_a_recall_target_knows_its_recall_after_retraining_too()
    {
        using var live = await LiveRig.StartAsync(Retraining, escalate: "{}");
        await live.SendAsync(new Calls(), 2000);

        var health = await live.TurnAsync();
        var after = await live.SendAsync(new Calls(), 3000);

        Assert.Equal(2, health.Version);
        Assert.InRange(after.Recall!.Value, health.Recall!.Low, health.Recall.High);
    }

    [Fact]
    public async Task Outcomes_that_come_after_a_retraining_count_for_the_new_version()
    {
        using var live = await LiveRig.StartAsync("""{ "audit": 0.5, "retrainAfter": 400 }""");
        await live.SendAsync(new Calls(), 1000);
        await live.SendAsync(new Calls(FireSignal: 1.3), 2000, answer: _ => null);
        var retrained = await live.TurnAsync();

        await live.AnswerLateAsync();
        var later = await live.CheckAsync();

        Assert.Equal(2, retrained.Version);
        Assert.InRange(retrained.Recall!.Value, 0.85, 1);
        Assert.InRange(later.Recall!.Value, 0.45, 0.75);
        Assert.Contains(later.Alerts, alert => alert.Code == "recallBelowTarget");
    }

    [Fact]
    public async Task A_burst_that_was_rolled_back_does_not_return_as_a_new_version_s_threshold()
    {
        using var live = await LiveRig.StartAsync("""{ "audit": 1, "retrainAfter": 700 }""");
        var usual = (await live.SendAsync(new Calls(), 600, answer: isFire => isFire || live.Slips(0.1))).Flagged;
        Assert.Equal("thresholdMoved", Assert.Single((await live.TurnAsync()).Actions).Code);
        await live.Rig.Registry.RollBackAsync(live.Rig.Model, Rig.Token);

        await live.SendAsync(new Calls(), 200);
        await live.TurnAsync();
        var after = await live.SendAsync(new Calls(), 2000);

        Assert.Equal(2, (await live.Rig.CatalogAsync()).Versions.Count);
        Assert.InRange(after.Flagged!.Value, 0, usual!.Value + 0.15);
    }

    [Fact]
    public async Task Where_outcomes_may_not_move_the_threshold_retraining_does_not_either()
    {
        using var live = await LiveRig.StartAsync("""{ "audit": 1, "retrainAfter": 400, "adjustThreshold": false }""");
        await live.SendAsync(new Calls(FireSignal: 1.5), 600);

        await live.TurnAsync();

        var first = (await live.Rig.VersionAsync(1)).Assessment.Threshold!.Value;
        Assert.InRange((await live.Rig.VersionAsync(2)).Assessment.Threshold!.Value, first * 0.75, 1);
    }

    [Fact]
    public async Task Cases_are_not_learned_from_when_the_recipe_asks_another_question()
    {
        using var live = await LiveRig.StartAsync(Retraining);
        await live.SendAsync(new Calls(), 1200);
        await live.TurnAsync();
        var otherClass = Calls.Recipe(Retraining).Replace("\"fire\"", "\"other\"");

        await live.Rig.DropAsync(StorePaths.RecipeFile, otherClass);
        await live.Rig.RunAsync();

        Assert.True((await live.Rig.VersionAsync(2)).Assessment.Rows.Read > 3000);
        Assert.Equal(3000, (await live.Rig.VersionAsync(3)).Assessment.Rows.Read);
    }

    [Fact]
    public async Task A_version_that_learned_from_reversed_outcomes_is_held_back()
    {
        using var live = await LiveRig.StartAsync(Retraining);
        await live.SendAsync(new Calls(), 1500, answer: isFire => !isFire);

        var health = await live.TurnAsync();

        Assert.Equal(1, health.Version);
        Assert.False((await live.Rig.VersionAsync(2)).Gate.Promote);
    }

    [Fact]
    public async Task It_waits_for_enough_outcomes_and_two_monitors_make_one_version()
    {
        using var live = await LiveRig.StartAsync(Retraining);
        await live.SendAsync(new Calls(), 500);
        var early = await live.TurnAsync();
        await live.SendAsync(new Calls(), 700);

        var turns = await Task.WhenAll(Task.Run(live.TurnAsync), Task.Run(live.TurnAsync));
        await live.TurnAsync();

        Assert.Empty(early.Actions);
        Assert.Single(turns.SelectMany(turn => turn.Actions), action => action.Code == "retraining");
        Assert.Equal(2, (await live.Rig.CatalogAsync()).Versions.Count);
        Assert.Equal(2, (await live.Rig.ListAsync(StorePaths.LabelledCases(live.Rig.Model))).Length);
    }

    [Fact]
    public async Task A_forgotten_case_leaves_the_snapshot_and_the_next_version()
    {
        using var live = await LiveRig.StartAsync(Retraining);
        var rig = live.Rig;
        await live.SendAsync(new Calls(), 1200);
        await live.TurnAsync();
        var forgotten = (await rig.CasesAsync(CaseList.Closed))[0].Id;

        await new CaseEraser(rig.Cases, rig.Spool, rig.Store).ForgetAsync(rig.Model, forgotten, Rig.Token);
        await live.TurnAsync();

        var stored = Directory.GetFiles(rig.Files.Locate(StorePaths.Messages), "*.json", SearchOption.AllDirectories);
        Assert.DoesNotContain(stored, path => File.ReadAllText(path).Contains($"\"{forgotten}\""));
        Assert.Equal(
            (await rig.VersionAsync(2)).Assessment.Rows.Read - 1, (await rig.VersionAsync(3)).Assessment.Rows.Read);
    }
}
