using System.Numerics;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>
/// Finds a node's best split by histogram splitting, as in LightGBM (Ke et al., 2017): one pass sums the rows into a
/// feature's bins, and only the boundaries between bins are tried.
/// </summary>
/// <param name="targets">By row. The caller fills it again for each tree.</param>
internal sealed class SplitFinder(
    BinnedFeatures binned, RowTarget[] targets, int outputs, TreeShape shape, Random random)
{
    private const int BitsPerWord = 64;

    private readonly int[] _features = [.. Enumerable.Range(0, binned.Bins.Length)];

    // Each bin has a sum for each output, then its weight. The histogram is all zeros between features.
    private readonly int _sumsPerBin = outputs + 1;
    private readonly double[] _histogram = new double[BinnedFeatures.MaxBins * (outputs + 1)];

    /// <summary>Null when no feature can split the rows into two leaves that are heavy enough.</summary>
    /// <param name="nodeSums">The rows' sum for each output, then their weight.</param>
    public (int Feature, int LastLeftBin)? Find(ReadOnlySpan<int> rows, ReadOnlySpan<double> nodeSums)
    {
        Span<byte> buffer = stackalloc byte[BinnedFeatures.MaxBins];
        (int Feature, int LastLeftBin)? best = null;
        var bestGain = double.NegativeInfinity;

        // As in scikit-learn, the search goes on past FeaturesPerSplit until some feature can be split.
        for (var drawn = 0; drawn < _features.Length && (drawn < shape.FeaturesPerSplit || best is null); drawn++)
        {
            var feature = DrawFeature(drawn);
            var usedBins = FillHistogram(binned.Bins[feature], rows, buffer);
            if (usedBins.Length > 1)
            {
                var (lastLeftBin, gain) = BestThreshold(usedBins, nodeSums);
                if (gain > bestGain)
                {
                    best = (feature, lastLeftBin);
                    bestGain = gain;
                }
            }

            foreach (var bin in usedBins)
            {
                _histogram.AsSpan(bin * _sumsPerBin, _sumsPerBin).Clear();
            }
        }

        return best;
    }

    /// <summary>The fall in squared error, plus a term that is the same for every split of the node.</summary>
    private static double Gain(ReadOnlySpan<double> leftSums, ReadOnlySpan<double> nodeSums)
    {
        var leftWeight = leftSums[^1];
        var rightWeight = nodeSums[^1] - leftWeight;
        var gain = 0.0;
        for (var output = 0; output < leftSums.Length - 1; output++)
        {
            var left = leftSums[output];
            var right = nodeSums[output] - left;
            gain += (left * left / leftWeight) + (right * right / rightWeight);
        }

        return gain;
    }

    /// <summary>Draws without replacement, by one step of a Fisher-Yates shuffle.</summary>
    private int DrawFeature(int alreadyDrawn)
    {
        var index = random.Next(alreadyDrawn, _features.Length);
        var feature = _features[index];
        _features[index] = _features[alreadyDrawn];
        _features[alreadyDrawn] = feature;
        return feature;
    }

    /// <returns>The bins that hold a row, in rising order, written to the start of the buffer.</returns>
    private Span<byte> FillHistogram(byte[] bins, ReadOnlySpan<int> rows, Span<byte> buffer)
    {
        // A bit set of the used bins spares a small node a scan of all of them.
        Span<ulong> used = stackalloc ulong[BinnedFeatures.MaxBins / BitsPerWord];
        var histogram = _histogram;
        var sumsPerBin = _sumsPerBin;
        foreach (var row in rows)
        {
            var bin = bins[row];
            var target = targets[row];
            var start = bin * sumsPerBin;
            histogram[start + target.Output] += target.WeightedValue;
            histogram[start + sumsPerBin - 1] += target.Weight;
            used[bin / BitsPerWord] |= 1UL << (bin % BitsPerWord);
        }

        var count = 0;
        for (var word = 0; word < used.Length; word++)
        {
            // bits &= bits - 1 clears the lowest set bit.
            for (var bits = used[word]; bits != 0; bits &= bits - 1)
            {
                buffer[count++] = (byte)((word * BitsPerWord) + BitOperations.TrailingZeroCount(bits));
            }
        }

        return buffer[..count];
    }

    /// <summary>The gain is negative infinity when no threshold leaves enough weight on both sides.</summary>
    private (int LastLeftBin, double Gain) BestThreshold(ReadOnlySpan<byte> usedBins, ReadOnlySpan<double> nodeSums)
    {
        // Extra trees (Geurts, Ernst and Wehenkel, 2006) try only one threshold, drawn from the feature's range.
        int? randomBin = shape.RandomSplits ? random.Next(usedBins[0], usedBins[^1]) : null;
        Span<double> leftSums = stackalloc double[_sumsPerBin];
        var best = (LastLeftBin: 0, Gain: double.NegativeInfinity);
        for (var index = 0; index < usedBins.Length - 1; index++)
        {
            var bin = usedBins[index];
            var nextBin = usedBins[index + 1];
            for (var sum = 0; sum < leftSums.Length; sum++)
            {
                leftSums[sum] += _histogram[(bin * _sumsPerBin) + sum];
            }

            var leftWeight = leftSums[^1];
            var rightWeight = nodeSums[^1] - leftWeight;
            var isCandidate = randomBin is null || (bin <= randomBin && randomBin < nextBin);
            if (!isCandidate || leftWeight < shape.MinLeaf || rightWeight < shape.MinLeaf)
            {
                continue;
            }

            var gain = Gain(leftSums, nodeSums);
            if (gain > best.Gain)
            {
                var middleOfGap = (bin + nextBin - 1) / 2;
                best = (randomBin ?? middleOfGap, gain);
            }
        }

        return best;
    }
}
