using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;

namespace ServerlessML.Training.Datasets;

/// <summary>
/// Finds a column whose small groups of rows share their label, which a split by row would reward remembering.
/// </summary>
internal static class UndeclaredGroup
{
    private const int FewestPairs = 20;

    /// <summary>From 0, when two rows of a group are no more alike than any two, to 1 when they always agree.</summary>
    private const double LeastAgreement = 0.6;

    /// <param name="target">For every loaded row, NaN where it has no label.</param>
    /// <param name="keyColumn">Its groups are kept together already.</param>
    public static string? Warn(
        IReadOnlyList<IngestedFile> files,
        RowLedger ledger,
        Target target,
        ColumnSpec? keyColumn)
    {
        var declared = new ColumnMatcher(keyColumn is null ? [] : [keyColumn]);
        var suspect = files
            .SelectMany((file, index) => file.Repeats.Select(column => (column.Name, Labels: Labels(column, index))))
            .Where(column => !declared.TryMatch(column.Name, out _, out _))
            .Where(column => !ColumnName.AreSame(column.Name, target.Column))
            .FirstOrDefault(column => Agreement(column.Labels, target.Task) >= LeastAgreement)
            .Name;
        return suspect is null
            ? null
            : $"Rows with the same {Wording.Quote(suspect)} mostly share their label. They will fall on both sides of "
                + $"the split and inflate the figures, unless the recipe has \"group\": \"{suspect}\".";

        List<(double, double)> Labels(GroupColumnCandidate column, int file) =>
        [
            .. column.Pairs
                .Select(line => ledger.Find(file, line) is { } row ? target.Values[row] : double.NaN)
                .Chunk(2)
                .Where(pair => !double.IsNaN(pair[0] + pair[1]))
                .Select(pair => (pair[0], pair[1])),
        ];
    }

    private static double Agreement(List<(double First, double Second)> pairs, TaskKind task)
    {
        if (pairs.Count < FewestPairs)
        {
            return 0;
        }

        var within = pairs.Average(pair => Distance(pair.First, pair.Second));
        var between = pairs.Average(one => pairs.Average(other => Distance(one.First, other.Second)));

        // With a rare class, a few pairs that agree by luck would look like a rule.
        var isTelling = task == TaskKind.Regression ? between > 0 : between * pairs.Count >= 8;
        return isTelling ? 1 - (within / between) : 0;

        double Distance(double left, double right) =>
            task == TaskKind.Regression ? Math.Abs(left - right) : left == right ? 0 : 1;
    }
}
