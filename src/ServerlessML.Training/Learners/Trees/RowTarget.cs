namespace ServerlessML.Training.Learners.Trees;

/// <summary>What a row adds to the sums of a node or a bin: one for each output, then the weight.</summary>
/// <param name="Output">The row's class where there are more than two, and otherwise 0.</param>
/// <param name="WeightedValue">Its label times its weight. Among many classes the label is 1 for its own.</param>
internal readonly record struct RowTarget(int Output, double WeightedValue, double Weight);
