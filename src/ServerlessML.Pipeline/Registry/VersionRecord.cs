using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Monitoring;
using ServerlessML.Training.Promotion;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Registry;

/// <summary>Where a version came from and how good it is. It never changes.</summary>
internal sealed record VersionRecord(
    string ProductVersion,
    IReadOnlyList<VersionFile> Files,
    JsonElement Recipe,
    GateDecision Gate,
    Assessment Assessment) : Document
{
    public static string ThisProduct { get; } = typeof(VersionRecord).Assembly.GetName().Version!.ToString(3);

    /// <inheritdoc cref="TrainedModel.Evidence"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<SampledPositive>? Evidence { get; init; }

    /// <summary>When the newest of the cases that it learned from was scored; null if it learned from none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? NewestCase { get; init; }

    /// <param name="source">What an error calls the recipe.</param>
    public Recipe ParseRecipe(string source) => RecipeReader.Parse(JsonMarshal.GetRawUtf8Value(Recipe), source);
}

internal sealed record VersionFile(string Name, string ContentHash, long Rows);
