namespace ServerlessML.Training.Learners.Trees;

/// <summary>How a decision tree may grow.</summary>
/// <param name="MinLeaf">The smallest total weight of the rows in a leaf.</param>
/// <param name="FeaturesPerSplit">How many randomly drawn features each split chooses from.</param>
/// <param name="RandomSplits">Whether each feature offers one random threshold, as in extra trees.</param>
internal sealed record TreeShape(int MaxDepth, double MinLeaf, int FeaturesPerSplit, bool RandomSplits);
