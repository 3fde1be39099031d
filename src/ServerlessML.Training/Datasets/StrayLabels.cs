using ServerlessML.Training.Ingestion;

namespace ServerlessML.Training.Datasets;

/// <summary>
/// A label of one or two rows beside full classes is a typo, which would change the task or pass as negative.
/// </summary>
internal static class StrayLabels
{
    /// <summary>From this many rows on, a label of two rows is a stray as well as a label of one.</summary>
    private const int ManyRows = 500;

    private const double MaxStrayShare = RejectionLimits.MaxUnreadableShare / 2;

    /// <param name="counts">For each label, its rows.</param>
    /// <param name="positives">These are classes however rare, and together they make one.</param>
    public static List<string> Find(string[] labels, int[] counts, IReadOnlyList<string> positives)
    {
        var rows = counts.Sum();
        var maxStrayCount = rows >= ManyRows ? 2 : 1;
        var strays = Enumerable.Range(0, labels.Length)
            .Where(label => counts[label] <= maxStrayCount && !IsPositive(labels[label]))
            .ToList();
        var furtherPositives = Math.Max(labels.Count(IsPositive) - 1, 0);
        var classes = labels.Length - strays.Count - furtherPositives;
        var isOneVersusRest = classes > 2 && positives.Count > 0;
        var areTooMany = strays.Sum(label => counts[label]) > MaxStrayShare * rows;
        return classes < 2 || isOneVersusRest || areTooMany ? [] : strays.ConvertAll(label => labels[label]);

        bool IsPositive(string label) => positives.Contains(label, StringComparer.OrdinalIgnoreCase);
    }
}
