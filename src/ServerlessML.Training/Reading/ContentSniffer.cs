using System.Text;
using System.Text.RegularExpressions;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Reading;

/// <summary>Recognises the files that people mistake for a table, so that each gets its own message.</summary>
internal static partial class ContentSniffer
{
    private const int SniffedBytes = 2048;

    // Text may hold a few control characters: two in any file, or one in fifty.
    private const int ToleratedControls = 2;
    private const int CharactersPerToleratedControl = 50;

    /// <exception cref="InputException">The text is something else.</exception>
    public static void EnsureTable(ReadOnlySpan<byte> head, string file)
    {
        var text = Encoding.UTF8.GetString(head[..Math.Min(head.Length, SniffedBytes)]);
        var start = text.TrimStart();
        var error = start switch
        {
            _ when Markup().IsMatch(start) => FileErrors.IsMarkup(file),
            _ when Json().IsMatch(start) => FileErrors.IsJson(file),
            _ when start.StartsWith("version https://git-lfs", StringComparison.Ordinal) =>
                FileErrors.IsLfsPointer(file),
            _ when HasManyControls(text) || BinarySignature().IsMatch(start) => FileErrors.IsBinary(file),
            _ => null,
        };
        if (error is not null)
        {
            throw new InputException(error);
        }
    }

    private static bool HasManyControls(string text)
    {
        var controls = text.Count(character => character is (> '\0' and < '\t') or (> '\r' and < ' ' and not '\e'));
        return controls > Math.Max(ToleratedControls, text.Length / CharactersPerToleratedControl);
    }

    [GeneratedRegex(
        @"\A<(!doctype|!--|\?xml|(html|head|body|title|h1|error|table|div|meta|script)[\s>][^,;\t])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Markup();

    [GeneratedRegex("""\A(\[\s*)?\{\s*("[^"]*"\s*:|\})""")]
    private static partial Regex Json();

    [GeneratedRegex(@"\A(%PDF-|PAR1\x15|PK\x03\x04|SQLite format)")]
    private static partial Regex BinarySignature();
}
