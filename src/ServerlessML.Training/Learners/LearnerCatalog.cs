using ServerlessML.Training.Learners.Glm;
using ServerlessML.Training.Learners.Linear;
using ServerlessML.Training.Learners.Trees;

namespace ServerlessML.Training.Learners;

/// <summary>Every learner that a recipe can name.</summary>
internal static class LearnerCatalog
{
    public static IReadOnlyList<Learner> All { get; } =
    [
        new LogisticLearner(),
        new LeastSquaresLearner(),
        new GlmLearner(),
        new SvmLearner(),
        new NaiveBayesLearner(),
        new TreeLearner(),
        new ForestLearner(),
        new BoostedTreesLearner(),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(learner => learner.Name)];

    public static Learner? Find(string name) => All.FirstOrDefault(learner => learner.Name == name);

    /// <summary>For a name that is known to be in the catalog.</summary>
    public static Learner Named(string name) => All.Single(learner => learner.Name == name);
}
