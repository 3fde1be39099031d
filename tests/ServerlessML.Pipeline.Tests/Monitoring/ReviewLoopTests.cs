using ServerlessML.Pipeline.Monitoring;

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

    public void Dispose() => _rig.Dispose();

    private Task TurnAllAsync() => new ReviewLoop(_rig.Store, _rig.Cases, _rig.Clock, _rig.Logger)
        .TurnAllAsync(request => _rig.RunAsync(request), Rig.Token);
}
