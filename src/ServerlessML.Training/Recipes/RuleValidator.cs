using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Recipes;

/// <summary>Finds what is wrong with an <c>always</c> rule.</summary>
internal static class RuleValidator
{
    // Every message is compared with every example, and fitting takes the cube of their number.
    private const int MaxExamples = 2_000;

    public static IEnumerable<Notice> Faults(AlwaysRule rule, Recipe recipe)
    {
        string[] all = [.. rule.Contains, .. rule.Like, .. rule.Unlike];
        if (rule is { Unlike.Count: > 0, Like.Count: 0 })
        {
            yield return RecipeRuleFaults.UnlikeNeedsLike(rule.Column);
        }
        else if (all.Length == 0 || all.Any(string.IsNullOrWhiteSpace))
        {
            yield return RecipeRuleFaults.RuleNeedsPhrases(rule.Column);
        }

        if (rule.Like.Count + rule.Unlike.Count > MaxExamples)
        {
            yield return RecipeRuleFaults.TooManyExamples(rule.Column, MaxExamples);
        }

        foreach (var example in rule.Like.Intersect(rule.Unlike, StringComparer.OrdinalIgnoreCase))
        {
            yield return RecipeRuleFaults.LikeAndUnlike(rule.Column, example);
        }

        if (recipe.FeatureNamed(rule.Column) is { Kind: ColumnKind.Number or ColumnKind.Datetime } feature)
        {
            yield return RecipeRuleFaults.RuleNeedsWords(rule.Column, RecipeNode.NameOf(feature.Kind));
        }
    }
}
