namespace ServerlessML.Scoring.Notices;

/// <summary>Why a model cannot be loaded.</summary>
internal static class ModelErrors
{
    public static Notice NotAModel(string source) => new(
        "notAModel",
        new { source },
        $"{source} is not a ServerlessML model. Write one with `serverlessml export MODEL FILE`.");

    public static Notice Damaged(string source) => new(
        "damagedModel",
        new { source },
        $"{source} is damaged: it was cut short or changed, as a conversion of line endings does. Export it again.");

    public static Notice NewerFile(string source, int format) => new(
        "newerModel",
        new { source, format },
        $"{source} has format {format}, from a newer release. Upgrade the ServerlessML.Scoring package to load it.");

    public static Notice NewerModel(int format) => new(
        "newerModel",
        new { format },
        $"The model has format {format}, from a newer release. Upgrade to use it.");
}
