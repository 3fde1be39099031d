using System.Text;

namespace ServerlessML.Core.Tables;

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

        var wellFormed = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text.ToArray()));
        return wellFormed.Replace('\uFFFE', '\uFFFD').Normalize(form);
    }

    private static bool IsPadding(char character) =>
        character is <= ' ' or '\uFEFF' or '\u200B' or '\u200E' or '\u200F'
        || (character > '~' && (char.IsWhiteSpace(character) || char.IsControl(character)));
}
