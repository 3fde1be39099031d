using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Training.Notices;

/// <summary>Why a data set, or one candidate, cannot be trained.</summary>
internal static class TrainingErrors
{
    public static Notice NoColumnVaries { get; } =
        new("noColumnVaries", "No column varies in the training rows, so there is nothing to learn from.");

    public static Notice PredictionsNotFinite { get; } =
        new("predictionsNotFinite", "Its predictions were not finite numbers.");

    public static Notice TooFewRows(int usable, int different, int needed) => new(
        "tooFewRows",
        new { usable, different, needed },
        $"Too few rows: {usable} are usable, which leaves {different} different rows to train on, "
        + $"and {needed} are needed.");

    public static Notice TooFewGroups(string column, int groups, int needed) => new(
        "tooFewGroups",
        new { column, groups, needed },
        $"Too few groups: {Quote(column)} leaves {Count(groups, "group")} to train on, and {needed} are needed, "
        + "because a model is tested on groups that it has not seen. Add rows from more, or name a finer \"group\".");

    public static Notice TooFewOfClass(string label, string column, int needed, string? keyColumn) => new(
        "tooFewOfClass",
        new { label, column, needed, keyColumn },
        $"Too few rows of class {Quote(label)} in {Quote(column)}: "
        + $"training needs at least {needed} {Units(keyColumn)} of each class.");

    public static Notice ConstantTarget(string column) => new(
        "constantTarget",
        new { column },
        $"{Quote(column)} has one value only in the training rows, so there is nothing to learn.");

    public static Notice ThresholdNeedsTwoClasses(string column) => new(
        "thresholdNeedsTwoClasses",
        new { column },
        $"\"recall\" and \"threshold\" need a target of two classes, and {Quote(column)} is not one. "
        + "Name the class to flag with \"positive\".");

    public static Notice LearnerDoesNotSuit(string learner, string column, TaskKind task, string[] suited) => new(
        "learnerDoesNotSuit",
        new { learner, column, task, suited },
        $"{learner} cannot predict {Quote(column)}, which holds "
        + $"{(task == TaskKind.Regression ? "numbers" : "classes")}. "
        + $"These can: {string.Join(", ", suited)}.");

    public static Notice EveryCandidateFailed(IEnumerable<(string Learner, string Error)> failures)
    {
        var causes = failures.Select(failure => $"{failure.Learner}: {failure.Error}").Distinct().ToArray();
        return new(
            "everyCandidateFailed", new { causes }, $"No candidate could be trained. {string.Join(" ", causes)}");
    }

    private static string Units(string? keyColumn) =>
        keyColumn is null ? "different rows" : $"values of {Quote(keyColumn)}";
}
