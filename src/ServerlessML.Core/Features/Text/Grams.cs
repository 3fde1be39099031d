namespace ServerlessML.Core.Features.Text;

/// <summary>The hashes of the terms that a text is counted by, other than single words.</summary>
internal static class Grams
{
    private const int Shortest = 2;
    private const int Longest = 5;

    // Past this a run of letters is a link or a key rather than a word.
    private const int MostCharacters = 40;

    public static ulong OfPair(ulong first, ulong second) => Mixing.Join(first, second);

    /// <summary>
    /// Every run of two to five characters in a word, with a space standing for its start and its end.
    /// </summary>
    public static List<ulong> OfCharacters(Words words, Word word)
    {
        var letters = words.Spell(word).ToLowerInvariant().Where(letter => !Words.IsApostrophe(letter));
        char[] padded = [' ', .. letters.Take(MostCharacters), ' '];
        var grams = new List<ulong>(padded.Length * (Longest - Shortest + 1));
        for (var start = 0; start < padded.Length; start++)
        {
            // Another start than a word's keeps the gram "no" apart from the word "no".
            var hash = ~Mixing.Start;
            for (var length = 1; length <= Longest && start + length <= padded.Length; length++)
            {
                hash = Mixing.Append(hash, padded[start + length - 1]);
                if (length >= Shortest)
                {
                    grams.Add(hash);
                }
            }
        }

        return grams;
    }
}
