using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>Values of a well-formed recipe that are out of range or contradict each other.</summary>
internal static class RecipeFaults
{
    public static Notice PositiveAndContains { get; } =
        new("positiveAndContains", "target: give 'positive' or 'contains', not both.");

    public static Notice BlankPositive { get; } =
        new("blankPositive", "target: 'positive' and 'contains' cannot be blank.");

    public static Notice EmptySeparator { get; } =
        new("emptySeparator", "group.before: give the separator that ends the group's name, such as \"_\".");

    public static Notice RecallAndThreshold { get; } =
        new("recallAndThreshold", "escalate: give 'recall' or 'threshold', not both.");

    public static Notice RecallOutOfRange { get; } =
        new("recallOutOfRange", "escalate.recall: must be above 0 and below 1; 0.9 catches nine in ten.");

    public static Notice ThresholdOutOfRange { get; } =
        new("thresholdOutOfRange", "escalate.threshold: must be a probability from 0 to 1.");

    public static Notice AuditOutOfRange { get; } =
        new("auditOutOfRange", "review.audit: must be a share from 0 to 1, such as 0.05.");

    public static Notice NegativeRetrainAfter { get; } =
        new("negativeRetrainAfter", "review.retrainAfter: must be a number of outcomes, or 0 for never.");

    public static Notice UnknownEncoding(string name) => new(
        "unknownEncoding",
        new { name },
        $"encoding: {Wording.Quote(name)} is not known. Give a name such as \"windows-1251\", or a code page.");

    public static Notice PositiveNeedsBinaryTask(string task) => new(
        "positiveNeedsBinaryTask",
        new { task },
        $"target: 'positive' and 'contains' make two classes, but 'task' is {task}.");

    public static Notice BlankColumn(string path) =>
        new("blankColumn", new { path }, $"{path}: a column's name cannot be blank.");

    public static Notice TargetReused(string path, string column) => new(
        "targetReused",
        new { path, column },
        $"{path}: {Wording.Quote(column)} is the target, and cannot also be used here.");

    public static Notice AmbiguousAlias(string alias, IEnumerable<string> columns) => new(
        "ambiguousAlias",
        new { alias },
        $"aliases: {Wording.Quote(alias)} names more than one column: {Wording.Quote(columns)}.");

    public static Notice TestFractionOutOfRange(double max) => new(
        "testFractionOutOfRange",
        new { max },
        FormattableString.Invariant($"testFraction: must be from 0 to {max}; 0.25 holds out a quarter."));

    public static Notice FoldsOutOfRange(int max) =>
        new("foldsOutOfRange", new { max }, $"folds: must be from 1 to {max}.");

    public static Notice KeepDaysOutOfRange(int max) =>
        new("keepDaysOutOfRange", new { max }, $"review.keepDays: must be from 1 to {max}.");
}
