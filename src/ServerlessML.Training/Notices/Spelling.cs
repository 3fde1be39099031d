using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Notices;

/// <summary>Suggests the name that a mistyped one was meant to be.</summary>
internal static class Spelling
{
    // The edit distance takes quadratic time, and nobody types a name this long.
    private const int MaxWordLength = 200;
    private const double CharactersPerTypo = 4;
    private const int MinSubstringLength = 3;

    /// <summary>A sentence to append, with the space before it; empty when nothing is near.</summary>
    public static string Suggest(string word, IEnumerable<string> known) => DidYouMean(Nearest(word, known));

    /// <summary>A sentence to append, with the space before it; empty without a suggestion.</summary>
    public static string DidYouMean(string? suggestion) =>
        suggestion is null ? "" : $" Did you mean {Wording.Quote(suggestion)}?";

    /// <summary>The known word that was most likely meant, if any is near.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        var typed = ColumnName.Normalize(word);
        if (typed.Length > MaxWordLength)
        {
            return null;
        }

        var maxDistance = Math.Round(typed.Length / CharactersPerTypo, MidpointRounding.AwayFromZero);
        var nearestFirst =
            from candidate in known
            let normalized = ColumnName.Normalize(candidate)
            let distance = EditDistance(typed, normalized)
            where distance <= maxDistance || OneContainsTheOther(typed, normalized)
            orderby distance
            select candidate;
        return nearestFirst.FirstOrDefault();
    }

    private static bool OneContainsTheOther(string left, string right) =>
        Math.Min(left.Length, right.Length) >= MinSubstringLength
        && (left.Contains(right, StringComparison.Ordinal) || right.Contains(left, StringComparison.Ordinal));

    /// <summary>
    /// The restricted Damerau-Levenshtein distance (optimal string alignment): the fewest insertions, deletions,
    /// substitutions and swaps of neighbours that turn one word into the other.
    /// </summary>
    private static int EditDistance(string left, string right)
    {
        // cost[i, j] is the distance between the first i characters of left and the first j of right.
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

                var substitution = cost[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1);
                var insertionOrDeletion = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                cost[i, j] = Math.Min(substitution, insertionOrDeletion);

                var isSwap = i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1];
                if (isSwap)
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[left.Length, right.Length];
    }
}
