using ServerlessML.Scoring.Predictors;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>Lays trees out as <see cref="TreeEnsemble"/> walks them. A node is a leaf until it is split.</summary>
internal sealed class TreeEnsembleBuilder(int outputs)
{
    private readonly List<int> _roots = [];
    private readonly List<TreeNode> _nodes = [];
    private readonly List<(int Node, int Output, float Value)> _values = [];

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

    public void SetValue(int node, int output, double value)
    {
        if (value != 0)
        {
            _values.Add((node, output, (float)value));
        }
    }

    public TreeEnsemble Build(Link link, int width, double scale, double bias = 0)
    {
        var trees = new TreeEnsemble(link, outputs, width, scale, bias, [.. _roots], [.. _nodes], Values: []);
        return outputs == 1 ? trees with { Values = ValueOfEachNode() } : trees with { Sparse = ListValues() };
    }

    private float[] ValueOfEachNode()
    {
        var values = new float[_nodes.Count];
        _values.ForEach(leaf => values[leaf.Node] = leaf.Value);
        return values;
    }

    /// <summary>A counting sort of the values by their node.</summary>
    private SparseLeaves ListValues()
    {
        var counts = new int[_nodes.Count];
        _values.ForEach(leaf => counts[leaf.Node]++);
        var starts = new int[_nodes.Count + 1];
        for (var node = 0; node < _nodes.Count; node++)
        {
            starts[node + 1] = starts[node] + counts[node];
        }

        var leaves = new SparseLeaves(starts, new int[_values.Count], new float[_values.Count]);
        var nextFree = starts.ToArray();
        foreach (var (node, output, value) in _values)
        {
            var index = nextFree[node]++;
            leaves.Outputs[index] = output;
            leaves.Values[index] = value;
        }

        return leaves;
    }

    private int AddLeaf()
    {
        _nodes.Add(TreeNode.Leaf(_nodes.Count));
        return _nodes.Count - 1;
    }
}
