using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Scoring.Models;

namespace ServerlessML.Training.Selection;

/// <summary>How one candidate did under cross-validation. It is stored between the activities of a run.</summary>
/// <param name="Margins">Out of fold, for each validated row.</param>
/// <param name="Iterations">Where early stopping applies, how many did best.</param>
internal sealed record Trial(
    int Candidate,
    [property: JsonConverter(typeof(PackedArrayConverter<double>))] double[] Margins,
    [property: JsonPropertyName("stages")] int? Iterations = null,
    string? Error = null)
{
    // It rises whenever a release deals folds or fits candidates differently.
    private const int CurrentFormat = 2;

    public int FormatVersion { get; init; } = CurrentFormat;

    /// <summary>False for a trial that another release left behind, whose margins may be for other rows.</summary>
    [JsonIgnore]
    public bool IsCurrent => FormatVersion == CurrentFormat;

    public static Trial Failed(int candidate, string error) => new(candidate, [], Error: error);

    public static Trial FromBytes(ReadOnlySpan<byte> bytes) =>
        JsonSerializer.Deserialize(bytes, TrialJson.Default.Trial)!;

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, TrialJson.Default.Trial);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(Trial))]
internal sealed partial class TrialJson : JsonSerializerContext;
