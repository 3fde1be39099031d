using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Reasons;

/// <summary>Cuts a text into phrases of a few words, at the places where a reader would pause.</summary>
internal static class Phrases
{
    private const int MaxWords = 8;

    /// <summary>Each phrase's characters in <see cref="TokenizedText.Text"/>. None is only function words.</summary>
    public static List<Range> Of(TokenizedText text)
    {
        var words = text.Tokens;
        var phrases = new List<Range>();
        var first = 0;
        for (var next = 1; next <= words.Length; next++)
        {
            if (next == words.Length || words[next].StartsClause || EnglishWords.IsConjunction(words[next]))
            {
                var startsWithConjunction = EnglishWords.IsConjunction(words[first]);
                AddClause(words[(startsWithConjunction ? first + 1 : first)..next], phrases);
                first = next;
            }
        }

        return phrases;
    }

    private static void AddClause(ReadOnlySpan<Token> words, List<Range> phrases)
    {
        if (words.Length > MaxWords)
        {
            var cut = BestCut(words);
            AddClause(words[..cut], phrases);
            AddClause(words[cut..], phrases);
        }
        else if (HasContent(words))
        {
            phrases.Add(words[0].Start..words[^1].End);
        }
    }

    /// <summary>
    /// Near the middle, and if possible where a function word follows a word of content, as in "took the pills | in the
    /// night".
    /// </summary>
    private static int BestCut(ReadOnlySpan<Token> words)
    {
        var middle = words.Length / 2;
        for (var distance = 0; distance <= middle / 2; distance++)
        {
            foreach (var cut in (ReadOnlySpan<int>)[middle + distance, middle - distance])
            {
                if (EnglishWords.IsFunctionWord(words[cut]) && !EnglishWords.IsFunctionWord(words[cut - 1]))
                {
                    return cut;
                }
            }
        }

        return middle;
    }

    private static bool HasContent(ReadOnlySpan<Token> words)
    {
        foreach (var word in words)
        {
            if (!EnglishWords.IsFunctionWord(word))
            {
                return true;
            }
        }

        return false;
    }
}
