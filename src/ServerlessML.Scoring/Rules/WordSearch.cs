namespace ServerlessML.Scoring.Rules;

/// <summary>Finds phrases from the start of a word, trying at each word only those that can begin as it does.</summary>
internal sealed class WordSearch(IEnumerable<string> phrases)
{
    private readonly PhraseIndex _index = new(phrases);

    /// <summary>
    /// The first of the phrases that the text holds letter for letter, or else its first words that stand for one.
    /// </summary>
    public string? Find(in FoldedText text)
    {
        PhraseStart? literal = null;
        string? variant = null;
        var characters = text.Characters;
        for (var start = 0; start < characters.Length; start = text.NextBoundary(start + 1))
        {
            var rest = characters[start..];
            if (rest[0] == ' ')
            {
                continue;
            }

            var letters = WordForm.LettersAt(rest);
            foreach (var phrase in _index.StartsFor(rest))
            {
                if (!phrase.MayMatch(letters) || phrase.Pattern.Match(phrase.FirstForm, text, start) is not { } end)
                {
                    continue;
                }

                if (!phrase.Pattern.IsLiteralIn(characters[start..end]))
                {
                    variant ??= text.Original(start, end);
                }
                else if (literal is null || phrase.Order < literal.Order)
                {
                    literal = phrase;
                }
            }

            variant ??= FindAfterRunOn(text, start);
        }

        return literal?.Pattern.Phrase ?? variant;
    }

    private string? FindAfterRunOn(in FoldedText text, int start)
    {
        var rest = text.Characters[start..];
        foreach (var runOn in RunOns.Before(rest[0]))
        {
            if (rest.StartsWith(runOn) && MatchSeveralWords(text, start + runOn.Length) is { } end)
            {
                return text.Original(start, end);
            }
        }

        return null;
    }

    // A phrase of one word is not looked for after a run-on, or "patient" would fire on "impatient".
    private int? MatchSeveralWords(in FoldedText text, int start)
    {
        var rest = text.Characters[start..];
        var letters = WordForm.LettersAt(rest);
        foreach (var phrase in _index.StartsFor(rest))
        {
            if (phrase.MayMatch(letters)
                && phrase.Pattern.HasSeveralWords
                && phrase.Pattern.Match(phrase.FirstForm, text, start) is { } end)
            {
                return end;
            }
        }

        return null;
    }
}
