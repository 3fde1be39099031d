using System.Globalization;
using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Reasons;

/// <summary>
/// Finds why a row scored high, by taking values and words away and scoring it again. A reason is therefore
/// faithful for any kind of model: its effect is a fall in probability that was measured.
/// </summary>
internal sealed class Explainer
{
    private const int MostReasons = 3;
    private const double LeastShareOfStrongest = 0.05;

    // Adding the same numbers in another order can change a probability by this much.
    private const double Rounding = 1e-12;

    // Scoring again for every word would be slow, so the weights choose which to try.
    private const int WordsTried = 3;

    private readonly Blend _blend;
    private readonly IReadOnlyList<ColumnSpec> _features;
    private readonly int[] _texts;
    private readonly int[] _values;
    private readonly float[][] _leanings;
    private readonly MissingValueFeatures[] _blanks;

    public Explainer(Blend blend, IReadOnlyList<ColumnSpec> features)
    {
        (_blend, _features) = (blend, features);
        var places = Enumerable.Range(0, features.Count).ToLookup(place => features[place].Kind == ColumnKind.Text);
        (_texts, _values) = ([.. places[true]], [.. places[false]]);

        // Both are as wide as the model, and the first escalation waits for them, so only what is read is made.
        _leanings = _texts.Length == 0 ? [] : Array.ConvertAll(blend.Parts, LeaningsOf);
        _blanks = _values.Length == 0 ? [] : Array.ConvertAll(blend.Parts, part => new MissingValueFeatures(part.Encoder, _values));
    }

    public List<Reason> Explain(ReadOnlySpan<Cell> row, double probability)
    {
        var reasons = new List<Reason>(MostReasons + 1);
        Span<double> margins = stackalloc double[_values.Length];
        margins.Fill(_blend.Offset);
        for (var part = 0; part < _blanks.Length; part++)
        {
            AddMarginsWithout(part, row, margins);
        }

        for (var place = 0; place < _values.Length; place++)
        {
            var (column, effect) = (_values[place], probability - Link.Logit.Invert(margins[place]));
            if (IsAmongStrongest(effect, reasons))
            {
                Enter(new Reason(_features[column].Name, Spell(row[column], _features[column].Kind), effect), reasons);
            }
        }

        foreach (var column in _texts)
        {
            var changed = row.ToArray();
            foreach (var (word, without) in LikelyWords(column, row[column].Text ?? ""))
            {
                changed[column] = Cell.Of(without);
                if (probability - _blend.Probability(changed) is var effect && IsAmongStrongest(effect, reasons))
                {
                    Enter(new Reason(_features[column].Name, word, effect), reasons);
                }
            }
        }

        var least = reasons is [var strongest, ..] ? strongest.Effect * LeastShareOfStrongest : 0;
        reasons.RemoveAll(reason => reason.Effect < least);
        return reasons;
    }

    private static bool IsAmongStrongest(double effect, List<Reason> reasons) =>
        effect > (reasons.Count < MostReasons ? Rounding : reasons[^1].Effect);

    private static void Enter(Reason reason, List<Reason> strongestFirst)
    {
        strongestFirst.Insert(strongestFirst.FindLastIndex(other => other.Effect >= reason.Effect) + 1, reason);
        if (strongestFirst.Count > MostReasons)
        {
            strongestFirst.RemoveAt(MostReasons);
        }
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
            foreach (var (feature, leaning) in ((IExplainable)member.Predictor).FeatureWeights().Index())
            {
                total[feature] += (float)member.Weight * leaning;
            }
        }

        return total;
    }

    /// <summary>For each column that is no text, adds one part's log-odds for the row without it.</summary>
    private void AddMarginsWithout(int part, ReadOnlySpan<Cell> row, Span<double> margins)
    {
        var encoded = FeatureVector.OfThread;
        _blend.Parts[part].Encoder.Write(row, encoded);
        Span<double> changes = stackalloc double[margins.Length + 1];
        foreach (var (predictor, weight) in _blend.Parts[part].Members)
        {
            changes.Clear();
            var sum = ((IExplainable)predictor).SumAndChanges(encoded.Row, _blanks[part], changes);
            for (var place = 0; place < margins.Length; place++)
            {
                margins[place] += weight * predictor.MarginOf(TaskKind.Binary, sum + changes[place]);
            }
        }
    }

    /// <summary>The words that seem to push hardest, each with the text as it would be without it.</summary>
    private List<(string Word, string Without)> LikelyWords(int column, string text)
    {
        var words = TokenizedText.Of(text);
        var likely = new List<(string, string)>();
        var chosen = new List<ulong>();
        var pushes = new float[words.Tokens.Length];
        for (var part = 0; part < _leanings.Length; part++)
        {
            for (var place = 0; place < pushes.Length; place++)
            {
                pushes[place] = _blend.Parts[part].Encoder.EstimateContribution(column, words, words.Tokens[place], _leanings[part]);
            }

            for (var tried = 0; tried < WordsTried && Strongest(words, pushes, chosen) is { } word; tried++)
            {
                chosen.Add(word.Hash);
                likely.Add((words.TextOf(word), words.Without(word.Hash)));
            }
        }

        return likely;
    }

    private static Token? Strongest(TokenizedText words, float[] pushes, List<ulong> chosen)
    {
        // The first few are tried even if none seems to push, since a model may go by length alone.
        (Token? Word, float Push) strongest = (null, chosen.Count < WordsTried ? float.NegativeInfinity : 0);
        for (var place = 0; place < pushes.Length; place++)
        {
            if (pushes[place] > strongest.Push && !chosen.Contains(words.Tokens[place].Hash))
            {
                strongest = (words.Tokens[place], pushes[place]);
            }
        }

        return strongest.Word;
    }
}
