using System.Text.RegularExpressions;
using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Semantics;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Reasons;

/// <summary>Measures how far the probability falls when a phrase is taken out of a text that is embedded.</summary>
internal sealed class PhraseAblation(Blend blend, IReadOnlyList<ColumnSpec> features)
{
    // Each measurement runs the encoder again, so an estimate chooses which phrases get one.
    private const int PhrasesMeasured = 3;
    private const int MaxPhrasesMeasured = 5;

    private readonly EmbeddingEncoding[] _embeddings = [.. blend.Embeddings.DistinctBy(encoding => encoding.Column)];

    public void AddReasons(ReadOnlySpan<Cell> row, double probability, StrongestReasons reasons)
    {
        if (_embeddings.Length == 0)
        {
            return;
        }

        var ablated = row.ToArray();
        var likeliest = _embeddings
            .SelectMany(embedding => Estimate(embedding, ablated))
            .OrderBy(phrase => phrase.EstimatedProbability)
            .DistinctBy(phrase => (phrase.Column, phrase.Text))
            .Take(MaxPhrasesMeasured)
            .ToList();

        foreach (var (index, (column, phrase, _)) in likeliest.Index())
        {
            if (index >= PhrasesMeasured && !reasons.IsEmpty)
            {
                break;
            }

            var rest = Without(row[column].Text!, phrase);
            var effect = probability - ProbabilityWith(ablated, column, rest);
            if (reasons.WouldKeep(effect))
            {
                reasons.Add(new Reason(features[column].Name, phrase, effect));
            }
        }
    }

    /// <summary>Takes out every occurrence that is no part of a longer word.</summary>
    private static string Without(string text, string phrase) =>
        Regex.Replace(text, $"(?<![A-Za-z0-9]){Regex.Escape(phrase)}(?![A-Za-z0-9])", " ");

    private IEnumerable<Phrase> Estimate(EmbeddingEncoding embedding, Cell[] row)
    {
        if (row[embedding.Column].Text is not { } text)
        {
            yield break;
        }

        var encoded = EncodedText.Of(text, embedding.Encoder);
        var words = TokenizedText.Of(encoded.Text);
        foreach (var phrase in Phrases.Of(words))
        {
            var rest = $"{words.Text[..phrase.Start]} {words.Text[phrase.End..]}";
            EmbeddingMemo.Set(rest, embedding.Encoder, encoded.EstimateWithout(phrase));
            yield return new Phrase(embedding.Column, words.Text[phrase], ProbabilityWith(row, embedding.Column, rest));
        }
    }

    private double ProbabilityWith(Cell[] row, int column, string text)
    {
        var original = row[column];
        row[column] = Cell.Of(text);
        var probability = blend.Probability(row);
        row[column] = original;
        return probability;
    }

    private sealed record Phrase(int Column, string Text, double EstimatedProbability);
}
