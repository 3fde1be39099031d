using System.Text.Json;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Cases;

/// <summary>A case on its way to the database.</summary>
internal sealed record NewCase(ModelName Model, Case Case);

/// <summary>Cases of one model, as they are written while they wait for the database.</summary>
internal sealed record CaseBatch(ModelName Model, IReadOnlyList<Case> Cases) : Document
{
    public static IEnumerable<CaseBatch> ByModel(IEnumerable<NewCase> cases) =>
        cases.GroupBy(
            added => added.Model, added => added.Case, (model, ofModel) => new CaseBatch(model, [.. ofModel]));

    public static CaseBatch Parse(string source, ReadOnlySpan<byte> json) =>
        Documents.Parse(source, json, CaseJson.Default.CaseBatch);

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, CaseJson.Default.CaseBatch);
}
