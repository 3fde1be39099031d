using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Promotion;
using ServerlessML.Training.Recipes;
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

    [Fact]
    public void Leaving_out_a_column_that_gave_the_target_away_goes_live()
    {
        var random = new Random(1);
        var leak = Numbers("after", Good.Target.Values.Select(label => (8 * label) + Normal(random)));
        var live = Train(Good with { Features = [.. Good.Features, leak] });

        var decision =
            Decide(Good, Logistic, live with { Assessment = live.Assessment with { WarningDetails = null } });

        Assert.Equal((true, "liveFigureIsInflated"), (decision.Promote, decision.ReasonDetail!.Code));
        Assert.Contains("'after'", decision.Reason);
    }

    [Fact]
    public void Leaving_out_an_honest_column_is_judged_as_any_change() =>
        Assert.False(Decide(Good with { Features = [.. Good.Features.Skip(1)] }, Logistic, Train(Good)).Promote);

    [Fact]
    public void A_stricter_split_is_not_held_to_the_figure_of_a_looser_one()
    {
        var grouped =
            Good with { Keys = [.. Good.Target.Values.Select((_, row) => 1 + (ulong)(row / 2))], KeyColumn = "call" };

        Assert.True(Decide(grouped, Stump + """, "group": "call" """, Train(Good)).Promote);
        Assert.True(Decide(InOrder(Good), Stump + ByTime, Train(Good)).Promote);
    }

    [Fact]
    public void Another_positive_class_is_another_question()
    {
        var other = Good with { Target = Good.Target with { Classes = ["not medical", "medical"] } };
        var target = RecipeReader.Parse("""{ "target": { "column": "label", "positive": "medical" } }"""u8, "r").Target;
        var experiment = new Experiment(other, RecipeOf(Stump) with { Target = target });

        var decision = PromotionGate.Decide(experiment, Train(experiment), Train(Good));

        Assert.Equal((true, "anotherQuestion"), (decision.Promote, decision.ReasonDetail!.Code));
    }

    [Theory]
    [InlineData(0.9, 0.9, 1e-4, "flagsFarMore")]
    [InlineData(0.9, 0.99, 1e-4, "flagsFarMore")]
    [InlineData(0.5, 0.95, null, "notWorse")]
    [InlineData(0.9, 0.9, null, "notWorse")]
    public void More_to_read_must_be_needed_or_asked_for(
        double liveTarget, double target, double? threshold, string code)
    {
        var data = Simple(3000, seed: 1, strength: 2.5, positives: 0.2);
        var live = Train(data, WithRecall(liveTarget));
        var experiment = new Experiment(data, RecipeOf(WithRecall(target)));
        var candidate = Train(experiment);
        var model = candidate.Model with { Threshold = threshold ?? candidate.Model.Threshold };
        var unpromised =
            candidate.Assessment with { Threshold = candidate.Assessment.Threshold! with { Promised = false } };

        var decision = PromotionGate.Decide(experiment, new TrainedModel(model, unpromised), live);

        Assert.Equal((code == "notWorse", code), (decision.Promote, decision.ReasonDetail!.Code));
        Assert.Matches(@"catches [\d.]+% by flagging [\d.]+%, where the live one catches", decision.Reason);
    }

    [Fact]
    public void A_version_that_misses_its_recall_target_stays_off()
    {
        // The positives that set the threshold are easier than the held-out ones.
        var data = Simple(3000, seed: 1, strength: 1.5) with
        {
            Keys = [.. Enumerable.Range(1, 3000).Select(row => (ulong)row)],
            KeyColumn = "id",
        };
        var heldOut = SplitOf(data, new Recipe()).Test.ToHashSet();
        var raised = RowsOf(data).Select(
            (row, index) => row[0].Number + (heldOut.Contains(index) ? 0 : 3 * data.Target.Values[index]));

        var decision =
            Decide(data with { Features = [Numbers("x", raised)] }, WithRecall(0.9), Train(data, WithRecall(0.9)));

        Assert.Equal((false, "missesRecallTarget"), (decision.Promote, decision.ReasonDetail!.Code));
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(3400)]
    public void By_time_a_version_that_learned_a_change_wins_on_rows_newer_than_both(int rowsOfLive)
    {
        // From the live version's last row on, a new kind of row is always positive.
        var random = new Random(1);
        var kinds = Enumerable.Range(0, 4000)
            .Select(row => row >= rowsOfLive && random.Next(5) == 0 ? "new" : "old")
            .ToArray();
        var sizes = Draw(4000, () => Normal(random));
        var labels = sizes.Select((size, row) => kinds[row] == "new" || size + Normal(random) > 1).ToArray();
        Dataset First(int rows) =>
            InOrder(
                new Dataset([Numbers("size", sizes[..rows]), Words("kind", kinds[..rows])], Binary(labels[..rows])));

        var decision =
            Decide(First(4000), WithRecall(0.9) + ByTime, Train(First(rowsOfLive), WithRecall(0.9) + ByTime));

        Assert.True(decision.Promote, decision.Reason);
        Assert.Contains("newer than any that either trained on", decision.Reason);
        Assert.InRange(decision.Candidate!.Value - decision.Live!.Value, 0.1, 1);
    }

    private static string WithRecall(double recall) =>
        Logistic + FormattableString.Invariant($$""", "escalate": { "recall": {{recall}} } """);

    private static GateDecision Decide(Dataset data, string keys, TrainedModel? live)
    {
        var experiment = new Experiment(data, RecipeOf(keys));
        return PromotionGate.Decide(experiment, Train(experiment), live);
    }
}
