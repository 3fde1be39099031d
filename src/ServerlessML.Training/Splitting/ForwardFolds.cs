using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Splitting;

/// <summary>
/// Forward chaining, as scikit-learn's <c>TimeSeriesSplit</c>: blocks follow each other in time, the later half of them
/// is validated on, and each fold learns only from the blocks before it.
/// </summary>
internal sealed class ForwardFolds : Folds
{
    private const int MinBlocks = 20;

    // A single validation split is the last of this many parts.
    private const int PartsOfSingleSplit = 5;

    private readonly double[] _times;
    private readonly double[] _blockStarts;
    private readonly int _firstValidated;

    public ForwardFolds(Split split, int count)
        : base(count)
    {
        _times = split.Times!;
        var sorted = Array.ConvertAll(split.Train, row => _times[row]);
        Array.Sort(sorted);

        // Rows of one time share a block, so few different times make fewer blocks.
        var starts = EvenSample.Indices(sorted.Length, Math.Max(MinBlocks, 2 * count)).Select(index => sorted[index]);
        _blockStarts = [.. starts.Distinct()];
        if (_blockStarts.Length == 1)
        {
            _blockStarts = [.. sorted.Distinct().Take(2)];
        }

        var validated = count <= 1 ? _blockStarts.Length / PartsOfSingleSplit : _blockStarts.Length / 2;
        _firstValidated = _blockStarts.Length - Math.Max(1, validated);
    }

    public override int BlockOf(int row)
    {
        var found = Array.BinarySearch(_blockStarts, _times[row]);
        return found >= 0 ? found : ~found - 1;
    }

    public override int? FoldOf(TrainingRow row) => Count > 0 && row.Block >= _firstValidated
        ? (row.Block - _firstValidated) * Count / (_blockStarts.Length - _firstValidated)
        : null;

    public override bool Trains(int fold, TrainingRow row) => FoldOf(row) is not { } own || own < fold;
}
