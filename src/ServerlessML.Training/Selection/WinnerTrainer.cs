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
        _thresholds = new ThresholdSelector(_split, experiment.Recipe);
        _outOfFold = new(UnmergeOutOfFold);
        Tested = FitAndTest(cancellation);
    }

    public TestedModel Tested { get; }

    /// <summary>
    /// A split by time holds out the very rows that matter most, so there the winner is fitted again on all.
    /// </summary>
    public FittedWinner FitToServe(CancellationToken cancellation) =>
        _split.HoldsOutLatest ? FitBefore(double.PositiveInfinity, cancellation) : Tested.Winner;

    /// <summary>The winner as it would have been served at a time within the held-out rows.</summary>
    public FittedWinner FitBefore(double time, CancellationToken cancellation)
    {
        if (time <= _split.Rule.Time?.TestFrom)
        {
            return Tested.Winner;
        }

        var fit = WinnerFit.Of(_experiment, _winner, _experiment.RowsToFit(_split.CutAt(time)), cancellation);
        var heldOut = Tested.Rows.Where(row => _split.Times![row] < time);
        return new FittedWinner(fit, _thresholds.Choose(fit.Blend, OutOfFoldByFold().Append(heldOut)));
    }

    private TestedModel FitAndTest(CancellationToken cancellation)
    {
        var fit = WinnerFit.Of(_experiment, _winner, _experiment.Merged.Rows, cancellation);
        var rows = _split.RepresentativeTest();
        var heldOut = rows.Length > 0
            ? new ScoredRows(rows, RowPredictor.Predict(fit.Blend, _split.Data.Features, _split, rows))
            : null;
        var winner = new FittedWinner(fit, _thresholds.Choose(fit.Blend, OutOfFoldByFold(), heldOut));
        return heldOut is null
            ? new TestedModel(winner, _outOfFold.Value, EvaluationBasis.CrossValidated)
            : new TestedModel(winner, heldOut, EvaluationBasis.HeldOut);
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
        var validatedIndexOf = new int?[merged.Count];
        var validatedSoFar = 0;
        for (var index = 0; index < merged.Count; index++)
        {
            if (_experiment.Folds.IsValidated(merged.All[index]))
            {
                validatedIndexOf[index] = validatedSoFar++;
            }
        }

        var rows = new List<int>();
        var validatedIndices = new List<int>();
        foreach (var (row, mergedIndex) in originals.Zip(mergedIndices))
        {
            if (validatedIndexOf[mergedIndex] is { } validatedIndex && _split.Data.IsRepresentative(row))
            {
                rows.Add(row);
                validatedIndices.Add(validatedIndex);
            }
        }

        var predictions = Predictions.FromMargins(_experiment.CrossValidator.Validated, _winner.Margins);
        return new ScoredRows([.. rows], predictions.Take([.. validatedIndices]));
    }
}
