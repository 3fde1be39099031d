using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Encodings;

/// <summary>
/// TF-IDF of words and word pairs, and apart from them of character n-grams, which survive typing errors and
/// inflection. Terms are stored as hashes, so a model holds no user's words.
/// </summary>
/// <param name="WordTerms">How many of the first terms are words and word pairs.</param>
internal sealed record TfIdfEncoding(
    ulong[] Hashes,
    [property: JsonPropertyName("rarities")] float[] Idf,
    int WordTerms,
    [property: JsonPropertyName("stopped")] ulong[] StopWords) : ColumnEncoding
{
    // The L2 norm of each kind of term. It lets one penalty suit both text and scaled numbers.
    private const float Norm = 2;

    // A text has fewer word terms than character terms, so normalising leaves each about this much larger.
    private const int WordTermEmphasis = 3;
    private const int CacheSlots = 1 << 15;

    [ThreadStatic]
    private static TermCounts? _countsOfThread;

    private readonly HashIndex _terms = new(Hashes);
    private readonly HashIndex _stopWords = new(StopWords);

    // Threads may overwrite each other's entries, which costs only the work of making one again.
    private readonly AnalyzedWord?[] _cache = new AnalyzedWord?[CacheSlots];

    internal override int Width => Hashes.Length;

    public override void Write(Cell cell, FeatureVector features)
    {
        var text = TokenizedText.Of(cell.Text ?? "");
        var counts = EmptyCounts();
        AnalyzedWord? previous = null;
        foreach (var token in text.Tokens)
        {
            var word = AnalyzeCached(text, token);
            if (word.IsStopWord)
            {
                continue;
            }

            counts.Add(word.Terms);
            if (previous is not null && _terms.IndexOf(NGrams.OfBigram(previous.Hash, word.Hash)) is >= 0 and var pair)
            {
                counts.Add([pair]);
            }

            previous = word;
        }

        counts.WriteAndClear(Idf, WordTerms, Norm, features);
    }

    public override IEnumerable<FeatureInfo> DescribeFeatures(string column) =>
        Enumerable.Repeat(new FeatureInfo(Name: null, IsCount: true), Width);

    public override float EstimateContribution(TokenizedText text, Token word, ReadOnlySpan<float> weights)
    {
        var contribution = 0f;
        foreach (var term in AnalyzeCached(text, word).Terms)
        {
            contribution += weights[term] * Idf[term] * (term < WordTerms ? WordTermEmphasis : 1);
        }

        return contribution;
    }

    private TermCounts EmptyCounts()
    {
        if (_countsOfThread is null || _countsOfThread.Capacity < Width)
        {
            _countsOfThread = new TermCounts(Width);
        }

        return _countsOfThread;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private AnalyzedWord AnalyzeCached(TokenizedText text, Token token)
    {
        var slot = (token.Hash ^ (token.Hash >> 32)) % CacheSlots;
        var word = _cache[slot];
        if (word is null || word.Hash != token.Hash)
        {
            word = Analyze(text, token);
            _cache[slot] = word;
        }

        return word;
    }

    private AnalyzedWord Analyze(TokenizedText text, Token token)
    {
        if (_stopWords.Contains(token.Hash))
        {
            return new AnalyzedWord(token.Hash, IsStopWord: true, []);
        }

        var terms = NGrams.OfCharacters(text, token)
            .Prepend(token.Hash)
            .Select(_terms.IndexOf)
            .Where(index => index != HashIndex.Absent);
        return new AnalyzedWord(token.Hash, IsStopWord: false, [.. terms]);
    }

    /// <param name="Terms">The word itself and its character n-grams, as far as they are in the vocabulary.</param>
    private sealed record AnalyzedWord(ulong Hash, bool IsStopWord, int[] Terms);
}
