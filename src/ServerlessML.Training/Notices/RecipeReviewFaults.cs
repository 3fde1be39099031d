using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>What is wrong with a recipe's <c>review</c>.</summary>
internal static class RecipeReviewFaults
{
    public static Notice AuditOutOfRange { get; } =
        new("auditOutOfRange", "review.audit: must be a share from 0 to 1, such as 0.05.");

    public static Notice NegativeRetrainAfter { get; } =
        new("negativeRetrainAfter", "review.retrainAfter: must be a number of outcomes, or 0 for never.");

    public static Notice KeepDaysOutOfRange(int max) =>
        new("keepDaysOutOfRange", new { max }, $"review.keepDays: must be from 1 to {max}.");
}
