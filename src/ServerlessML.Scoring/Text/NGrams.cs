namespace ServerlessML.Scoring.Text;

/// <summary>Hashes of word bigrams and character n-grams.</summary>
internal static class NGrams
{
    private const int MinLength = 2;
    private const int MaxLength = 5;

    // Past this a run of letters is a link or a key rather than a word.
    private const int MaxWordLength = 40;

    public static ulong OfBigram(ulong first, ulong second) => StableHash.Combine(first, second);

    /// <summary>
    /// Every run of two to five characters in a word, with a space standing for its start and its end.
    /// </summary>
    public static List<ulong> OfCharacters(TokenizedText words, Token word)
    {
        var spelling = words.SpellingOf(word);
        var padded = $" {spelling.AsSpan(0, Math.Min(spelling.Length, MaxWordLength))} ";
        var grams = new List<ulong>(padded.Length * (MaxLength - MinLength + 1));
        for (var start = 0; start < padded.Length; start++)
        {
            // A seed other than that of words keeps the n-gram "no" apart from the word "no".
            var hash = ~StableHash.FnvOffsetBasis;
            for (var length = 1; length <= MaxLength && start + length <= padded.Length; length++)
            {
                hash = StableHash.Append(hash, padded[start + length - 1]);
                if (length >= MinLength)
                {
                    grams.Add(hash);
                }
            }
        }

        return grams;
    }
}
