using System.Text;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Familiarity;

/// <summary>Tells the words of a language from the names, numbers, addresses and emoji among them.</summary>
internal static class ProseWords
{
    private const int MaxWordsOfGreetingAndName = 3;
    private const int WordsShowingCase = 10;

    public static bool Includes(TokenizedText text, Token word)
    {
        var letters = text.Text.AsSpan(word.Start, word.Length);
        Rune.DecodeFromUtf16(letters, out var first, out _);
        var isName = !word.StartsClause && letters is [>= 'A' and <= 'Z', >= 'a' and <= 'z', ..] && !IsTitleCase(text);
        var isCode = letters.ContainsAnyInRange('0', '9');
        return Rune.IsLetter(first) && !isName && !isCode && !IsInAddress(text.Text, word);
    }

    /// <summary>Some people begin every word with a capital, which then marks no name.</summary>
    private static bool IsTitleCase(TokenizedText text)
    {
        foreach (var word in text.Tokens[..Math.Min(text.Tokens.Length, WordsShowingCase)])
        {
            if (char.IsLower(text.Text[word.Start]))
            {
                return false;
            }
        }

        return text.Tokens.Length > MaxWordsOfGreetingAndName;
    }

    private static bool IsInAddress(ReadOnlySpan<char> text, Token word)
    {
        var before = text[..word.Start];
        var after = text[word.End..];
        return (before is [.., var previous] && IsAddressMark(previous))
            || (after is [var next, ..] && IsAddressMark(next))
            || before is [.., >= 'a' and <= 'z', '.']
            || after is ['.', >= 'a' and <= 'z', ..] or [':', '/', ..];
    }

    private static bool IsAddressMark(char character) => character is '@' or '#' or '/' or '\\' or '_' or '=';
}
