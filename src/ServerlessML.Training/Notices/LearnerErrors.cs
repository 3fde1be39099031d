using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;

namespace ServerlessML.Training.Notices;

/// <summary>Why a learner cannot be fitted to this data with these hyperparameters.</summary>
internal static class LearnerErrors
{
    public static Notice LightGbmUnavailable { get; } = new(
        "lightGbmUnavailable",
        "LightGBM's native library does not load here. Leave \"engine\" out to use FastTree.");

    public static Notice GlmFamilyNeedsRegression(string family) => new(
        "glmFamilyNeedsRegression",
        new { family },
        $"The {family} family predicts a number. Set \"task\" to \"regression\".");

    public static Notice GlmLinkUnsuited(string family, string link, IReadOnlyList<string> links) => new(
        "glmLinkUnsuited",
        new { family, link, links },
        $"The {family} family takes the links {string.Join(", ", links)}, not {link}.");

    public static Notice GlmTargetOutOfRange(string family, TargetRange range) => new(
        "glmTargetOutOfRange",
        new { family, range },
        $"The {family} family needs every value of the target to be {Describe(range)}.");

    public static Notice GlmMeanOutsideLink(Link link) => new(
        "glmMeanOutsideLink",
        new { link },
        $"The mean of the target is outside the range of the {link} link.");

    public static Notice GlmTooManyTerms(int terms, int maxTerms) => new(
        "glmTooManyTerms",
        new { terms, maxTerms },
        $"glm takes {maxTerms} terms, and these columns make {terms}.");

    private static string Describe(TargetRange range) => range switch
    {
        TargetRange.ZeroToOne => "from 0 to 1",
        TargetRange.Positive => "above 0",
        TargetRange.NonNegative => "0 or more",
        _ => "a number",
    };
}

/// <summary>The values of a target that a family of distributions can describe.</summary>
internal enum TargetRange
{
    Any,
    ZeroToOne,
    Positive,
    NonNegative,
}
