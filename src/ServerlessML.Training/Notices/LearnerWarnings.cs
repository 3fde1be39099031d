using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>What a learner has to say about a fit that it finished.</summary>
internal static class LearnerWarnings
{
    private const int MaxSeparatingTerms = 10;

    public static Notice GlmMulticlass { get; } = new(
        "glmMulticlass",
        "With many classes glm fits each against the rest, and gives no standard errors or p-values.");

    public static Notice GlmNotConverged { get; } = new(
        "glmNotConverged",
        "glm did not converge, so its estimates are not to be trusted. Try another link.");

    public static Notice GlmUntestableTerms { get; } = new(
        "glmUntestableTerms",
        "glm gives no standard error or p-value for target rates, a text's terms, or the intercept beside a text, "
            + "because the rates and words were drawn from these rows' labels and would look significant even in "
            + "noise.");

    public static Notice GlmCollinearTerms(IReadOnlyList<string> terms) => new(
        "glmCollinearTerms",
        new { terms },
        $"glm left out collinear terms, which are constant or follow from earlier ones: {string.Join(", ", terms)}.");

    public static Notice GlmSeparation(IEnumerable<string> separatingTerms)
    {
        var terms = separatingTerms.Take(MaxSeparatingTerms).ToList();
        return new(
            "glmSeparation",
            new { terms },
            $"glm found separation: some rows are predicted with certainty by {string.Join(", ", terms)}. "
                + "Those estimates have no finite value, so their p-values mean nothing. "
                + "Leave the column out, or use logistic.");
    }
}
