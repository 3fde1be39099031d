using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Notices;

/// <summary>The ways in which a column can drift, the most specific first.</summary>
internal enum DriftKind
{
    Unreadable,
    Missing,
    Unseen,
    OutOfRange,
    Distribution,
}

/// <summary>A share in training, and among the newest messages.</summary>
/// <param name="Rows">How many messages those are.</param>
internal sealed record ShareChange(double Then, double Now, int Rows)
{
    public override string ToString() =>
        $"{Wording.Percent(Now)} of the last {Wording.Count(Rows, "message")}, against {Wording.Percent(Then)} in "
        + "training";
}

/// <summary>How messages have come to differ from the training rows. No alert quotes a category or a text.</summary>
internal static class TrafficAlerts
{
    private const string Retrain = "If the change is real, train on recent rows.";
    private const string Measure = "Look for a column that has drifted, and check the model against recent outcomes.";

    public static Notice Unreadable(string column, ColumnKind kind, ShareChange change)
    {
        var (noun, example) = kind == ColumnKind.Datetime ? ("date", "2024-01-31T09:30:00") : ("number", "1234.5");
        return Drift(
            column,
            DriftKind.Unreadable,
            change,
            $"cannot be read as a {noun} in {change}. It is scored as missing. Have the sender write it as {example}.");
    }

    public static Notice Missing(string column, ShareChange change) => Drift(
        column,
        DriftKind.Missing,
        change,
        change.Now > change.Then
            ? $"is missing in {change}. Check that the sender still fills it; if it was renamed, give it an alias in "
                + "the recipe and train again."
            : $"is missing in only {change}. Check that the sender has not begun to fill in a default. {Retrain}");

    public static Notice UnseenCategories(string column, ShareChange change) => Drift(
        column,
        DriftKind.Unseen,
        change,
        $"has a value that training never met in {change}. Check whether its codes or spellings changed. {Retrain}");

    public static Notice UnknownWords(string column, ShareChange change) => Drift(
        column,
        DriftKind.Unseen,
        change,
        $"has more words that were rare or unknown in training: they make up {change}. "
        + $"Check for another language, subject or encoding. {Retrain}");

    public static Notice OutOfRange(string column, double min, double max, ShareChange change) => Drift(
        column,
        DriftKind.OutOfRange,
        change,
        $"lies outside {Wording.Quantity(min)} to {Wording.Quantity(max)} in {change}. "
        + $"Check whether its unit changed. {Retrain}");

    /// <param name="isLength">Whether the numbers are a text's count of words.</param>
    /// <param name="change">In the share that reaches <paramref name="cut"/>.</param>
    public static Notice NumbersMoved(string column, bool isLength, double cut, ShareChange change) => Drift(
        column,
        DriftKind.Distribution,
        change,
        isLength
            ? $"has changed in length: it has {Wording.Quantity(Math.Ceiling(cut))} words or more in {change}. "
                + $"Check whether the sender cuts it short or adds to it. {Retrain}"
            : $"has moved: it is {Wording.Quantity(cut)} or more in {change}. "
                + $"Check whether its unit or its meaning changed. {Retrain}");

    public static Notice CategoriesMoved(string column, ShareChange change) => Drift(
        column,
        DriftKind.Distribution,
        change,
        $"has another mix of values: those that changed most make up {change}. "
        + $"Check whether the messages come from another source. {Retrain}");

    /// <param name="change">In the share that reaches <paramref name="cut"/>.</param>
    public static Notice ScoresMoved(TaskKind task, double cut, ShareChange change)
    {
        var score = task switch
        {
            TaskKind.Regression => "the prediction",
            TaskKind.Multiclass => "the likeliest class's probability",
            _ => "the probability",
        };
        return new Notice(
            "scoreDrift",
            new { column = (string?)null, cut, change.Then, change.Now, change.Rows },
            $"The scores have moved: {score} is {Wording.Quantity(cut)} or more in {change}. {Measure}");
    }

    public static Notice FlaggedShare(double threshold, ShareChange change) => new(
        "flaggedShare",
        new { column = (string?)null, threshold, change.Then, change.Now, change.Rows },
        $"The threshold of {Wording.Score(threshold)} flags {change}, so "
        + $"{(change.Now > change.Then ? "reviewers get more work" : "more cases may be missed")}. {Measure}");

    private static Notice Drift(string column, DriftKind kind, ShareChange change, string predicate) => new(
        "drift",
        new { column, kind, change.Then, change.Now, change.Rows },
        $"{Wording.Quote(column)} {predicate}");
}
