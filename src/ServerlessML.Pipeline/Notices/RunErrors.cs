using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Notices;

/// <summary>Why a run failed, where training does not say so itself.</summary>
internal static class RunErrors
{
    public static Notice Stopped { get; } = new("runStopped", "It was stopped before the end.");

    /// <summary>An activity failed on every attempt, as it does in a long outage.</summary>
    public static Notice Interrupted(string cause) => new("runInterrupted", cause);

    public static Notice Unexpected(string cause, string message) => new("unexpectedError", $"{cause} {message}");

    public static Notice RecipeTooLarge(string recipe, int maxBytes) => new(
        "recipeTooLarge",
        new { recipe, maxBytes },
        $"{recipe} is over {Wording.Megabytes(maxBytes)}, too large to be a recipe.");
}
