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

    /// <summary>A quick test that spares most words the search for a slip.</summary>
    public bool MayBegin(ReadOnlySpan<char> text)
    {
        // No slip but a swap touches the first letter.
        if (text is [var first, var second, ..] && first != Text[0] && second != Text[0])
        {
            return false;
        }

        // Nor does a safe one bring a letter from further on than the fourth to the third place.
        return Tolerance == SlipTolerance.Any
            || text is not [_, _, var third and not ' ', ..]
            || Text.Length < 4
            || Text.AsSpan(0, 4).Contains(third);
    }

    /// <summary>How many characters at the start of a text spell the form, whole or in two parts.</summary>
    public int? LengthIn(ReadOnlySpan<char> text)
    {
        var shared = text.CommonPrefixLength(Text);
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
