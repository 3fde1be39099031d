using System.Buffers;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Reasons;

/// <summary>Measures how far the probability falls when a word is taken out of a text that is not embedded.</summary>
internal sealed class WordAblation
{
    // Scoring again for every word would be slow, so the weights choose which to try.
    private const int WordsTriedPerPart = 3;

    private readonly Blend _blend;
    private readonly IReadOnlyList<ColumnSpec> _features;
    private readonly int[] _columns;
    private readonly float[][] _weightsByPart;

    public WordAblation(Blend blend, IReadOnlyList<ColumnSpec> features)
    {
        _blend = blend;
        _features = features;
        var texts = Enumerable.Range(0, features.Count).Where(column => features[column].Kind == ColumnKind.Text);
        _columns = [.. texts.Except(blend.Embeddings.Select(embedding => embedding.Column))];

        // These are as wide as the model, and the first escalation waits for them, so they are made only if read.
        _weightsByPart = _columns.Length == 0 ? [] : Array.ConvertAll(blend.Parts, FeatureWeightsOf);
    }

    public void AddReasons(ReadOnlySpan<Cell> row, double probability, StrongestReasons reasons)
    {
        foreach (var column in _columns)
        {
            var ablated = row.ToArray();
            var text = TokenizedText.Of(row[column].Text ?? "");
            var room = ArrayPool<Token>.Shared.Rent(text.Tokens.Length);
            foreach (var word in WordsToTry(column, text))
            {
                ablated[column] = Cell.Of(text.WithoutWord(word.Hash, room));
                var effect = probability - _blend.Probability(ablated);
                if (reasons.WouldKeep(effect))
                {
                    reasons.Add(new Reason(_features[column].Name, text.TextOf(word), effect));
                }
            }

            ArrayPool<Token>.Shared.Return(room);
        }
    }

    private static float[] FeatureWeightsOf(BlendPart part)
    {
        var total = new float[part.Encoder.Width];
        foreach (var member in part.Members)
        {
            foreach (var (feature, weight) in ((IExplainable)member.Predictor).FeatureWeights().Index())
            {
                total[feature] += (float)member.Weight * weight;
            }
        }

        return total;
    }

    private static Token? StrongestUnchosen(ReadOnlySpan<Token> words, float[] contributions, List<Token> chosen)
    {
        // The first few are tried even if none seems to add anything, since a model may go by length alone.
        var largest = chosen.Count < WordsTriedPerPart ? float.NegativeInfinity : 0;
        Token? strongest = null;
        for (var index = 0; index < words.Length; index++)
        {
            if (contributions[index] > largest && !IsAmong(chosen, words[index].Hash))
            {
                largest = contributions[index];
                strongest = words[index];
            }
        }

        return strongest;
    }

    private static bool IsAmong(List<Token> words, ulong hash)
    {
        foreach (var word in words)
        {
            if (word.Hash == hash)
            {
                return true;
            }
        }

        return false;
    }

    private List<Token> WordsToTry(int column, TokenizedText text)
    {
        var words = text.Tokens;
        var contributions = new float[words.Length];
        var chosen = new List<Token>();
        for (var part = 0; part < _weightsByPart.Length; part++)
        {
            var encoder = _blend.Parts[part].Encoder;
            for (var index = 0; index < words.Length; index++)
            {
                // A word such as "on" may move the score, but it tells a reader nothing.
                contributions[index] = EnglishWords.IsFunctionWord(words[index])
                    ? float.NegativeInfinity
                    : encoder.EstimateContribution(column, text, words[index], _weightsByPart[part]);
            }

            for (var tried = 0; tried < WordsTriedPerPart; tried++)
            {
                if (StrongestUnchosen(words, contributions, chosen) is { } word)
                {
                    chosen.Add(word);
                }
            }
        }

        return chosen;
    }
}
