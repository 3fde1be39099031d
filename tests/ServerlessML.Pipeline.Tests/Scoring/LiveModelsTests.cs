using System.Text.Json;
using ServerlessML.Pipeline.Scoring;

namespace ServerlessML.Pipeline.Tests.Scoring;

public sealed class LiveModelsTests : IDisposable
{
    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task The_scorer_follows_the_live_pointer_without_a_restart()
    {
        Assert.Equal("unscored", (await ScoreLaterAsync()).Text("status"));
        await _rig.AddVersionAsync(0);
        Assert.Equal(1, (await ScoreLaterAsync()).Number("version"));
        await _rig.AddVersionAsync(1);
        Assert.Equal(2, (await ScoreLaterAsync()).Number("version"));
        await _rig.Registry.RollBackAsync(_rig.Model, Rig.Token);
        Assert.Equal(1, (await ScoreLaterAsync()).Number("version"));
    }

    [Fact]
    public async Task A_version_is_read_once_however_many_messages_ask_for_it()
    {
        await _rig.AddVersionAsync();
        _rig.Store.Calls.Clear();

        await Task.WhenAll(Enumerable.Range(0, 50).Select(_ => Task.Run(() => _rig.ScoreAsync(Tickets.Message("m")))));
        await ScoreLaterAsync();

        Assert.Equal(1, _rig.Store.Count("read", "model.bin"));
    }

    [Fact]
    public async Task While_the_store_is_away_the_scorer_goes_on_with_the_model_that_it_has()
    {
        await _rig.AddVersionAsync();
        await ScoreLaterAsync();

        _rig.Store.IsAway = true;
        var during = await ScoreLaterAsync();
        _rig.Store.IsAway = false;

        Assert.Equal(1, during.Number("version"));
        Assert.Contains("The store is away", Assert.Single(during.Texts("warnings")));
        Assert.Empty((await ScoreLaterAsync()).Items("warnings"));
    }

    [Fact]
    public async Task A_store_that_hangs_delays_scoring_only_once()
    {
        await _rig.AddVersionAsync();
        await ScoreLaterAsync();
        _rig.Store.Before = (_, _) => new TaskCompletionSource().Task;

        var waiting = ScoreLaterAsync();
        _rig.Clock.Advance(TimeSpan.FromSeconds(2));

        Assert.Equal(1, (await waiting.WaitAsync(Eventually.Deadline, Rig.Token)).Number("version"));
        Assert.True(ScoreLaterAsync().IsCompletedSuccessfully);
    }

    [Fact]
    public async Task A_damaged_model_is_never_served()
    {
        await _rig.AddVersionAsync(0);
        await ScoreLaterAsync();
        await _rig.AddVersionAsync(1);
        await _rig.DamageAsync(2);

        var running = await ScoreLaterAsync();
        var fresh = await _rig.NewScorer().ScoreAsync(Rig.Queued(Tickets.Message("m")).Body, null, Rig.Token);

        Assert.Equal(1, running.Number("version"));
        Assert.Contains("checksum", Assert.Single(running.Texts("warnings")));
        Assert.Equal((false, true), (fresh.IsScored, fresh.Escalate));
        Assert.Contains("checksum", JsonElement.Parse(fresh.Result).Text("error"));
    }

    private Task<JsonElement> ScoreLaterAsync()
    {
        _rig.Clock.Advance(LiveModels.RefreshInterval);
        return _rig.ScoreAsync(Tickets.Message("m"));
    }
}
