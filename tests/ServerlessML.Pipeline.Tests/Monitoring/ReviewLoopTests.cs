using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Monitoring;

public sealed class ReviewLoopTests : IDisposable
{
    private readonly Rig _rig = new();

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public async Task A_turn_that_changes_nothing_reads_the_model_once_at_most(bool hasReview, int reads)
    {
        await (hasReview ? _rig.AddVersionWithReviewAsync() : _rig.AddVersionAsync());
        _rig.Store.Calls.Clear();

        await TurnAllAsync();

        Assert.Equal(reads, _rig.Store.Count("read", "model.bin"));
    }

    [Fact]
    public async Task Cases_still_expire_after_review_is_turned_off()
    {
        await _rig.AddVersionWithReviewAsync("""{ "keepDays": 1 }""");
        await _rig.Dispatcher.DispatchAsync([Rig.Queued(Tickets.Message("kept", Tickets.CalmData))], Rig.Token);
        await _rig.DropAsync(StorePaths.RecipeFile, Tickets.Recipe);
        Assert.True((await _rig.RunAsync()).Promoted);
        await TurnAllAsync();
        Assert.Single(await _rig.CasesAsync());

        _rig.Clock.Advance(TimeSpan.FromDays(2));
        await TurnAllAsync();

        Assert.Empty(await _rig.CasesAsync());
    }

    public void Dispose() => _rig.Dispose();

    private Task TurnAllAsync() => new ReviewLoop(_rig.Store, _rig.Cases, _rig.Clock, _rig.Logger)
        .TurnAllAsync(request => _rig.RunAsync(request), Rig.Token);
}
