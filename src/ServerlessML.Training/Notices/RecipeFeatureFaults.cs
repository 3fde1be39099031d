using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Training.Notices;

/// <summary>Faults under a recipe's <c>features</c>.</summary>
internal static class RecipeFeatureFaults
{
    public static Notice NoFeaturesListed { get; } = new(
        "noFeaturesListed",
        "features: list at least one, as \"age\": \"number\", or leave the key out to infer them.");

    public static Notice TransformNeedsNumber(string column) =>
        new("transformNeedsNumber", new { column }, $"{FeaturePath(column)}: only a number can have a 'transform'.");

    public static Notice WordListNeedsText(string column) => new(
        "wordListNeedsText",
        new { column },
        $"{FeaturePath(column)}: only a text can have 'stopWords' or a 'lexicon'.");

    public static Notice SentimentOutOfRange(string column, string word) => new(
        "sentimentOutOfRange",
        new { column, word },
        $"{FeaturePath(column)}.lexicon: the sentiment of {Wording.Quote(word)} must be from -1 to 1.");

    public static Notice EmbeddingNeedsText(string column) => new(
        "embeddingNeedsText",
        new { column },
        $"{FeaturePath(column)}: only a text can have an 'embedding'.");

    public static Notice EmbeddingWithGlm(string column) => new(
        "embeddingWithGlm",
        new { column },
        $"{FeaturePath(column)}: glm reports a coefficient for each feature, and those of an 'embedding' "
        + "mean nothing. Choose logistic or linear.");

    private static string FeaturePath(string column) => $"features.{Unicode.OneLine(column)}";
}
