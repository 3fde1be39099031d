namespace ServerlessML.Scoring.Predictors;

/// <summary>
/// A row goes to <paramref name="Left"/> when its feature is at most the threshold, else to the node after that.
/// </summary>
internal readonly record struct TreeNode(int Feature, float Threshold, int Left)
{
    /// <summary>A leaf leads to itself, so a walk may go on after it has arrived.</summary>
    public static TreeNode Leaf(int index) => new(0, float.PositiveInfinity, index);
}
