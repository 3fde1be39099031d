using System.Text;
using System.Text.RegularExpressions;

namespace ServerlessML.Cli.Output;

/// <summary>Keeps text from files and messages from steering the terminal that shows it.</summary>
internal static partial class PlainText
{
    private const char ReplacementCharacter = '\uFFFD';

    public static string Line(string text) => string.Concat(text.Select(character => character switch
    {
        '\t' or '\r' or '\n' => ' ',
        _ when char.IsControl(character) || IsBidiControl(character) => ReplacementCharacter,
        _ => character,
    }));

    public static string Lines(string text) =>
        string.Join(Environment.NewLine, text.Split(["\r\n", "\n"], StringSplitOptions.None).Select(Line));

    /// <summary>A connection string in the wrong place would otherwise be quoted back in an error.</summary>
    public static string WithoutSecrets(string text) => Secret().Replace(text, "$1=***");

    /// <summary>The start of a long text and an ellipsis. The cut never halves a character such as an emoji.</summary>
    public static string Shorten(string text, int maxLength, string ellipsis = "...")
    {
        if (text.Length <= maxLength)
        {
            return text;
        }

        var length = char.IsLowSurrogate(text[maxLength]) ? maxLength - 1 : maxLength;
        return text[..length] + ellipsis;
    }

    public static IEnumerable<string> Wrap(string text, int width)
    {
        var line = new StringBuilder();
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > width)
            {
                yield return line.ToString();
                line.Clear();
            }

            line.Append(line.Length > 0 ? " " : "").Append(word);
        }

        yield return line.ToString();
    }

    // Unicode's bidirectional embeddings, overrides and isolates can reverse the text that follows them.
    private static bool IsBidiControl(char character) =>
        character is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    [GeneratedRegex(@"\b(AccountKey|SharedAccessKey|SharedAccessSignature|sig)=[^;&\s']+", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();
}
