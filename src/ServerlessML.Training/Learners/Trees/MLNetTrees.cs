using Microsoft.ML.Trainers.FastTree;
using ServerlessML.Scoring.Predictors;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>Copies trees out of ML.NET, so that scoring does not need it.</summary>
internal static class MLNetTrees
{
    // ML.NET refers to a leaf by the bitwise complement of its index, so leaves are the negative nodes.
    private const int FirstLeaf = ~0;

    public static TreeEnsemble Copy(RegressionTreeEnsemble source, int width, Link link, double scale)
    {
        var builder = new TreeEnsembleBuilder(outputs: 1);
        foreach (var (tree, weight) in source.Trees.Zip(source.TreeWeights))
        {
            AddTree(builder, tree, weight);
        }

        return builder.Build(link, width, scale, source.Bias * scale);
    }

    private static void AddTree(TreeEnsembleBuilder builder, RegressionTree tree, double weight)
    {
        var root = tree.NumberOfNodes == 0 ? FirstLeaf : 0;
        CopyNode(root, builder.AddRoot());

        void CopyNode(int source, int copy)
        {
            if (source < 0)
            {
                builder.SetValue(copy, output: 0, tree.LeafValues[~source] * weight);
                return;
            }

            var feature = tree.NumericalSplitFeatureIndexes[source];
            var leftChild = builder.Split(copy, feature, tree.NumericalSplitThresholds[source]);
            CopyNode(tree.LeftChild[source], leftChild);
            CopyNode(tree.RightChild[source], leftChild + 1);
        }
    }
}
