using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>
/// A way to keep rows apart: those that a model is tested on from those that it learns from, and within the latter,
/// each fold from the others. No group of rows ever stands on both sides.
/// </summary>
internal interface ISplitter
{
    Split HoldOut(Dataset data);

    /// <param name="count">0 for no validation, and 1 for a single validation split.</param>
    Folds CreateFolds(Split split, int count);
}
