using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Features;

/// <summary>Builds the vocabulary of a text column, and each term's inverse document frequency.</summary>
internal sealed class TfIdfFitter
{
    private const int MaxDocuments = 100_000;

    private readonly HashSet<ulong> _stopWords;
    private readonly bool _withCharacters;
    private readonly Vocabulary _wordTerms = new();
    private readonly Vocabulary _characterTerms = new();
    private readonly Dictionary<ulong, string> _spellings = [];
    private readonly Dictionary<ulong, int[]> _characterTermsOfWord = [];

    private TfIdfFitter(HashSet<ulong> stopWords, bool withCharacters)
    {
        _stopWords = stopWords;
        _withCharacters = withCharacters;
    }

    public static FittedEncoding Fit(Column column, TrainingRows rows, HashSet<ulong> stopWords, bool withCharacters)
    {
        var fitter = new TfIdfFitter(stopWords, withCharacters);
        foreach (var row in rows.SampleEvenly(MaxDocuments).All)
        {
            fitter.AddDocument(TokenizedText.Of(column[row.Row].Text ?? ""), row.Weight);
        }

        return fitter.Build(column.Spec.Name);
    }

    private void AddDocument(TokenizedText text, double weight)
    {
        _wordTerms.BeginDocument(weight);
        _characterTerms.BeginDocument(weight);
        ulong? previous = null;
        foreach (var word in text.Tokens)
        {
            if (_stopWords.Contains(word.Hash))
            {
                continue;
            }

            _wordTerms.Count(_wordTerms.IndexOf(word.Hash));
            if (previous is { } first)
            {
                _wordTerms.Count(_wordTerms.IndexOf(NGrams.OfBigram(first, word.Hash)));
            }

            foreach (var term in CharacterTermsOf(text, word))
            {
                _characterTerms.Count(term);
            }

            previous = word.Hash;
        }
    }

    private int[] CharacterTermsOf(TokenizedText text, Token word)
    {
        if (!_characterTermsOfWord.TryGetValue(word.Hash, out var terms))
        {
            terms = _withCharacters ? [.. NGrams.OfCharacters(text, word).Select(_characterTerms.IndexOf)] : [];
            _characterTermsOfWord[word.Hash] = terms;
            _spellings[word.Hash] = text.TextOf(word).ToLowerInvariant();
        }

        return terms;
    }

    private FittedEncoding Build(string column)
    {
        var wordTerms = _wordTerms.Commonest();
        var terms = wordTerms.Concat(_characterTerms.Commonest()).DistinctBy(term => term.Hash).ToList();
        var hashes = terms.Select(term => term.Hash).ToArray();
        var encoding =
            new TfIdfEncoding(hashes, [.. terms.Select(term => term.Idf)], wordTerms.Count, [.. _stopWords.Order()]);

        // Only the spellings outlive the fit.
        var spellings = _spellings;
        FeatureInfo Describe(ulong hash) => spellings.TryGetValue(hash, out var word)
            ? FeatureInfo.HasWord(column, word)
            : new FeatureInfo(Name: null, IsCount: true);
        return new FittedEncoding(encoding) { DescribeFeatures = () => hashes.Select(Describe) };
    }
}
