namespace ServerlessML.Scoring.Encodings;

/// <summary>How often each term stands in one text. Emptying it takes time that depends on the text alone.</summary>
internal sealed class TermCounts(int capacity)
{
    private const int MaxCount = 255;

    // Sublinear term frequency: a repeated term counts for less each time.
    private static readonly float[] TermFrequency =
        [.. Enumerable.Range(0, MaxCount + 1).Select(count => 1 + MathF.Log(count))];

    private readonly int[] _counts = new int[capacity];
    private readonly int[] _present = new int[capacity + 1];
    private readonly float[] _values = new float[capacity];
    private int _presentCount;

    public int Capacity => _counts.Length;

    public void Add(ReadOnlySpan<int> terms)
    {
        var counts = _counts;
        var present = _present;
        var presentCount = _presentCount;
        foreach (var term in terms)
        {
            // Each term is written and only a new one kept, because a branch on that cannot be predicted.
            var count = counts[term];
            counts[term] = count + 1;
            present[presentCount] = term;
            presentCount += count == 0 ? 1 : 0;
        }

        _presentCount = presentCount;
    }

    /// <summary>Writes TF-IDF values, with word terms and character terms each scaled to an L2 norm.</summary>
    public void WriteAndClear(float[] idf, int wordTerms, float norm, FeatureVector features)
    {
        var counts = _counts;
        var frequencies = TermFrequency;
        var present = _present.AsSpan(0, _presentCount);
        var values = _values.AsSpan(0, present.Length);
        var wordSquares = 0f;
        var characterSquares = 0f;
        for (var index = 0; index < present.Length; index++)
        {
            var term = present[index];
            var value = frequencies[Math.Min(counts[term], MaxCount)] * idf[term];
            counts[term] = 0;
            values[index] = value;

            // Multiplied rather than branched on, as in Add.
            var isWord = term < wordTerms ? 1 : 0;
            wordSquares += value * value * isWord;
            characterSquares += value * value * (1 - isWord);
        }

        ReadOnlySpan<float> scales = [norm / MathF.Sqrt(wordSquares), norm / MathF.Sqrt(characterSquares)];
        for (var index = 0; index < present.Length; index++)
        {
            values[index] *= scales[present[index] < wordTerms ? 0 : 1];
        }

        features.AddRange(present, values);
        _presentCount = 0;
    }
}
