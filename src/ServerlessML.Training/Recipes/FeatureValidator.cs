using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Recipes;

/// <summary>Finds what is wrong with a recipe's <c>features</c>.</summary>
internal static class FeatureValidator
{
    public static IEnumerable<Notice> Faults(Recipe recipe) => recipe.Features switch
    {
        null => [],
        [] => [RecipeFeatureFaults.NoFeaturesListed],
        var features => features.SelectMany(feature => Faults(feature, recipe)),
    };

    private static IEnumerable<Notice> Faults(FeatureSpec feature, Recipe recipe)
    {
        if (feature.Log1p && feature.Kind != ColumnKind.Number)
        {
            yield return RecipeFeatureFaults.TransformNeedsNumber(feature.Column);
        }

        var hasWordList = feature.StopWords.Count > 0 || feature.Lexicon is not null;
        if (hasWordList && feature.Kind != ColumnKind.Text)
        {
            yield return RecipeFeatureFaults.WordListNeedsText(feature.Column);
        }

        if (feature.Embedding is not null && feature.Kind != ColumnKind.Text)
        {
            yield return RecipeFeatureFaults.EmbeddingNeedsText(feature.Column);
        }

        if (feature.Embedding is true && recipe.Learners?.Any(learner => learner.Name == "glm") is true)
        {
            yield return RecipeFeatureFaults.EmbeddingWithGlm(feature.Column);
        }

        var wordOutOfRange = feature.Lexicon?.FirstOrDefault(entry => Math.Abs(entry.Value) > 1).Key;
        if (wordOutOfRange is not null)
        {
            yield return RecipeFeatureFaults.SentimentOutOfRange(feature.Column, wordOutOfRange);
        }
    }
}
