using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Selection;

/// <summary>Fits an experiment's winner and sets its threshold: first to be tested, and then to be served.</summary>
internal sealed class WinnerTrainer
{
    private readonly Experiment _experiment;
    private readonly ValidatedCandidate _winner;
    private readonly Split _split;
    private readonly ThresholdSelector _thresholds;
    private readonly Lazy<ScoredRows> _outOfFold;

    public WinnerTrainer(Experiment experiment, ValidatedCandidate winner, CancellationToken cancellation)
    {
        _experiment = experiment;
        _winner = winner;
        _split = experiment.Split;
        _thresholds = new ThresholdSelector(_split, experiment.Recipe.Escalate);
        _outOfFold = new(UnmergeOutOfFold);
        Tested = FitAndTest(cancellation);
    }

    public TestedModel Tested { get; }

    /// <summary>
    /// A split by time holds out the very rows that matter most, so there the winner is fitted again on all.
    /// </summary>
    public (WinnerFit Fit, ThresholdChoice? Threshold) FitToServe(CancellationToken cancellation) =>
        _split.Rule.Time?.TestFrom is null
            ? (Tested.Fit, Tested.Threshold)
            : FitBefore(double.PositiveInfinity, cancellation);

    /// <summary>The winner as it would have been served at a time within the held-out rows.</summary>
    public (WinnerFit Fit, ThresholdChoice? Threshold) FitBefore(double time, CancellationToken cancellation)
    {
        if (time <= _split.Rule.Time?.TestFrom)
        {
            return (Tested.Fit, Tested.Threshold);
        }

        var fit = WinnerFit.Of(_experiment, _winner, _experiment.RowsToFit(_split.CutAt(time)), cancellation);
        var heldOut = Tested.Rows.Where(row => _split.Times![row] < time);
        return (fit, _thresholds.Choose(fit.Blend, OutOfFoldByFold().Append(heldOut)));
    }

    private TestedModel FitAndTest(CancellationToken cancellation)
    {
        var fit = WinnerFit.Of(_experiment, _winner, _experiment.Merged.Rows, cancellation);
        var threshold = _thresholds.Choose(fit.Blend, OutOfFoldByFold());
        if (_split.Test.Length == 0)
        {
            return new TestedModel(fit, threshold, _outOfFold.Value, EvaluationBasis.CrossValidated);
        }

        var predictions = RowPredictor.Predict(fit.Blend, _split.Data.Features, _split, _split.Test);
        var heldOut = new ScoredRows(_split.Test, predictions);
        threshold = _thresholds.KeepShareFlagged(threshold, _outOfFold, heldOut);
        return new TestedModel(fit, threshold, heldOut, EvaluationBasis.HeldOut);
    }

    private IEnumerable<ScoredRows> OutOfFoldByFold()
    {
        var folds = _experiment.Folds;
        return Enumerable.Range(0, folds.Count)
            .Select(fold => _outOfFold.Value.Where(row => folds.FoldOf(row) == fold));
    }

    /// <summary>The winner's out-of-fold predictions for the data set's own rows, undoing any merging.</summary>
    private ScoredRows UnmergeOutOfFold()
    {
        var (merged, originals, mergedIndices) = _experiment.Merged;
        var validatedSoFar = 0;
        var validatedIndexOf = Array.ConvertAll(
            merged.All, row => _experiment.Folds.IsValidated(row) ? validatedSoFar++ : (int?)null);
        var rows = new List<int>();
        var validatedIndices = new List<int>();
        foreach (var (row, mergedIndex) in originals.Zip(mergedIndices))
        {
            if (validatedIndexOf[mergedIndex] is { } validatedIndex)
            {
                rows.Add(row);
                validatedIndices.Add(validatedIndex);
            }
        }

        var predictions = Predictions.FromMargins(_experiment.CrossValidator.Validated, _winner.Margins);
        return new ScoredRows([.. rows], predictions.Take([.. validatedIndices]));
    }
}
