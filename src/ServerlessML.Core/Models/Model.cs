using System.Text.Json;
using ServerlessML.Core.Recipes;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Models;

/// <summary>All that is needed to score a row. It is immutable, and any number of threads may use it at once.</summary>
/// <param name="Inputs">The features, then any columns that only rules read.</param>
internal sealed record Model(
    int FormatVersion,
    IReadOnlyList<string> Classes,
    IReadOnlyList<ColumnSpec> Inputs,
    int FeatureCount,
    double Threshold,
    PhraseRule[] Rules,
    Blend Blend)
{
    public const int CurrentFormat = 1;

    private readonly Lazy<Explainer> _explainer = new(() => new Explainer(Blend, [.. Inputs.Take(FeatureCount)]));

    internal TaskKind Task => Blend.Task;

    public static Model FromBytes(ReadOnlySpan<byte> bytes)
    {
        // The version stands first, and is read alone because the rest of a newer model may not parse.
        var reader = new Utf8JsonReader(bytes);
        if (reader.Read() && reader.Read() && reader.Read() && reader.GetInt32() is var format and > CurrentFormat)
        {
            throw new InputException($"The model has format {format}, from a newer release. Upgrade to use it.");
        }

        return JsonSerializer.Deserialize(bytes, ModelJson.Default.Model)!;
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Default.Model);

    /// <param name="row">A cell for each of <see cref="Inputs"/>.</param>
    /// <param name="explain">Whether an escalation gets the model's reasons, which takes a few more scorings.</param>
    public Verdict Score(ReadOnlySpan<Cell> row, bool explain)
    {
        Span<double> predictions = stackalloc double[Blend.Outputs];
        Blend.Predict(row, predictions);
        var likeliest = Task == TaskKind.Regression ? -1 : Blend.Likeliest(predictions);
        var value = predictions[Task == TaskKind.Multiclass ? likeliest : 0];
        var isFlagged = Task == TaskKind.Binary && value >= Threshold;

        List<Reason>? reasons = null;
        foreach (var rule in Rules)
        {
            if (rule.Find(row) is { } phrase)
            {
                (reasons ??= []).Add(new Reason(Inputs[rule.Input].Name, phrase, Effect: 1, Rule: "always"));
            }
        }

        if (isFlagged && explain)
        {
            (reasons ??= []).AddRange(_explainer.Value.Explain(row, value));
            if (reasons.Count == 0)
            {
                reasons.Add(new Reason("(all)", "no one value raises the probability", Effect: 0, Rule: "threshold"));
            }
        }

        return new Verdict(
            likeliest < 0 ? null : Classes[likeliest],
            value,
            isFlagged || reasons is not null,
            reasons ?? (IReadOnlyList<Reason>)[]);
    }

    /// <summary>Whether the row has any feature. Without one its score says nothing, and a person should look.</summary>
    public bool HasEvidence(ReadOnlySpan<Cell> row) => row[..FeatureCount].ContainsAnyExcept(Cell.Missing);

    /// <summary>Whether the cell is a category that training never met.</summary>
    public bool IsUnseen(int input, Cell cell)
    {
        if (input >= FeatureCount || Inputs[input].Kind != ColumnKind.Category || cell.Text is null)
        {
            return false;
        }

        foreach (var encoding in Blend.Parts[0].Encoder.Encodings)
        {
            if (encoding.Column == input && encoding.Knows(cell.Text))
            {
                return false;
            }
        }

        return true;
    }
}
