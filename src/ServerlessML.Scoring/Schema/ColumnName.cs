using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Schema;

/// <summary>Column names compare by their letters and digits alone, in any case.</summary>
internal static partial class ColumnName
{
    public const int MaxLength = 1024;

    public static bool AreSame(string left, string right) => Normalize(left) == Normalize(right);

    public static string Normalize(string name) => Normalize(name, new char[name.Length]).ToString();

    /// <param name="buffer">At least as long as the name.</param>
    public static ReadOnlySpan<char> Normalize(ReadOnlySpan<char> name, Span<char> buffer)
    {
        var plain = Ascii.IsValid(name) ? name : Unicode.Normalize(name, NormalizationForm.FormKC);
        if (plain.Length > buffer.Length)
        {
            buffer = new char[plain.Length];
        }

        var length = 0;
        foreach (var character in plain)
        {
            if (char.IsLetterOrDigit(character) || char.GetUnicodeCategory(character) is
                UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark or UnicodeCategory.Surrogate)
            {
                buffer[length++] = char.ToUpperInvariant(character);
            }
        }

        // A name such as "#" or "%" has nothing else to go by.
        return length == 0 ? plain.Trim() : buffer[..length];
    }

    /// <summary>The lower-case words of <c>RowID</c>, <c>row_id</c> or <c>Row id</c>.</summary>
    public static string[] Words(string name) =>
        [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|#")]
    private static partial Regex Word();
}
