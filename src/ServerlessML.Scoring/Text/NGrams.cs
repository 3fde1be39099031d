namespace ServerlessML.Scoring.Text;

/// <summary>The hashes of the terms that a text is counted by, other than single words.</summary>
internal static class NGrams
{
    private const int Shortest = 2;
    private const int Longest = 5;

    // Past this a run of letters is a link or a key rather than a word.
    private const int MostCharacters = 40;

    public static ulong OfPair(ulong first, ulong second) => StableHash.Combine(first, second);

    /// <summary>
    /// Every run of two to five characters in a word, with a space standing for its start and its end.
    /// </summary>
    public static List<ulong> OfCharacters(TokenizedText words, Token word)
    {
        var letters = words.TextOf(word).ToLowerInvariant().Where(letter => !TokenizedText.IsApostrophe(letter));
        char[] padded = [' ', .. letters.Take(MostCharacters), ' '];
        var grams = new List<ulong>(padded.Length * (Longest - Shortest + 1));
        for (var start = 0; start < padded.Length; start++)
        {
            // Another start than a word's keeps the gram "no" apart from the word "no".
            var hash = ~StableHash.FnvOffsetBasis;
            for (var length = 1; length <= Longest && start + length <= padded.Length; length++)
            {
                hash = StableHash.Append(hash, padded[start + length - 1]);
                if (length >= Shortest)
                {
                    grams.Add(hash);
                }
            }
        }

        return grams;
    }
}
