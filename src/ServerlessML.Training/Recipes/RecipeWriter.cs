using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ServerlessML.Training.Recipes;

/// <summary>
/// Writes a recipe in one fixed form with no defaults, so that recipes that mean the same hash alike.
/// </summary>
internal static class RecipeWriter
{
    private static readonly JsonSerializerOptions Options = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string ToJson(Recipe recipe)
    {
        var defaults = new Recipe();
        var json = Members(
            ("target", recipe.Target is { } target
                ? Members(("column", target.Column), ("positive", target.Positive), ("contains", target.Contains))
                : null),
            ("task", recipe.Task is { } task ? RecipeNode.NameOf(task) : null),
            ("id", recipe.Id),
            ("group", recipe.Group),
            ("features", Members((recipe.Features ?? []).Select(feature => (feature.Column, Write(feature))))),
            ("ignore", Texts(recipe.Ignore)),
            ("aliases", Members(Sorted(recipe.Aliases, Texts))),
            ("missing", recipe.Missing == defaults.Missing ? null : RecipeNode.NameOf(recipe.Missing)),
            ("testFraction", recipe.TestFraction == defaults.TestFraction ? null : recipe.TestFraction),
            ("folds", recipe.Folds),
            ("seed", recipe.Seed == defaults.Seed ? null : recipe.Seed),
            ("learners", Items((recipe.Learners ?? []).Select(Write))),
            ("escalate", Members(
                ("recall", recipe.Escalate.Recall),
                ("threshold", recipe.Escalate.Threshold),
                ("always", Items(recipe.Escalate.Always.Select(Write))))));
        return (json ?? []).ToJsonString(Options);
    }

    private static JsonNode? Write(FeatureSpec feature)
    {
        var kind = RecipeNode.NameOf(feature.Kind);
        var details = Members(
            ("kind", kind),
            ("transform", feature.Log1p ? "log1p" : null),
            ("stopWords", feature.StopWords is [RecipeReader.EnglishStopWords] ? "english" : Texts(feature.StopWords)),
            ("lexicon", feature.Lexicon is { } lexicon ? Members(Sorted(lexicon, value => value)) ?? [] : null));
        return details is { Count: 1 } ? kind : details;
    }

    private static JsonNode? Write(LearnerSpec learner)
    {
        var grid = Members(Sorted(learner.Grid, values => Items(values.Select(Write))));
        var details = Members([("name", learner.Name), .. Sorted(learner.Settings, Write), ("grid", grid)]);
        return details is { Count: 1 } ? learner.Name : details;
    }

    private static JsonNode? Write(AlwaysRule rule) =>
        Members(("column", rule.Column), ("contains", Texts(rule.Contains)));

    private static JsonNode? Write(JsonElement setting) =>
        setting.ValueKind == JsonValueKind.Number && double.IsFinite(setting.GetDouble())
            ? setting.GetDouble()
            : JsonNode.Parse(setting.GetRawText());

    private static IEnumerable<(string, JsonNode?)> Sorted<T>(
        IReadOnlyDictionary<string, T> entries,
        Func<T, JsonNode?> write) =>
        entries.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => (entry.Key, write(entry.Value)));

    /// <summary>Leaves out the members that are null, and is itself null when none is left.</summary>
    private static JsonObject? Members(params IEnumerable<(string Key, JsonNode? Value)> members)
    {
        var present = members.Where(member => member.Value is not null);
        var json = new JsonObject(present.Select(member => KeyValuePair.Create(member.Key, member.Value)));
        return json.Count == 0 ? null : json;
    }

    private static JsonArray? Items(IEnumerable<JsonNode?> items) =>
        new JsonArray([.. items]) is { Count: > 0 } json ? json : null;

    private static JsonArray? Texts(IEnumerable<string> texts) => Items(texts.Select(text => (JsonNode?)text));
}
