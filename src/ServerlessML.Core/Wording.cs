using System.Text;

namespace ServerlessML.Core;

/// <summary>Names, lists and places as sentences write them. <see cref="Phrasing"/> does the same for figures.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 8;

    /// <summary>Users' text, kept short and unable to steer a terminal.</summary>
    public static string Quote(string text)
    {
        var shown = text.EnumerateRunes().Take(LongestQuote).ToArray();
        var cut = shown.Sum(rune => rune.Utf16SequenceLength) < text.Length ? "..." : "";
        var printable = shown.Select(rune => Rune.IsControl(rune) ? " " : rune.ToString());
        return $"'{string.Concat(printable)}{cut}'";
    }

    public static string Quote(IEnumerable<string> texts) => List(texts.Select(Quote));

    public static string List(IEnumerable<string> items)
    {
        var all = items.ToArray();
        var more = all.Length > LongestList ? $" and {Phrasing.Count(all.Length - LongestList)} more" : "";
        return string.Join(", ", all.Take(LongestList)) + more;
    }

    /// <param name="column">May be empty.</param>
    public static string Place(string file, int line, string column) =>
        $"{file}, line {line}{(column.Length > 0 ? $", column {Quote(column)}" : "")}";

    public static string Count(long count, string noun) => $"{Phrasing.Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Megabytes(long bytes) => $"{Phrasing.Count(bytes >> 20)} MB";
}
