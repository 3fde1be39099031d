namespace ServerlessML.Scoring.Rules;

/// <summary>The first two characters of a match.</summary>
/// <param name="Second">Null for any.</param>
internal readonly record struct Opening(char First, char? Second)
{
    public static Opening Of(string word) => new(word[0], word.Length > 1 ? word[1] : null);
}

/// <summary>One way to write a word of a phrase.</summary>
/// <param name="Words">How many of the phrase's words it stands for, which is two for a contraction.</param>
/// <param name="IsStem">Whether any letters may follow it.</param>
internal sealed record WordForm(string Text, int Words, SlipTolerance Tolerance, bool IsStem)
{
    // "My self" is "myself", but "a live" is not "alive".
    private const int MinPartLength = 2;

    // More would rule out few more words, since a longer stretch of any text has most of the common letters.
    private const int LettersCompared = 5;

    /// <summary>
    /// The letters at the start of a text. There is one more than of <see cref="SureLetters"/>, because a slip or a
    /// space may push those along by one place.
    /// </summary>
    public static LetterSet LettersAt(ReadOnlySpan<char> text) => LetterSet.OfStart(text, LettersCompared + 1);

    /// <summary>Its first letters that no safe slip takes away. Any other slip takes at most one of them.</summary>
    public LetterSet SureLetters()
    {
        var start = Text.Take(LettersCompared);
        var mayLoseVowel = Text.Count(Inflections.IsVowel) == 1;
        char[] sure = [.. mayLoseVowel ? start.Where(letter => !Inflections.IsVowel(letter)) : start];
        return LetterSet.OfStart(sure, sure.Length);
    }

    public IEnumerable<Opening> Openings()
    {
        if (Text is not [var first, var second, .. var others])
        {
            return [Opening.Of(Text)];
        }

        Opening swapped = new(second, first);
        return Tolerance switch
        {
            SlipTolerance.None => [new(first, second)],
            SlipTolerance.Any => [new(first, null), swapped],
            _ => [new(first, second), new(first, first), Opening.Of(first + others), swapped],
        };
    }

    /// <summary>No slip but a swap touches the first letter.</summary>
    public bool MayBegin(ReadOnlySpan<char> text) =>
        text.StartsWith(Text[0]) || (text.Length > 1 && text[1] == Text[0]);

    /// <summary>How many characters at the start of a text spell the form, whole or in two parts.</summary>
    /// <param name="shared">How many characters the text and the form begin with alike.</param>
    public int? LengthIn(ReadOnlySpan<char> text, int shared)
    {
        if (shared == Text.Length)
        {
            return shared;
        }

        var isInTwoParts = Math.Min(shared, Text.Length - shared) >= MinPartLength
            && text[shared..] is [' ', .. var secondPart]
            && secondPart.StartsWith(Text.AsSpan(shared));
        return isInTwoParts ? Text.Length + 1 : null;
    }
}
