using System.Text;
using System.Text.RegularExpressions;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Reading;

/// <summary>Knows the things that people take for a table, so that each gets its own message.</summary>
internal static partial class NotATable
{
    private const int Looked = 2048;

    /// <exception cref="InputException">The text is something else.</exception>
    public static void Refuse(ReadOnlySpan<byte> head, string name)
    {
        var text = Encoding.UTF8.GetString(head[..Math.Min(head.Length, Looked)]);
        var controls = text.Count(character => character is (> '\0' and < '\t') or (> '\r' and < ' ' and not '\e'));
        var cause = text.TrimStart() switch
        {
            var start when Markup().IsMatch(start) =>
                "is a web page or XML, not a table. A download that fails often saves an error page: fetch it again.",
            var start when Json().IsMatch(start) =>
                "is JSON, not a table. If it came from a download it may be an error message; "
                + "otherwise export it as CSV.",
            var start when start.StartsWith("version https://git-lfs", StringComparison.Ordinal) =>
                "is a Git LFS pointer, not the table itself. Run 'git lfs pull'.",
            var start when controls > Math.Max(2, text.Length / 50) || Binary().IsMatch(start) =>
                "is not a text table. Give CSV, plain or in .gz or .zip, or an .xlsx workbook.",
            _ => null,
        };
        if (cause is not null)
        {
            throw new InputException($"{name} {cause}");
        }
    }

    [GeneratedRegex(
        @"\A<(!doctype|!--|\?xml|(html|head|body|title|h1|error|table|div|meta|script)[\s>][^,;\t])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Markup();

    [GeneratedRegex("""\A(\[\s*)?\{\s*("[^"]*"\s*:|\})""")]
    private static partial Regex Json();

    [GeneratedRegex(@"\A(%PDF-|PAR1\x15|PK\x03\x04|SQLite format)")]
    private static partial Regex Binary();
}
