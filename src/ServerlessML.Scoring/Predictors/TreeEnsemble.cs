using System.Numerics;
using System.Runtime.CompilerServices;
using ServerlessML.Scoring.Encodings;

namespace ServerlessML.Scoring.Predictors;

/// <summary>
/// A row goes to <paramref name="Left"/> when its feature is at most the threshold, else to the node after it.
/// </summary>
internal readonly record struct TreeNode(int Feature, float Threshold, int Left)
{
    /// <summary>A leaf leads to itself, so a walk may go on after it has arrived.</summary>
    public static TreeNode Leaf(int place) => new(0, float.PositiveInfinity, place);
}

/// <summary>Trees whose leaves are added up, scaled and shifted.</summary>
/// <param name="Values">A value for each output of each node.</param>
internal sealed record TreeEnsemble(
    Link Link,
    int Outputs,
    int Width,
    double Scale,
    double Bias,
    int[] Roots,
    TreeNode[] Nodes,
    float[] Values) : Predictor(Link), IExplainable
{
    // As many trees as a word has bits.
    private const int TreesPerBatch = 64;

    public override void RawScores(FeatureRow row, Span<double> sums)
    {
        var features = Width <= 2048 ? stackalloc float[Width] : new float[Width];
        row.ScatterTo(features);
        sums.Clear();
        Span<int> walks = stackalloc int[TreesPerBatch];
        for (var first = 0; first < Roots.Length; first += TreesPerBatch)
        {
            var places = walks[..Math.Min(TreesPerBatch, Roots.Length - first)];
            Roots.AsSpan(first, places.Length).CopyTo(places);
            Descend(places, features);
            for (var output = 0; output < Outputs; output++)
            {
                sums[output] += SumOf(places, output);
            }
        }

        foreach (ref var sum in sums)
        {
            sum = (sum * Scale) + Bias;
        }
    }

    /// <summary>How often each feature is split on, which says that it matters but not which way.</summary>
    public float[] FeatureWeights()
    {
        var splits = new float[Width];
        foreach (var node in Nodes.Where(node => float.IsFinite(node.Threshold)))
        {
            splits[node.Feature]++;
        }

        return splits;
    }

    /// <summary>Only the trees in which a blank would take another turn are walked again.</summary>
    public double SumAndChanges(FeatureRow row, MissingValueFeatures blanks, Span<double> changes)
    {
        var features = Width <= 2048 ? stackalloc float[Width] : new float[Width];
        row.ScatterTo(features);
        var changed = Width <= 2048 ? stackalloc float[Width] : new float[Width];
        features.CopyTo(changed);

        Span<ulong> turning = stackalloc ulong[changes.Length];
        Span<int> ends = stackalloc int[TreesPerBatch];
        Span<int> walks = stackalloc int[TreesPerBatch];
        var sum = 0.0;
        for (var first = 0; first < Roots.Length; first += TreesPerBatch)
        {
            var leaves = ends[..Math.Min(TreesPerBatch, Roots.Length - first)];
            Roots.AsSpan(first, leaves.Length).CopyTo(leaves);
            turning.Clear();
            DescendNotingTurns(leaves, features, blanks, turning);
            sum += SumOf(leaves);
            for (var column = 0; column < blanks.Ranges.Length; column++)
            {
                var (count, before) = (0, 0.0);
                for (var trees = turning[column]; trees != 0; trees &= trees - 1)
                {
                    var tree = BitOperations.TrailingZeroCount(trees);
                    walks[count++] = Roots[first + tree];
                    before += Values[leaves[tree]];
                }

                var range = blanks.Ranges[column];
                blanks.Values.AsSpan(range).CopyTo(changed[range]);
                Descend(walks[..count], changed);
                features[range].CopyTo(changed[range]);
                changes[column] += Scale * (SumOf(walks[..count]) - before);
            }
        }

        return (sum * Scale) + Bias;
    }

    public override Predictor Truncate(int stages) => this with { Roots = Roots[..Math.Min(stages, Roots.Length)] };

    /// <summary>
    /// Walks many trees a step at a time. The steps have no branch and do not wait for each other, which is several
    /// times faster than walking one tree after another.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(Span<int> places, ReadOnlySpan<float> features)
    {
        var nodes = Nodes;
        for (var moved = 1; moved != 0;)
        {
            moved = 0;
            foreach (ref var place in places)
            {
                ref readonly var node = ref nodes[place];
                var next = node.Left + (features[node.Feature] > node.Threshold ? 1 : 0);
                moved |= next ^ place;
                place = next;
            }
        }
    }

    /// <summary>Descends, and sets a tree's bit for each column whose blank would go the other way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DescendNotingTurns(Span<int> places, ReadOnlySpan<float> features, MissingValueFeatures blanks, Span<ulong> turning)
    {
        var (nodes, blank, placeOf) = (Nodes, blanks.Values, blanks.PlaceOf);
        for (var moved = 1; moved != 0;)
        {
            moved = 0;
            for (var tree = 0; tree < places.Length; tree++)
            {
                var node = nodes[places[tree]];
                var side = features[node.Feature] > node.Threshold ? 1 : 0;
                var blankSide = blank[node.Feature] > node.Threshold ? 1 : 0;
                turning[placeOf[node.Feature]] |= (ulong)(side ^ blankSide) << tree;
                moved |= (node.Left + side) ^ places[tree];
                places[tree] = node.Left + side;
            }
        }
    }

    private double SumOf(ReadOnlySpan<int> leaves, int output = 0)
    {
        var sum = 0.0;
        foreach (var leaf in leaves)
        {
            sum += Values[(leaf * Outputs) + output];
        }

        return sum;
    }
}
