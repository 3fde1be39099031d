using System.Text.Json.Serialization;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Rules;

/// <summary>How a rule looks for its phrases. Case, apostrophes and the kind of space or dash never matter.</summary>
internal enum PhraseMatching
{
    /// <summary>Letter for letter, even inside a word. A stored rule that names no way has this one.</summary>
    Substring,

    /// <summary>From the start of a word, allowing for the ways in which people write.</summary>
    Words,

    /// <summary>Either way, for categories, whose values may be codes.</summary>
    WordsOrSubstring,
}

/// <summary>An <c>always</c> rule.</summary>
internal sealed record PhraseRule(
    int Input,
    string[] Phrases,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    PhraseMatching Matching = PhraseMatching.Substring)
{
    private const int MaxLengthOnStack = 1024;

    private readonly SubstringSearch _substrings = new([.. Phrases.Where(phrase => IsSubstring(phrase, Matching))]);
    private readonly WordSearch? _words = Matching == PhraseMatching.Substring ? null : new WordSearch(Phrases);

    /// <summary>
    /// The first phrase that the row holds letter for letter, or else the row's own words that stand for one. Either
    /// can be found in the text again, to be marked.
    /// </summary>
    public string? Find(ReadOnlySpan<Cell> row)
    {
        if (row[Input].Text is not { } cell)
        {
            return null;
        }

        var source = Unicode.Compose(cell);
        var fitsStack = source.Length <= MaxLengthOnStack;
        var characters = fitsStack ? stackalloc char[source.Length] : new char[source.Length];
        var origins = fitsStack ? stackalloc int[source.Length] : new int[source.Length];
        var text = new FoldedText(source, characters, origins);
        return _substrings.Find(text) ?? _words?.Find(text);
    }

    // Codes and signs are not words. Scripts without capitals either have no spaces, as Chinese and Thai, or may join
    // articles and prepositions to the front of a word, as Arabic and Hebrew do.
    private static bool IsSubstring(string phrase, PhraseMatching matching)
    {
        var folded = FoldedText.Fold(phrase).TrimStart();
        var startsWithWord = folded is [var first, ..] && char.IsLower(first);
        return matching != PhraseMatching.Words || !startsWithWord || folded.Any(char.IsDigit);
    }
}
