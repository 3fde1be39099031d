using System.Buffers;
using System.Globalization;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Rules;

/// <summary>An <c>always</c> rule. Case, apostrophes, hyphens and spacing do not matter to it.</summary>
internal sealed record PhraseRule(int Input, string[] Phrases)
{
    private const int MaxLengthOnStack = 1024;

    private readonly string[] _normalized = Array.ConvertAll(Phrases, Normalize);
    private readonly SearchValues<string> _any =
        SearchValues.Create(Array.ConvertAll(Phrases, Normalize), StringComparison.Ordinal);

    /// <summary>The first phrase that the row holds, if any.</summary>
    public string? Find(ReadOnlySpan<Cell> row)
    {
        if (row[Input].Text is not { } text)
        {
            return null;
        }

        var normalized = Normalize(text);
        if (!normalized.AsSpan().ContainsAny(_any))
        {
            return null;
        }

        return Phrases[Array.FindIndex(_normalized, phrase => normalized.Contains(phrase, StringComparison.Ordinal))];
    }

    private static string Normalize(string text)
    {
        text = TokenizedText.Compose(text);
        var normalized = text.Length <= MaxLengthOnStack ? stackalloc char[text.Length] : new char[text.Length];
        var length = 0;
        foreach (var character in text)
        {
            var category = char.GetUnicodeCategory(character);
            if (char.IsWhiteSpace(character) || category == UnicodeCategory.DashPunctuation)
            {
                if (length == 0 || normalized[length - 1] != ' ')
                {
                    normalized[length++] = ' ';
                }
            }
            else if (!TokenizedText.IsApostrophe(character) && category != UnicodeCategory.Format)
            {
                normalized[length++] = char.ToLowerInvariant(character);
            }
        }

        return new string(normalized[..length]);
    }
}
