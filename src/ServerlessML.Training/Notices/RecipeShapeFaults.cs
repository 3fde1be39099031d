using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>Faults in the shape of a recipe's JSON. Each has the path to its value; the root's is empty.</summary>
internal static class RecipeShapeFaults
{
    public static Notice Required(string path) => new("valueRequired", new { path }, At(path, "is required."));

    public static Notice UnknownKey(string path, string key, IReadOnlyList<string> keys)
    {
        var suggestion = Spelling.Nearest(key, keys);
        var advice = suggestion is null ? $" The keys are {string.Join(", ", keys)}." : Spelling.DidYouMean(suggestion);
        return new("unknownKey", new { path, key, suggestion }, At(path, $"unknown key {Wording.Quote(key)}.{advice}"));
    }

    public static Notice DuplicateKey(string path, string key) =>
        new("duplicateKey", new { path, key }, At(path, $"the key {Wording.Quote(key)} appears twice."));

    public static Notice UnknownChoice(string path, string value, IReadOnlyList<string> choices)
    {
        var suggestion = Spelling.Nearest(value, choices);
        var advice = Spelling.DidYouMean(suggestion);
        return new(
            "unknownChoice",
            new { path, value, choices, suggestion },
            At(path, $"{Wording.Quote(value)} is not one of {Wording.List(choices)}.{advice}"));
    }

    public static Notice WrongType(string path, RecipeValueType expected, string json) => new(
        "wrongValueType",
        new { path, expected },
        At(path, $"expected {Describe(expected)}, found {Wording.Quote(json)}."));

    private static string At(string path, string cause) => path.Length == 0 ? cause : $"{path}: {cause}";

    private static string Describe(RecipeValueType type) => type switch
    {
        RecipeValueType.Object => "an object in { }",
        RecipeValueType.Text => "text in quotes",
        RecipeValueType.Number => "a number",
        RecipeValueType.Boolean => "true or false",
        _ => "a whole number",
    };
}

internal enum RecipeValueType
{
    Object,
    Text,
    Number,
    Integer,
    Boolean,
}
