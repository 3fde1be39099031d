using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Learners.Glm;
using ServerlessML.Training.Learners.Linear;
using ServerlessML.Training.Learners.Trees;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Learners;

internal static class LearnerCatalog
{
    private const int MostCombinations = 200;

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

    public static Learner Named(string name) => All.Single(learner => learner.Name == name);

    /// <summary>All that is wrong with a recipe's entry, each as a sentence.</summary>
    public static IEnumerable<string> Faults(LearnerSpec spec)
    {
        if (All.FirstOrDefault(learner => learner.Name == spec.Name) is not { } named)
        {
            var names = All.Select(learner => learner.Name);
            return [Unknown($"There is no learner {Wording.Quote(spec.Name)}.", spec.Name, names)];
        }

        var faults = new List<string>();
        var fixedValues = spec.Settings.Select(entry => (entry.Key, Values: new[] { entry.Value }));
        var gridValues = spec.Grid.Select(entry => (entry.Key, Values: entry.Value.ToArray()));
        foreach (var (name, values) in fixedValues.Concat(gridValues))
        {
            if (named.Accepted.FirstOrDefault(setting => setting.Name == name) is not { } accepted)
            {
                var known = named.Accepted.Select(setting => setting.Name);
                faults.Add(Unknown($"{spec.Name} has no setting {Wording.Quote(name)}.", name, known));
                continue;
            }

            faults.AddRange(values
                .Where(value => !accepted.Allows(value))
                .Select(value =>
                    $"{Wording.Quote(name)} of {spec.Name} must be {accepted.Expected}, not {value.GetRawText()}."));
        }

        var combinations = spec.Grid.Values.Aggregate(1.0, (product, values) => product * values.Count);
        if (combinations is 0 or > MostCombinations)
        {
            faults.Add(
                $"The grid of {spec.Name} has {combinations} combinations; it may have 1 to {MostCombinations}.");
        }

        return faults;
    }

    private static string Unknown(string fault, string name, IEnumerable<string> known) =>
        fault + (Spelling.Suggest(name, known) is [_, ..] suggestion
            ? suggestion
            : $" There are: {Wording.List(known)}.");
}
