using System.Diagnostics;
using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Recipes;

/// <summary>Checks an entry of a recipe's <c>learners</c> against the catalog.</summary>
internal static class LearnerSpecValidator
{
    private const int MaxGridCombinations = 200;

    public static IEnumerable<Notice> Faults(LearnerSpec spec)
    {
        if (LearnerCatalog.Find(spec.Name) is not { } learner)
        {
            return [RecipeLearnerFaults.UnknownLearner(spec.Name, LearnerCatalog.Names)];
        }

        return
        [
            .. spec.Hyperparameters.SelectMany(entry => ValueFaults(learner, entry.Key, [entry.Value])),
            .. spec.Grid.SelectMany(entry => ValueFaults(learner, entry.Key, entry.Value)),
            .. GridSizeFaults(spec),
        ];
    }

    private static IEnumerable<Notice> ValueFaults(Learner learner, string name, IReadOnlyList<JsonElement> values)
    {
        var accepted = learner.AcceptedHyperparameters;
        if (accepted.FirstOrDefault(known => known.Name == name) is not { } hyperparameter)
        {
            var names = accepted.Select(known => known.Name).ToList();
            return [RecipeLearnerFaults.UnknownHyperparameter(learner.Name, name, names)];
        }

        return values
            .Where(value => !hyperparameter.Allows(value))
            .Select(value => Refusal(learner.Name, hyperparameter, value.GetRawText()));
    }

    private static Notice Refusal(string learner, Hyperparameter hyperparameter, string json) => hyperparameter switch
    {
        NumberHyperparameter(var name, var min, var max) =>
            RecipeLearnerFaults.NeedsNumber(learner, name, min, max, json),
        IntegerHyperparameter(var name, var min, var max) =>
            RecipeLearnerFaults.NeedsInteger(learner, name, min, max, json),
        ChoiceHyperparameter(var name, var choices) => RecipeLearnerFaults.NeedsChoice(learner, name, choices, json),
        BooleanHyperparameter(var name) => RecipeLearnerFaults.NeedsBoolean(learner, name, json),
        _ => throw new UnreachableException(),
    };

    private static IEnumerable<Notice> GridSizeFaults(LearnerSpec spec)
    {
        // A double, because the product of a few long lists overflows an integer.
        var combinations = spec.Grid.Values.Aggregate(1.0, (product, values) => product * values.Count);
        if (combinations is 0 or > MaxGridCombinations)
        {
            yield return RecipeLearnerFaults.GridSizeOutOfRange(spec.Name, combinations, MaxGridCombinations);
        }
    }
}
