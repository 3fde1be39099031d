using System.Globalization;
using ServerlessML.Core.Features.Text;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Models;

/// <summary>
/// Finds why a row scored high, by taking values and words away and scoring it again. A reason is therefore
/// faithful for any kind of model: its effect is a fall in probability that was measured.
/// </summary>
internal sealed class Explainer(Blend blend, IReadOnlyList<ColumnSpec> features)
{
    private const int MostReasons = 3;

    // Scoring again for every word would be slow, so the weights choose which to try.
    private const int WordsTried = 3;

    private readonly float[][] _leanings = Array.ConvertAll(blend.Parts, LeaningsOf);

    public List<Reason> Explain(ReadOnlySpan<Cell> row, double probability)
    {
        var reasons = new List<Reason>();
        var changed = row.ToArray();
        for (var column = 0; column < features.Count; column++)
        {
            if (row[column].IsMissing)
            {
                continue;
            }

            if (features[column].Kind == ColumnKind.Text)
            {
                foreach (var (word, without) in LikelyWords(column, row[column].Text!))
                {
                    changed[column] = Cell.Of(without);
                    reasons.Add(new Reason(features[column].Name, word, probability - blend.Probability(changed)));
                }
            }
            else
            {
                changed[column] = Cell.Missing;
                var value = Spell(row[column], features[column].Kind);
                reasons.Add(new Reason(features[column].Name, value, probability - blend.Probability(changed)));
            }

            changed[column] = row[column];
        }

        return [.. reasons.Where(reason => reason.Effect > 0).OrderByDescending(reason => reason.Effect).Take(MostReasons)];
    }

    private static string Spell(Cell cell, ColumnKind kind) => kind switch
    {
        ColumnKind.Number => cell.Number.ToString(CultureInfo.InvariantCulture),
        ColumnKind.Datetime => cell.Time.ToString("s", CultureInfo.InvariantCulture),
        _ => cell.Text!,
    };

    private static float[] LeaningsOf(BlendPart part)
    {
        var total = new float[part.Encoder.Width];
        foreach (var member in part.Members)
        {
            foreach (var (feature, leaning) in member.Predictor.Leanings().Index())
            {
                total[feature] += (float)member.Weight * leaning;
            }
        }

        return total;
    }

    /// <summary>The words that seem to push hardest, each with the text as it would be without it.</summary>
    private List<(string Word, string Without)> LikelyWords(int column, string text)
    {
        var words = Words.Of(text);
        var likely = new List<(string, string)>();
        var chosen = new List<ulong>();
        var pushes = new float[words.All.Length];
        for (var part = 0; part < _leanings.Length; part++)
        {
            for (var place = 0; place < pushes.Length; place++)
            {
                pushes[place] = blend.Parts[part].Encoder.Push(column, words, words.All[place], _leanings[part]);
            }

            for (var tried = 0; tried < WordsTried && Strongest(words, pushes, chosen) is { } word; tried++)
            {
                chosen.Add(word.Hash);
                likely.Add((words.Spell(word), words.Without(word.Hash)));
            }
        }

        return likely;
    }

    private static Word? Strongest(Words words, float[] pushes, List<ulong> chosen)
    {
        // The first few are tried even if none seems to push, since a model may go by length alone.
        (Word? Word, float Push) strongest = (null, chosen.Count < WordsTried ? float.NegativeInfinity : 0);
        for (var place = 0; place < pushes.Length; place++)
        {
            if (pushes[place] > strongest.Push && !chosen.Contains(words.All[place].Hash))
            {
                strongest = (words.All[place], pushes[place]);
            }
        }

        return strongest.Word;
    }
}
