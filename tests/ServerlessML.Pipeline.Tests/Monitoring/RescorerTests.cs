using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Pipeline.Tests.Monitoring;

public sealed class RescorerTests : IDisposable
{
    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task A_case_gets_the_live_score_unless_its_data_cannot_be_scored()
    {
        var (live, scored) = await ScoreOneAsync();
        var rescorer = new Rescorer(live);

        Assert.Equal(scored.Summary, rescorer.Rescore(scored with { Summary = scored.Summary with { Value = -1 } }));
        Assert.False(rescorer.Rescore(scored with { Data = """{"other": 1}"""u8.ToArray() }).IsScored);
        Assert.False(rescorer.Rescore(scored with { Data = """{"note": ["a"]}"""u8.ToArray() }).IsScored);
    }

    // An unscored case counts as caught, so taking the one for the other would flatter the recall.
    [Fact]
    public async Task An_encoder_that_does_not_load_is_an_error_and_no_fault_of_the_case()
    {
        var (live, scored) = await ScoreOneAsync();
        var text = live.Model.Inputs.Index().First(input => input.Item.Kind == ColumnKind.Text).Index;
        var embedding = new EmbeddingEncoding("not installed", Dimensions: 1, Norm: 1) { Column = text };
        var blend = live.Model.Blend with { Parts = [new BlendPart(new RowEncoder([embedding]), [])] };
        var rescorer = new Rescorer(live with { Model = live.Model with { Blend = blend } });

        var refusal = Assert.Throws<InputException>(() => rescorer.Rescore(scored));

        Assert.Equal("unknownEncoder", refusal.Notice.Code);
    }

    private async Task<(LiveVersion Live, Case Scored)> ScoreOneAsync()
    {
        await _rig.AddVersionWithReviewAsync();
        var message = Rig.Queued(Tickets.Message("m", Tickets.CalmData));
        var scored = await _rig.Scorer.ScoreAsync(message.Body, fallbackId: null, Rig.Token);
        var live = await LiveVersion.LoadAsync(new ModelRegistry(_rig.Store, _rig.Clock), _rig.Model, Rig.Token);
        return (live, scored.Case!.Case);
    }
}
