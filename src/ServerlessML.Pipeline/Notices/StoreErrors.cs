using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Notices;

/// <summary>Why a name, a path or a stored document cannot be used.</summary>
internal static class StoreErrors
{
    public const string DamagedDocumentCode = "damagedDocument";

    public const string ModelNameRule =
        "A model's name has 1 to 64 letters, digits, '-', '_' and '.', and starts and ends with a letter or digit.";

    public static Notice InvalidModelName(string name) =>
        new("invalidModelName", new { name }, $"'{name}' cannot name a model. {ModelNameRule}");

    public static Notice InvalidPath(string path) =>
        new("invalidStorePath", new { path }, $"'{path}' is not a place in the store.");

    public static Notice NewerDocument(string path, int format) => new(
        "newerDocument",
        new { path, format },
        $"{path} has format {format}, from a later release of ServerlessML. Upgrade to open it.");

    public static Notice DamagedDocument(string path) =>
        new(DamagedDocumentCode, new { path }, $"{path} is damaged: it is not the JSON that ServerlessML wrote.");
}
