using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Splitting;

/// <summary>Stratified group k-fold: groups are dealt into blocks that each resemble the whole.</summary>
internal sealed class StratifiedFolds : Folds
{
    // With ten blocks, a target encoding that is cross-fitted inside a fold still sees most of its rows.
    private const int MinBlocks = 10;

    // A single validation split is one of this many parts.
    private const int PartsOfSingleSplit = 5;

    // Beyond this many rows, chance alone balances the blocks.
    private const int MaxRowsStratified = 200_000;

    private readonly Split _split;
    private readonly int _parts;
    private readonly int _blocks;
    private readonly Dictionary<ulong, int>? _blockOfGroup;

    public StratifiedFolds(Split split, int count)
        : base(count)
    {
        _split = split;
        _parts = count <= 1 ? PartsOfSingleSplit : count;
        _blocks = _parts * (int)Math.Ceiling((double)MinBlocks / _parts);
        _blockOfGroup = split.Train.Length > MaxRowsStratified ? null : DealByStratum();
    }

    public override int BlockOf(int row)
    {
        var group = _split.Groups[row];
        return _blockOfGroup?[group] ?? (int)(Shuffle(group) % (ulong)_blocks);
    }

    public override int? FoldOf(TrainingRow row)
    {
        var part = row.Block % _parts;
        return part < Count ? part : null;
    }

    public override bool Trains(int fold, TrainingRow row) => FoldOf(row) != fold;

    private static ulong Shuffle(ulong group) => HashDraw.Shuffle(group, DrawPurpose.Folds);

    /// <summary>Sorts the groups by their labels, and deals them out like cards.</summary>
    private Dictionary<ulong, int> DealByStratum()
    {
        var target = _split.Data.Target;
        var classSizes = target.Task == TaskKind.Regression
            ? null
            : _split.Train.CountBy(row => target.Values[row]).ToDictionary();

        // A group of mixed classes counts for its rarest.
        double StratumOf(IEnumerable<double> labels) =>
            classSizes is null ? labels.Average() : labels.MinBy(label => (classSizes[label], label));

        return _split.Train
            .GroupBy(row => _split.Groups[row], row => target.Values[row])
            .OrderBy(group => (StratumOf(group), Shuffle(group.Key)))
            .Index()
            .ToDictionary(dealt => dealt.Item.Key, dealt => dealt.Index % _blocks);
    }
}
