using System.Numerics;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Trees;

/// <param name="Features">How many features each split chooses from.</param>
/// <param name="RandomSplits">Whether a feature is cut at a random place, as in extremely randomised trees.</param>
internal sealed record TreeShape(int MaxDepth, int MinLeaf, int Features, bool RandomSplits);

/// <summary>
/// Grows trees that lessen squared error, which for classes is the Gini impurity. ML.NET's FastForest has neither a
/// depth limit nor leaves for many classes.
/// </summary>
internal sealed class TreeGrower(TrainingSet examples, TreeShape shape)
{
    private readonly BinnedFeatures _binned = new(examples.Features);
    private readonly int[] _features = [.. Enumerable.Range(0, examples.Features.Width)];
    private readonly Random _random = new(examples.Seed);
    private readonly TreeEnsembleBuilder _trees = new(examples.Outputs);

    // A set of sums is one for each output, then the weight. The histogram has a set for each bin.
    private readonly int _stride = examples.Outputs + 1;
    private readonly double[] _histogram = new double[BinnedFeatures.MostBins * (examples.Outputs + 1)];
    private readonly (int Output, double Amount, double Weight)[] _rows = new (int, double, double)[examples.Count];

    /// <summary>
    /// Grows the trees, each on rows drawn with replacement, or on all rows when <paramref name="draws"/> is null.
    /// </summary>
    public TreeEnsemble Grow(int trees, int? draws)
    {
        var counts = new int[examples.Count];
        for (var tree = 0; tree < trees; tree++)
        {
            Array.Fill(counts, draws is null ? 1 : 0);
            for (var draw = 0; draw < draws; draw++)
            {
                counts[_random.Next(counts.Length)]++;
            }

            var drawn = Enumerable.Range(0, counts.Length).Where(row => counts[row] > 0).ToArray();
            foreach (var row in drawn)
            {
                var (label, weight) = (examples.Labels[row], counts[row] * examples.Weights[row]);
                _rows[row] = examples.Task == TaskKind.Multiclass
                    ? ((int)label, weight, weight)
                    : (0, label * weight, weight);
            }

            Grow(_trees.AddRoot(), drawn, depth: 0);
        }

        return _trees.Build(Link.Identity, examples.Features.Width, scale: 1.0 / trees);
    }

    private void Grow(int node, Span<int> rows, int depth)
    {
        Span<double> total = stackalloc double[_stride];
        var isPure = true;
        foreach (var row in rows)
        {
            total[_rows[row].Output] += _rows[row].Amount;
            total[^1] += _rows[row].Weight;
            isPure &= examples.Labels[row] == examples.Labels[rows[0]];
        }

        if (isPure
            || depth == shape.MaxDepth
            || total[^1] < 2 * shape.MinLeaf
            || FindSplit(rows, total) is not { } split)
        {
            for (var output = 0; output < _stride - 1; output++)
            {
                _trees.SetValue(node, output, total[output] / total[^1]);
            }

            return;
        }

        var bins = _binned.Bins[split.Feature];
        var lower = 0;
        for (var place = 0; place < rows.Length; place++)
        {
            var row = rows[place];
            (rows[place], rows[lower]) = (rows[lower], row);
            lower += bins[row] <= split.Bin ? 1 : 0;
        }

        var left = _trees.Split(node, split.Feature, _binned.Edges[split.Feature][split.Bin]);
        Grow(left, rows[..lower], depth + 1);
        Grow(left + 1, rows[lower..], depth + 1);
    }

    private (int Feature, int Bin)? FindSplit(ReadOnlySpan<int> rows, ReadOnlySpan<double> total)
    {
        Span<byte> filled = stackalloc byte[BinnedFeatures.MostBins];
        (int, int)? best = null;
        var bestGain = double.NegativeInfinity;

        // More features are drawn only while none so far can be cut.
        for (var drawn = 0; drawn < _features.Length && (drawn < shape.Features || best is null); drawn++)
        {
            var other = _random.Next(drawn, _features.Length);
            (_features[drawn], _features[other]) = (_features[other], _features[drawn]);
            var feature = _features[drawn];
            var bins = filled[..Tally(_binned.Bins[feature], rows, filled)];
            if (bins.Length > 1)
            {
                var (bin, gain) = BestCut(bins, total);
                if (gain > bestGain)
                {
                    (best, bestGain) = ((feature, bin), gain);
                }
            }

            foreach (var bin in bins)
            {
                _histogram.AsSpan(bin * _stride, _stride).Clear();
            }
        }

        return best;
    }

    /// <summary>Fills the histogram, lists the bins that hold a row, and returns how many there are.</summary>
    private int Tally(byte[] bins, ReadOnlySpan<int> rows, Span<byte> filled)
    {
        Span<ulong> marks = stackalloc ulong[BinnedFeatures.MostBins / 64];
        var (histogram, stride) = (_histogram, _stride);
        foreach (var row in rows)
        {
            var bin = bins[row];
            var (output, amount, weight) = _rows[row];
            histogram[(bin * stride) + output] += amount;
            histogram[(bin * stride) + stride - 1] += weight;
            marks[bin >> 6] |= 1UL << bin;
        }

        var count = 0;
        for (var block = 0; block < marks.Length; block++)
        {
            for (var bits = marks[block]; bits != 0; bits &= bits - 1)
            {
                filled[count++] = (byte)((block * 64) + BitOperations.TrailingZeroCount(bits));
            }
        }

        return count;
    }

    private (int Bin, double Gain) BestCut(ReadOnlySpan<byte> bins, ReadOnlySpan<double> total)
    {
        var only = shape.RandomSplits ? _random.Next(bins[0], bins[^1]) : -1;
        Span<double> below = stackalloc double[_stride];
        var best = (Bin: 0, Gain: double.NegativeInfinity);
        for (var place = 0; place < bins.Length - 1; place++)
        {
            for (var sum = 0; sum < below.Length; sum++)
            {
                below[sum] += _histogram[(bins[place] * _stride) + sum];
            }

            var (lower, upper) = (below[^1], total[^1] - below[^1]);
            var isOffered = only < 0 || (bins[place] <= only && only < bins[place + 1]);
            if (!isOffered || lower < shape.MinLeaf || upper < shape.MinLeaf)
            {
                continue;
            }

            var gain = 0.0;
            for (var output = 0; output < below.Length - 1; output++)
            {
                var above = total[output] - below[output];
                gain += (below[output] * below[output] / lower) + (above * above / upper);
            }

            if (gain > best.Gain)
            {
                best = (only >= 0 ? only : (bins[place] + bins[place + 1] - 1) / 2, gain);
            }
        }

        return best;
    }
}
