using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Reasons;
using ServerlessML.Scoring.Rules;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Semantics;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Models;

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
    public const int CurrentFormat = 2;

    private const int FirstFormat = 1;

    private static readonly Reason Unexplained =
        new("(all)", "no one value raises the probability", effect: 0, Reason.ThresholdRule);

    private readonly Lazy<Explainer> _explainer = new(() => new Explainer(Blend, [.. Inputs.Take(FeatureCount)]));

    /// <summary>Null for a model without a text, and for those of release 1.0.0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TextChecks? Texts { get; init; }

    internal bool HasRules => Rules.Length > 0 || Texts is { HasRules: true };

    /// <summary>The inputs that a sentence encoder reads, each with the encoder's checksum.</summary>
    internal IEnumerable<(int Input, string Encoder)> EncodedInputs => Blend.Embeddings
        .Select(embedding => (embedding.Column, embedding.Encoder))
        .Union(Texts?.Examples.Select(rule => (rule.Input, rule.Encoder)) ?? []);

    internal TaskKind Task => Blend.Task;

    internal IEnumerable<ColumnSpec> Features => Inputs.Take(FeatureCount);

    /// <summary>The earliest format that can hold these parts, so that older releases open what they can.</summary>
    public static int FormatFor(
        IEnumerable<PhraseRule> rules, TextChecks? texts, IEnumerable<ColumnSpec> inputs, Blend blend)
    {
        var hasNewRules = texts is { HasRules: true } || rules.Any(rule => rule.Matching != PhraseMatching.Substring);
        var readsValuesAnew = inputs.Any(input => input.IsList || input.Rules is { ChangeTrainingValues: true })
            || blend.Encodings.Any(encoding => encoding.NeedsCurrentFormat);
        var hasSparseLeaves = blend.Parts
            .SelectMany(part => part.Members)
            .Any(member => member.Predictor is TreeEnsemble { Sparse: not null });
        return hasNewRules || readsValuesAnew || hasSparseLeaves ? CurrentFormat : FirstFormat;
    }

    public static Model FromBytes(ReadOnlySpan<byte> bytes)
    {
        if (FormatOf(bytes) is var format and > CurrentFormat)
        {
            throw new InputException(ModelErrors.NewerModel(format));
        }

        return JsonSerializer.Deserialize(bytes, ModelJson.Default.Model)!;
    }

    /// <summary>Finds out now, and not at the first row, whether this machine can run the model.</summary>
    /// <exception cref="InputException">It needs a sentence encoder that is absent or does not load.</exception>
    public void LoadEncoders() => SentenceEncoders.LoadAll(EncodedInputs.Select(input => input.Encoder));

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Default.Model);

    /// <param name="row">A cell for each of <see cref="Inputs"/>.</param>
    /// <param name="explain">Whether an escalation gets the model's reasons, which takes a few more scorings.</param>
    public RowScore Score(ReadOnlySpan<Cell> row, bool explain)
    {
        Span<double> predictions = stackalloc double[Blend.Outputs];
        Blend.Predict(row, predictions);
        var likeliest = Blend.LikeliestClass(predictions);
        var value = predictions[Task == TaskKind.Multiclass ? likeliest : 0];
        var isFlagged = Task == TaskKind.Binary && value >= Threshold;

        var unfamiliar = Texts?.FindUnfamiliar(row) ?? [];
        var reasons = RuleReasons(row, unfamiliar);
        var escalate = isFlagged || reasons.Count > 0;
        if (isFlagged && explain)
        {
            reasons.AddRange(_explainer.Value.Explain(row, value));
            reasons = reasons.Count > 0 ? reasons : [Unexplained];
        }

        return new RowScore(Task == TaskKind.Regression ? null : Classes[likeliest], value, escalate, reasons)
        {
            Probabilities = RowScore.ProbabilitiesOf(Classes, predictions),
            UnfamiliarTexts = unfamiliar,
        };
    }

    /// <summary>
    /// Whether the row has any feature. Without one its score says nothing, and a person should look.
    /// </summary>
    public bool HasEvidence(ReadOnlySpan<Cell> row) => row[..FeatureCount].ContainsAnyExcept(Cell.Missing);

    /// <summary>Whether the cell is a category that training never met.</summary>
    public bool IsUnseen(int input, Cell cell)
    {
        if (input >= FeatureCount || Inputs[input].Kind != ColumnKind.Category || cell.Text is null)
        {
            return false;
        }

        // Of a very wide table, a part may read only some columns.
        var isRead = false;
        foreach (var part in Blend.Parts)
        {
            foreach (var encoding in part.Encoder.Encodings)
            {
                isRead |= encoding.Column == input;
                if (encoding.Column == input && encoding.Knows(cell.Text))
                {
                    return false;
                }
            }
        }

        return isRead;
    }

    // The format is the first property, and is read alone because the rest of a newer model may not parse.
    private static int FormatOf(ReadOnlySpan<byte> bytes)
    {
        var reader = new Utf8JsonReader(bytes);
        var isAtValue = reader.Read() && reader.Read() && reader.Read();
        return isAtValue ? reader.GetInt32() : throw new JsonException();
    }

    private List<Reason> RuleReasons(ReadOnlySpan<Cell> row, UnfamiliarText[] unfamiliar)
    {
        List<Reason> reasons = [];
        foreach (var rule in Rules)
        {
            if (rule.Find(row) is { } phrase)
            {
                reasons.Add(new Reason(Inputs[rule.Input].Name, phrase, effect: 1, Reason.AlwaysRule));
            }
        }

        Texts?.AddReasons(row, unfamiliar, Inputs, reasons);
        return reasons;
    }
}
