using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Selection;

/// <summary>The winner, fitted on some rows. The threshold is null unless there are two classes.</summary>
internal sealed record FittedWinner(WinnerFit Fit, SelectedThreshold? Threshold)
{
    public double ThresholdValue => Threshold?.Choice.Value ?? ThresholdSelector.Default;
}

/// <summary>The winner as it was fitted on the training rows, with what it said of rows that it had not seen.</summary>
/// <param name="Rows">The held-out rows, or without any, the validated ones with their out-of-fold predictions.</param>
internal sealed record TestedModel(FittedWinner Winner, ScoredRows Rows, EvaluationBasis Basis);
