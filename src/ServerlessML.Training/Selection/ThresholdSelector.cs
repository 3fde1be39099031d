using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

/// <summary>Sets the threshold of a two-class model as the recipe asks.</summary>
internal sealed class ThresholdSelector(Split split, EscalationSpec escalate)
{
    public const double Default = 0.5;

    // Enough to set a threshold to within about a point of recall. Older positives would only add what has changed.
    private const int RecentPositives = 1_000;

    // A share of rows that is this many standard errors smaller than another is smaller beyond doubt.
    private const double ClearLead = 2;

    /// <param name="blend">The model that will use the threshold.</param>
    /// <param name="unseen">
    /// For each of some earlier models, its predictions for rows that it was not fitted on.
    /// </param>
    public ThresholdChoice? Choose(Blend blend, IEnumerable<ScoredRows> unseen)
    {
        if (blend.Task != TaskKind.Binary)
        {
            return null;
        }

        if (escalate.Recall is not { } recall)
        {
            return new ThresholdChoice(escalate.Threshold ?? Default);
        }

        var positives = Recent([.. unseen.SelectMany(new RefitScores(split, blend).OfPositives)]);
        var scores = positives.Select(positive =>
            new ScoredPositive(positive.Probability, split.Groups[positive.Row], split.Data.WeightOf(positive.Row)));
        return RecallThreshold.Choose([.. scores], recall);
    }

    /// <summary>
    /// Lowers a threshold at which the refitted model flags clearly fewer new rows than the folds' models did. The
    /// positives cannot show that for a kind of row that has had none yet. No held-out label is read.
    /// </summary>
    public ThresholdChoice? KeepShareFlagged(ThresholdChoice? choice, Lazy<ScoredRows> outOfFold, ScoredRows heldOut)
    {
        // Later rows are not like earlier ones, and a model in use cannot look at them first.
        if (choice is not { RecallTarget: not null } || split.Times is not null)
        {
            return choice;
        }

        var validated = outOfFold.Value.Probabilities();
        var share = validated.Average(probability => probability >= choice.Value ? 1.0 : 0);
        var inverseSizes = (1 / IndependentRows(outOfFold.Value)) + (1 / IndependentRows(heldOut));
        var leastShare = share - (ClearLead * Math.Sqrt(share * (1 - share) * inverseSizes));
        var falling = heldOut.Probabilities().OrderDescending().ToArray();
        var leastFlagged = (int)(leastShare * falling.Length);
        return leastFlagged > 0 ? choice with { Value = Math.Min(choice.Value, falling[leastFlagged - 1]) } : choice;
    }

    private double IndependentRows(ScoredRows scored) =>
        WeightedSample.EffectiveSize(scored.Rows.Select(row => (split.Groups[row], 1.0)));

    /// <summary>Under a split by time, those of the newest groups; otherwise all.</summary>
    private List<(int Row, double Probability)> Recent(List<(int Row, double Probability)> positives)
    {
        if (split.Times is not { } times)
        {
            return positives;
        }

        // A very high target needs more positives than usual to be promised at all.
        var wanted = Math.Max(RecentPositives, 10 * RecallThreshold.MinPositives(escalate.Recall!.Value));
        var since = positives
            .OrderByDescending(positive => times[positive.Row])
            .DistinctBy(positive => split.Groups[positive.Row])
            .Take(wanted)
            .Select(positive => times[positive.Row])
            .LastOrDefault();
        return positives.FindAll(positive => times[positive.Row] >= since);
    }
}
