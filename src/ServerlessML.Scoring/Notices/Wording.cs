using System.Globalization;
using System.Text;

namespace ServerlessML.Scoring.Notices;

/// <summary>Numbers, names, lists and places as sentences write them, the same in any culture.</summary>
internal static class Wording
{
    private const int MaxQuoteLength = 60;
    private const int MaxListLength = 8;

    /// <summary>Users' text, kept short and unable to steer a terminal.</summary>
    public static string Quote(string text)
    {
        var shown = text.EnumerateRunes().Take(MaxQuoteLength).ToArray();
        var ellipsis = shown.Sum(rune => rune.Utf16SequenceLength) < text.Length ? "..." : "";
        var printable = shown.Select(rune => Rune.IsControl(rune) ? " " : rune.ToString());
        return $"'{string.Concat(printable)}{ellipsis}'";
    }

    public static string Quote(IEnumerable<string> texts) => List(texts.Select(Quote));

    public static string List(IEnumerable<string> items)
    {
        var all = items.ToArray();
        var more = all.Length > MaxListLength ? $" and {Count(all.Length - MaxListLength)} more" : "";
        return string.Join(", ", all.Take(MaxListLength)) + more;
    }

    /// <param name="column">May be empty.</param>
    public static string Place(string file, int line, string column) =>
        column.Length > 0 ? $"{file}, line {line}, column {Quote(column)}" : $"{file}, line {line}";

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{Count(count)} {noun}s";

    public static string Megabytes(long bytes) => $"{Count(bytes >> 20)} MB";

    /// <summary>Never rounds to 0% or 100% what is neither.</summary>
    public static string Percent(double share) => share switch
    {
        > 0 and < 0.0005 => "<0.1%",
        >= 0.9995 and < 1 => ">99.9%",
        _ => (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%",
    };

    /// <summary>Three decimals. Adding zero keeps a tiny negative score from showing as -0.000.</summary>
    public static string Score(double score) =>
        (Math.Round(score, 3) + 0.0).ToString("0.000", CultureInfo.InvariantCulture);

    /// <summary>About four digits of a number of any size.</summary>
    public static string Quantity(double value)
    {
        var format = Math.Abs(value) switch
        {
            >= 1e12 or (> 0 and < 1e-4) => "0.##e0",
            >= 1000 => "N0",
            >= 10 => "0.##",
            >= 0.1 => "0.###",
            < 0.01 => "0.######",
            _ => "0.####",
        };
        return value.ToString(format, CultureInfo.InvariantCulture);
    }
}
