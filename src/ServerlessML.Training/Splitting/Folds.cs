namespace ServerlessML.Training.Splitting;

/// <summary>
/// The folds of cross-validation. Training rows are dealt into ten or more blocks, which no group straddles, and each
/// fold is made of whole blocks. Target encodings are cross-fitted on the same blocks.
/// </summary>
internal abstract class Folds(int count)
{
    /// <summary>0 for no validation, and 1 for a single validation split.</summary>
    public int Count => count;

    /// <param name="row">A training row's index in the data set.</param>
    public abstract int BlockOf(int row);

    /// <summary>The fold that validates on the row; null if none does.</summary>
    public abstract int? FoldOf(TrainingRow row);

    /// <summary>Whether the fold's model learns from the row.</summary>
    public abstract bool Trains(int fold, TrainingRow row);

    /// <param name="row">A training row's index in the data set.</param>
    public int? FoldOf(int row) => FoldOf(new TrainingRow(row, Weight: 1, BlockOf(row)));

    public bool IsValidated(TrainingRow row) => FoldOf(row) is not null;
}
