using System.Text.Json.Serialization;

namespace ServerlessML.Pipeline.Cases;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(CaseBatch))]
[JsonSerializable(typeof(IReadOnlyList<Outcome>), TypeInfoPropertyName = "Outcomes")]
internal sealed partial class CaseJson : JsonSerializerContext;
