using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Monitoring;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

/// <param name="Evidence">
/// The recent positives among the labelled cases, with the model's scores, the newest first.
/// </param>
internal sealed record SelectedThreshold(ThresholdChoice Choice, IReadOnlyList<SampledPositive> Evidence);

/// <summary>Sets the threshold of a two-class model as the recipe asks.</summary>
internal sealed class ThresholdSelector(Split split, Recipe recipe)
{
    public const double Default = 0.5;

    // Enough to set a threshold to within about a point of recall. Older positives would only add what has changed.
    private const int RecentGroups = 1_000;

    // A very high recall needs more groups: this many times the fewest that can promise it.
    private const int RecentGroupsOverFewest = 10;

    // A share of rows that is this many standard errors smaller than another is smaller beyond doubt.
    private const double ClearLead = 2;

    /// <param name="blend">The model that will use the threshold.</param>
    /// <param name="unseen">
    /// For each of some earlier models, its predictions for rows that it was not fitted on.
    /// </param>
    /// <param name="heldOut">The model's own predictions for held-out rows, whose labels are not read.</param>
    public SelectedThreshold? Choose(Blend blend, IEnumerable<ScoredRows> unseen, ScoredRows? heldOut = null)
    {
        if (blend.Task != TaskKind.Binary)
        {
            return null;
        }

        var scores = new RefitScores(split, blend);
        if (recipe.Escalate.Recall is not { } recall)
        {
            var given = recipe.Escalate.Threshold ?? Default;
            var ofCases = split.Data.Cases is null ? [] : NewestCasesFirst([.. unseen.SelectMany(scores.OfPositives)]);
            return new SelectedThreshold(new ThresholdChoice(given), RecentPositives.Window(ofCases, given));
        }

        var earlier = unseen.ToList();
        var positives = earlier.SelectMany(scores.OfPositives).ToList();
        var ofFiles = positives.FindAll(positive => !split.Data.IsCase(positive.Row));
        var choice = Bound(ofFiles.Count >= RecallThreshold.MinPositives(recall) ? ofFiles : positives, recall);

        // Later rows are not like earlier ones, and a model in use cannot look at them first.
        var threshold = heldOut is not null && split.Times is null
            ? KeepShareFlagged(choice.Value, earlier, heldOut)
            : choice.Value;

        // Cases show the world as it is now. The gate bounds how far they may take the workload.
        var evidence = RecentPositives.Window(NewestCasesFirst(positives), threshold);
        if (recipe.Review is { AdjustThreshold: true })
        {
            threshold = ThresholdRule.Propose(evidence, recall, threshold);
        }

        return new SelectedThreshold(choice with { Value = threshold }, evidence);
    }

    private ThresholdChoice Bound(List<(int Row, double Probability)> positives, double recall)
    {
        var scores = Recent(positives, recall).Select(positive =>
            new ScoredPositive(positive.Probability, split.Groups[positive.Row], split.Data.WeightOf(positive.Row)));
        return RecallThreshold.Choose([.. scores], recall);
    }

    /// <summary>Under a split by time, those of the newest groups; otherwise all.</summary>
    private List<(int Row, double Probability)> Recent(List<(int Row, double Probability)> positives, double recall)
    {
        if (split.Times is not { } times)
        {
            return positives;
        }

        var since = positives
            .OrderByDescending(positive => times[positive.Row])
            .DistinctBy(positive => split.Groups[positive.Row])
            .Take(Math.Max(RecentGroups, RecentGroupsOverFewest * RecallThreshold.MinPositives(recall)))
            .Select(positive => times[positive.Row])
            .LastOrDefault();
        return positives.FindAll(positive => times[positive.Row] >= since);
    }

    /// <summary>
    /// Lowers a threshold at which the refitted model flags clearly fewer new rows than the folds' models did. The
    /// positives cannot show that for a kind of row that has had none yet.
    /// </summary>
    private double KeepShareFlagged(double threshold, List<ScoredRows> outOfFold, ScoredRows heldOut)
    {
        var share = outOfFold
            .SelectMany(fold => fold.Probabilities())
            .Average(probability => probability >= threshold ? 1.0 : 0);
        var inverseSizes =
            (1 / IndependentRows(outOfFold.SelectMany(fold => fold.Rows))) + (1 / IndependentRows(heldOut.Rows));
        var leastShare = share - (ClearLead * Math.Sqrt(share * (1 - share) * inverseSizes));
        var falling = heldOut.Probabilities().OrderDescending().ToArray();
        var leastFlagged = (int)(leastShare * falling.Length);
        return leastFlagged > 0 ? Math.Min(threshold, falling[leastFlagged - 1]) : threshold;
    }

    private double IndependentRows(IEnumerable<int> rows) =>
        WeightedSample.EffectiveSize(rows.Select(row => (split.Groups[row], 1.0)));

    private IEnumerable<SampledPositive> NewestCasesFirst(List<(int Row, double Probability)> positives) =>
        from positive in positives
        where split.Data.IsCase(positive.Row)
        orderby positive.Row descending
        let missWeight = split.Data.Cases!.MissWeightOf(positive.Row)!.Value
        select new SampledPositive(positive.Probability, split.Data.WeightOf(positive.Row), missWeight);
}
