using System.Runtime.CompilerServices;
using ServerlessML.Core.Features;

namespace ServerlessML.Core.Models;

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
    float[] Values) : Predictor(Link)
{
    private const int Abreast = 64;

    public override void Sum(FeatureRow row, Span<double> sums)
    {
        var features = Width <= 2048 ? stackalloc float[Width] : new float[Width];
        for (var entry = 0; entry < row.Indices.Length; entry++)
        {
            features[row.Indices[entry]] = row.Values[entry];
        }

        sums.Clear();
        Span<int> walks = stackalloc int[Abreast];
        for (var first = 0; first < Roots.Length; first += Abreast)
        {
            var places = walks[..Math.Min(Abreast, Roots.Length - first)];
            Roots.AsSpan(first, places.Length).CopyTo(places);
            Descend(places, features);
            for (var output = 0; output < Outputs; output++)
            {
                var sum = 0.0;
                foreach (var leaf in places)
                {
                    sum += Values[(leaf * Outputs) + output];
                }

                sums[output] += sum;
            }
        }

        foreach (ref var sum in sums)
        {
            sum = (sum * Scale) + Bias;
        }
    }

    /// <summary>How often each feature is split on, which says that it matters but not which way.</summary>
    public override float[] Leanings()
    {
        var splits = new float[Width];
        foreach (var node in Nodes.Where(node => float.IsFinite(node.Threshold)))
        {
            splits[node.Feature]++;
        }

        return splits;
    }

    public override Predictor Until(int stages) => this with { Roots = Roots[..Math.Min(stages, Roots.Length)] };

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
}
