using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>Faults under a recipe's <c>learners</c>. A refused value is given as its JSON.</summary>
internal static class RecipeLearnerFaults
{
    public static Notice NoLearnersListed { get; } =
        new("noLearnersListed", "learners: name at least one, or leave the key out for the default portfolio.");

    public static Notice UnknownLearner(string learner, IReadOnlyList<string> known)
    {
        var suggestion = Spelling.Nearest(learner, known);
        return new(
            "unknownLearner",
            new { learner, suggestion },
            $"learners: There is no learner {Wording.Quote(learner)}.{Advice(suggestion, known)}");
    }

    public static Notice UnknownHyperparameter(string learner, string hyperparameter, IReadOnlyList<string> known)
    {
        var suggestion = Spelling.Nearest(hyperparameter, known);
        return new(
            "unknownHyperparameter",
            new { learner, hyperparameter, suggestion },
            $"learners: {learner} has no setting {Wording.Quote(hyperparameter)}.{Advice(suggestion, known)}");
    }

    public static Notice NeedsNumber(string learner, string hyperparameter, double min, double max, string json)
    {
        var expected = FormattableString.Invariant($"a number from {min:0.######} to {max:0.######}");
        return new(
            "hyperparameterNeedsNumber",
            new { learner, hyperparameter, min, max },
            MustBe(learner, hyperparameter, expected, json));
    }

    public static Notice NeedsInteger(string learner, string hyperparameter, int min, int max, string json) => new(
        "hyperparameterNeedsInteger",
        new { learner, hyperparameter, min, max },
        MustBe(learner, hyperparameter, $"a whole number from {min} to {max}", json));

    public static Notice NeedsChoice(string learner, string hyperparameter, string[] choices, string json) => new(
        "hyperparameterNeedsChoice",
        new { learner, hyperparameter, choices },
        MustBe(learner, hyperparameter, $"one of {string.Join(", ", choices)}", json));

    public static Notice NeedsBoolean(string learner, string hyperparameter, string json) => new(
        "hyperparameterNeedsBoolean",
        new { learner, hyperparameter },
        MustBe(learner, hyperparameter, "true or false", json));

    public static Notice GridSizeOutOfRange(string learner, double combinations, int max) => new(
        "gridSizeOutOfRange",
        new { learner, combinations, max },
        $"learners: The grid of {learner} has {combinations} combinations; it may have 1 to {max}.");

    private static string MustBe(string learner, string hyperparameter, string expected, string json) =>
        $"learners: {Wording.Quote(hyperparameter)} of {learner} must be {expected}, not {json}.";

    private static string Advice(string? suggestion, IReadOnlyList<string> known) =>
        suggestion is null ? $" There are: {Wording.List(known)}." : Spelling.DidYouMean(suggestion);
}
