using System.Buffers;
using System.Globalization;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Rules;

/// <summary>An <c>always</c> rule. Case, apostrophes, hyphens and spacing do not matter to it.</summary>
internal sealed record PhraseRule(int Input, string[] Phrases)
{
    private readonly string[] _folded = Array.ConvertAll(Phrases, Fold);
    private readonly SearchValues<string> _any =
        SearchValues.Create(Array.ConvertAll(Phrases, Fold), StringComparison.Ordinal);

    /// <summary>The first phrase that the row holds, if any.</summary>
    public string? Find(ReadOnlySpan<Cell> row)
    {
        if (row[Input].Text is not { } text)
        {
            return null;
        }

        var folded = Fold(text);
        return folded.AsSpan().ContainsAny(_any)
            ? Phrases[Array.FindIndex(_folded, phrase => folded.Contains(phrase, StringComparison.Ordinal))]
            : null;
    }

    private static string Fold(string text)
    {
        text = TokenizedText.Compose(text);
        var folded = text.Length <= 1024 ? stackalloc char[text.Length] : new char[text.Length];
        var length = 0;
        foreach (var character in text)
        {
            var category = char.GetUnicodeCategory(character);
            if (char.IsWhiteSpace(character) || category == UnicodeCategory.DashPunctuation)
            {
                if (length == 0 || folded[length - 1] != ' ')
                {
                    folded[length++] = ' ';
                }
            }
            else if (!TokenizedText.IsApostrophe(character) && category != UnicodeCategory.Format)
            {
                folded[length++] = char.ToLowerInvariant(character);
            }
        }

        return new string(folded[..length]);
    }
}
