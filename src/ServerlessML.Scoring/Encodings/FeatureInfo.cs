namespace ServerlessML.Scoring.Encodings;

/// <summary>What a feature stands for. Its value is <c>(original - Center) / Scale</c>.</summary>
/// <param name="Name">Null where there is none worth showing.</param>
/// <param name="IsCount">Whether it counts occurrences, and so is never negative.</param>
internal readonly record struct FeatureInfo(string? Name, bool IsCount, double Center = 0, double Scale = 1)
{
    /// <summary>
    /// Whether the training labels had a part in making it, so that they cannot also test its effect.
    /// </summary>
    public bool IsUntestable { get; init; }

    public static FeatureInfo MissingIndicator(string column) => new($"{column} missing", IsCount: true);

    public static FeatureInfo HasWord(string column, string word) => new($"{column} has \"{word}\"", IsCount: true);
}
