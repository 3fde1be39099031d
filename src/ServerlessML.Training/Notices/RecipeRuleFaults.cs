using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>Faults under a recipe's <c>escalate.always</c>.</summary>
internal static class RecipeRuleFaults
{
    public static Notice RuleNeedsPhrases(string column) => new(
        "ruleNeedsPhrases",
        new { column },
        $"{RuleFor(column)} needs phrases under 'contains' or examples under 'like', none of them blank.");

    public static Notice RuleNeedsWords(string column, string kind) => new(
        "ruleNeedsWords",
        new { column, kind },
        $"escalate.always: {Wording.Quote(column)} is a {kind}, and a rule reads words.");

    public static Notice UnlikeNeedsLike(string column) => new(
        "unlikeNeedsLike",
        new { column },
        $"{RuleFor(column)} has 'unlike' without 'like'. Those examples restrain 'like' only, never 'contains'.");

    public static Notice TooManyExamples(string column, int max) => new(
        "tooManyExamples",
        new { column, max },
        $"{RuleFor(column)} has over {Wording.Count(max, "example")}. So many are better used as training rows.");

    public static Notice LikeAndUnlike(string column, string example) => new(
        "likeAndUnlike",
        new { column, example },
        $"{RuleFor(column)} has {Wording.Quote(example)} under both 'like' and 'unlike'.");

    private static string RuleFor(string column) => $"escalate.always: the rule for {Wording.Quote(column)}";
}
