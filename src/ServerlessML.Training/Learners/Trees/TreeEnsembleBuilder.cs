using ServerlessML.Scoring.Predictors;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>Lays trees out as <see cref="TreeEnsemble"/> walks them. A node is a leaf until it is split.</summary>
internal sealed class TreeEnsembleBuilder(int outputs)
{
    private readonly List<int> _roots = [];
    private readonly List<TreeNode> _nodes = [];
    private readonly List<float> _values = [];

    public int AddRoot()
    {
        _roots.Add(AddLeaf());
        return _roots[^1];
    }

    /// <summary>Returns the child for values up to the threshold. The other child follows it.</summary>
    public int Split(int node, int feature, float threshold)
    {
        var left = AddLeaf();
        AddLeaf();
        _nodes[node] = new TreeNode(feature, threshold, left);
        return left;
    }

    public void SetValue(int node, int output, double value) => _values[(node * outputs) + output] = (float)value;

    public TreeEnsemble Build(Link link, int width, double scale, double bias = 0) =>
        new(link, outputs, width, scale, bias, [.. _roots], [.. _nodes], [.. _values]);

    private int AddLeaf()
    {
        _nodes.Add(TreeNode.Leaf(_nodes.Count));
        _values.AddRange(Enumerable.Repeat(0f, outputs));
        return _nodes.Count - 1;
    }
}
