using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Notices;

internal static class Spelling
{
    private const int LongestWord = 200;

    /// <summary>A sentence to append, with the space before it; empty when nothing is near.</summary>
    public static string Suggest(string word, IEnumerable<string> known) =>
        Nearest(word, known) is { } nearest ? $" Did you mean {Wording.Quote(nearest)}?" : "";

    /// <summary>The known word that was most likely meant, if any is near.</summary>
    private static string? Nearest(string word, IEnumerable<string> known)
    {
        var typed = ColumnName.Normalize(word);
        return typed.Length > LongestWord ? null : known
            .Select(candidate => (Word: candidate, Folded: ColumnName.Normalize(candidate)))
            .Select(candidate => (candidate.Word, candidate.Folded, Distance: Distance(typed, candidate.Folded)))
            .Where(candidate => candidate.Distance <= (typed.Length + 2) / 4 || Overlap(typed, candidate.Folded))
            .OrderBy(candidate => candidate.Distance)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();
    }

    private static bool Overlap(string left, string right) =>
        Math.Min(left.Length, right.Length) >= 3
        && (left.Contains(right, StringComparison.Ordinal) || right.Contains(left, StringComparison.Ordinal));

    /// <summary>The fewest insertions, deletions, changes and swaps of neighbours that make one the other.</summary>
    private static int Distance(string left, string right)
    {
        var cost = new int[left.Length + 1, right.Length + 1];
        for (var i = 0; i <= left.Length; i++)
        {
            for (var j = 0; j <= right.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var swapped = i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1];
                var aligned = left[i - 1] == right[j - 1] ? cost[i - 1, j - 1]
                    : 1 + (swapped ? cost[i - 2, j - 2] : cost[i - 1, j - 1]);
                cost[i, j] = Math.Min(aligned, 1 + Math.Min(cost[i - 1, j], cost[i, j - 1]));
            }
        }

        return cost[left.Length, right.Length];
    }
}
