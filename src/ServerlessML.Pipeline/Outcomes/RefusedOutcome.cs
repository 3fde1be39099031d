using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Outcomes;

/// <summary>A message from the queue <c>outcomes</c> that could not be applied, kept for someone to mend.</summary>
/// <param name="BodyBase64">The exact bytes, when they are not UTF-8.</param>
internal sealed record RefusedOutcome(
    DateTimeOffset Refused, string Error, string ErrorCode, string Body, byte[]? BodyBase64) : Document;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(RefusedOutcome))]
internal sealed partial class RefusedOutcomeJson : JsonSerializerContext;
