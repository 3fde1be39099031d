using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Selection;

/// <summary>Refuses an experiment that cannot work, before any time is spent on it.</summary>
internal static class Preconditions
{
    private const int MinRows = 10;
    private const int MinDeclaredGroups = 4;
    private const int MinGroupsOfClass = 2;

    public static void CheckRows(Split split)
    {
        var data = split.Data;
        var target = data.Target;
        var groups = split.CountGroups(split.Train, MinRows);
        var differentRows = data.KeyColumn is null ? groups : split.Train.Length;
        if (differentRows < MinRows)
        {
            throw new InputException(TrainingErrors.TooFewRows(data.Count, differentRows, MinRows));
        }

        if (data.KeyColumn is { } key && groups < MinDeclaredGroups)
        {
            throw new InputException(TrainingErrors.TooFewGroups(key, groups, MinDeclaredGroups));
        }

        var firstLabel = target.Values[split.Train[0]];
        if (target.Task == TaskKind.Regression && split.Train.All(row => target.Values[row] == firstLabel))
        {
            throw new InputException(TrainingErrors.ConstantTarget(target.Column));
        }

        IEnumerable<int> RowsOf(int label) => split.Train.Where(row => target.Values[row] == label);
        bool IsScarce(int label) => split.CountGroups(RowsOf(label), MinGroupsOfClass) < MinGroupsOfClass;

        var scarce = target.Classes.Where((_, label) => IsScarce(label)).ToList();
        if (scarce.Count > 0 && target.Classes.Count - scarce.Count < 2)
        {
            throw new InputException(
                TrainingErrors.TooFewOfClass(scarce[0], target.Column, MinGroupsOfClass, data.KeyColumn));
        }
    }

    public static void CheckRecipe(Recipe recipe, IReadOnlyList<Candidate> candidates, Target target)
    {
        if (!candidates.Any(candidate => candidate.Learner.Supports(target.Task)))
        {
            throw Unsupported(candidates[0], target);
        }

        if (target.Task != TaskKind.Binary && (recipe.Escalate.Recall ?? recipe.Escalate.Threshold) is not null)
        {
            throw new InputException(TrainingErrors.ThresholdNeedsTwoClasses(target.Column));
        }
    }

    public static void CheckLearner(Candidate candidate, Target target)
    {
        if (!candidate.Learner.Supports(target.Task))
        {
            throw Unsupported(candidate, target);
        }
    }

    private static InputException Unsupported(Candidate candidate, Target target)
    {
        var suited = LearnerCatalog.All.Where(learner => learner.Supports(target.Task)).Select(learner => learner.Name);
        return new(TrainingErrors.LearnerDoesNotSuit(candidate.Name, target.Column, target.Task, [.. suited]));
    }
}
