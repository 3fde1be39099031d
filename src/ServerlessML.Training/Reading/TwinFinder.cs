using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Reading;

/// <summary>
/// Finds spellings that would be read as one value, though one file has both often: <c>0042</c> and <c>042</c>,
/// <c>2.1</c> and <c>2.10</c>, or <c>NA</c> and a blank. No program writes one value in two ways, so they differ.
/// </summary>
internal sealed class TwinFinder
{
    private const int MinRows = 5;
    private const int MaxRatio = 20;
    private const int MaxSpellings = 1000;

    /// <summary>
    /// The markers that may be an answer, the likeliest last. Of two twins, the earlier stays missing.
    /// </summary>
    private static readonly string[] Answers = ["?", "N.A.", "N/A", "NA", "NONE"];

    private readonly Dictionary<double, List<(string Text, int Rows)>> _spellings = [];
    private int _count;

    /// <param name="value">NaN for a marker of a missing value.</param>
    /// <returns>The spellings to keep as they are written, now that this one has been met.</returns>
    public string[] Observe(ReadOnlySpan<char> text, double value, int rows) =>
        rows < MinRows || _count == MaxSpellings ? [] : Remember(text.ToString(), value, rows);

    private string[] Remember(string spelling, double value, int rows)
    {
        _spellings.TryAdd(value, []);
        var known = _spellings[value];
        if (known.Exists(other => other.Text.Equals(spelling, StringComparison.OrdinalIgnoreCase)))
        {
            return [];
        }

        var rivals = known.FindAll(other => Math.Max(rows, other.Rows) <= MaxRatio * Math.Min(rows, other.Rows));
        known.Add((spelling, rows));
        _count++;
        Func<string, string, string[]> choose = double.IsNaN(value) ? AnswerAmong : CodesAmong;
        return [.. rivals.SelectMany(other => choose(spelling, other.Text))];
    }

    private static string[] AnswerAmong(string one, string other)
    {
        var likelier = RankOf(one) > RankOf(other) ? one : other;
        return RankOf(likelier) >= 0 ? [likelier] : [];

        static int RankOf(string marker) => Array.IndexOf(Answers, marker.ToUpperInvariant());
    }

    /// <summary>Zeros after a whole number, as in 2.0, and signs and separators make no other code.</summary>
    private static string[] CodesAmong(string one, string other)
    {
        var areCodes = IsCode(one) && IsCode(other) && Math.Max(one.Length, other.Length) <= NumberParser.ExactDigits;
        var areVersions = IsVersion(one) && IsVersion(other);
        return areCodes || areVersions ? [one, other] : [];

        static bool IsCode(string text) => text.All(character => char.IsAsciiDigit(character) || character is 'E');

        static bool IsVersion(string text) =>
            text.Split('.') is [_, [not '0', ..]] && !text.AsSpan().ContainsAnyExcept(NumberParser.DigitsAndMarks);
    }
}
