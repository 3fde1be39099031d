using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Promotion;
using ServerlessML.Training.Selection;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Promotion;

public class PromotionGateTests
{
    private const string Stump = """ "learners": [{ "name": "tree", "maxDepth": 1 }] """;
    private const string NoneHeldOut = """, "testFraction": 0 """;

    private static readonly Dataset Good = Mixed(TaskKind.Binary, rows: 1200);

    [Fact]
    public void A_first_version_goes_live_even_at_chance_and_says_so()
    {
        var decision = Decide(Simple(400, seed: 1, strength: 0), Logistic, live: null);

        Assert.True(decision.Promote);
        Assert.Contains("not clearly better than chance", decision.Reason);
    }

    [Fact]
    public void An_equal_model_on_new_data_goes_live()
    {
        var decision = Decide(Mixed(TaskKind.Binary, rows: 1200, seed: 2), Logistic, Train(Good));

        Assert.Equal((true, true), (decision.Promote, decision.SameRows));
    }

    [Theory]
    [InlineData("", true, "neither trained on")]
    [InlineData(NoneHeldOut, false, "cross-validated")]
    [InlineData(""", "seed": 7 """, false, "cannot be scored on the same")]
    public void A_clearly_worse_model_stays_off_and_the_record_says_on_which_rows(
        string keys, bool sameRows, string basis)
    {
        var decision = Decide(Good, Stump + keys, Train(Good));

        Assert.Equal((false, sameRows), (decision.Promote, decision.SameRows));
        Assert.Contains("clearly worse", decision.Reason);
        Assert.Contains(basis, decision.Reason);
        Assert.True(decision.Candidate!.Value < decision.Live);
    }

    [Fact]
    public void A_guessed_positive_class_that_changes_sides_stays_off()
    {
        var flipped = Binary(Good.Target.Values.Select(label => label == 0)) with { Classes = ["yes", "no"] };

        var decision = Decide(Good with { Target = flipped }, Logistic, Train(Good));

        Assert.False(decision.Promote);
        Assert.Contains("escalates 'no', the opposite class", decision.Reason);
    }

    [Fact]
    public void A_mistyped_label_that_makes_a_third_class_stays_off()
    {
        var values = Good.Target.Values.Select((label, row) => row < 8 ? 2 : label);
        var mistyped = new Target("label", TaskKind.Multiclass, ["no", "yes", "yse"], [.. values]);

        var decision = Decide(Good with { Target = mistyped }, Logistic, Train(Good));

        Assert.False(decision.Promote);
        Assert.Contains("'yse', which is another task", decision.Reason);
    }

    [Fact]
    public void Another_name_for_the_negative_class_changes_no_comparison() => Assert.True(
        Decide(
            Good with { Target = Good.Target with { Classes = ["not yes", "yes"] } }, Logistic, Train(Good)).SameRows);

    [Fact]
    public void Rows_that_the_live_version_trained_on_are_not_compared() =>
        Assert.False(Decide(Good, Logistic, Train(Good, Logistic + NoneHeldOut)).SameRows);

    [Theory]
    [InlineData(100)]
    [InlineData(400)]
    public void Scrambled_labels_stay_off_the_air(int rows)
    {
        var data = Simple(rows, seed: 1);
        var live = Train(data);

        var promoted = Enumerable.Range(0, 200).Count(seed =>
        {
            var labels = data.Target.Values.ToArray();
            new Random(seed).Shuffle(labels);
            return Decide(data with { Target = data.Target with { Values = labels } }, Logistic, live).Promote;
        });

        // Luck passes a test of significance about once in 100.
        Assert.InRange(promoted, 0, 5);
    }

    private static GateDecision Decide(Dataset data, string keys, TrainedModel? live)
    {
        var experiment = new Experiment(data, RecipeOf(keys));
        return PromotionGate.Decide(experiment, Train(experiment), live);
    }
}
