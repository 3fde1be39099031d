using System.Text;

namespace ServerlessML.Scoring.Text;

internal static class Unicode
{
    /// <summary>Takes off spaces of every width, and the invisible marks that exports leave around a value.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && IsPadding(text[0]))
        {
            text = text[1..];
        }

        while (!text.IsEmpty && IsPadding(text[^1]))
        {
            text = text[..^1];
        }

        return text;
    }

    /// <summary>Trims, and puts one plain space for each run of padding inside.</summary>
    public static string OneLine(ReadOnlySpan<char> text)
    {
        text = Trim(text);
        if (!text.ContainsAnyExceptInRange(' ', '~') && !text.Contains("  ", StringComparison.Ordinal))
        {
            return text.ToString();
        }

        var line = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (!IsPadding(character))
            {
                line.Append(character);
            }
            else if (line[^1] != ' ')
            {
                line.Append(' ');
            }
        }

        return line.ToString();
    }

    /// <summary>Unlike <see cref="string.Normalize()"/>, this accepts text that is not well formed.</summary>
    public static string Normalize(ReadOnlySpan<char> text, NormalizationForm form)
    {
        if (Ascii.IsValid(text))
        {
            return text.ToString();
        }

        // The round trip replaces lone surrogates. Normalize also refuses the noncharacter U+FFFE.
        var wellFormed = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text.ToArray()));
        return wellFormed.Replace('\uFFFE', '\uFFFD').Normalize(form);
    }

    /// <summary>The text with each letter and its accents as one character, where Unicode has one.</summary>
    public static string Compose(string text) => Ascii.IsValid(text) ? text : Normalize(text, NormalizationForm.FormC);

    public static bool IsApostrophe(int character) => character is '\'' or '\u2019' or '\u02BC';

    public static string WithoutApostrophes(string text) =>
        text.Replace("'", "").Replace("\u2019", "").Replace("\u02BC", "");

    /// <summary>Of a script without spaces between words: Thai and Lao, Myanmar, Khmer, kana, or Han.</summary>
    public static bool IsUnspaced(int character) => character
        is (>= 0x0E00 and <= 0x0EFF) or (>= 0x1000 and <= 0x109F) or (>= 0x1780 and <= 0x17FF)
        or (>= 0x3040 and <= 0x30FF) or (>= 0x3400 and <= 0x9FFF) or (>= 0x20000 and <= 0x3FFFF);

    /// <summary>White space, controls, the byte-order mark, the zero-width space and the direction marks.</summary>
    private static bool IsPadding(char character) =>
        character is <= ' ' or '\uFEFF' or '\u200B' or '\u200E' or '\u200F'
        || (character > '~' && (char.IsWhiteSpace(character) || char.IsControl(character)));
}
