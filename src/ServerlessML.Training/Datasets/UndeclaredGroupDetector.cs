using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;

namespace ServerlessML.Training.Datasets;

/// <summary>
/// Finds group leakage: a column whose small groups of rows share their label, so that a split by row would reward
/// remembering the groups.
/// </summary>
internal static class UndeclaredGroupDetector
{
    private const int MinPairs = 20;
    private const double MinAgreement = 0.6;

    /// <summary>With a rare class, a few pairs that agree by luck would look like a rule.</summary>
    private const int MinExpectedDisagreements = 8;

    /// <param name="target">For every loaded row, NaN where it has no label.</param>
    /// <param name="keyColumn">Its groups are kept together already.</param>
    /// <returns>The first such column, if there is one.</returns>
    public static GroupColumnCandidate? Find(
        IReadOnlyList<IngestedFile> files,
        RowLedger ledger,
        Target target,
        ColumnSpec? keyColumn)
    {
        var declared = new ColumnMatcher(keyColumn is null ? [] : [keyColumn]);
        for (var file = 0; file < files.Count; file++)
        {
            foreach (var candidate in files[file].GroupCandidates)
            {
                var isKey = candidate.Before is null && declared.Matches(candidate.Name);
                var hasRole = isKey || ColumnName.AreSame(candidate.Name, target.Column);
                if (!hasRole && Agreement(LabelPairs(candidate, file), target.Task) >= MinAgreement)
                {
                    return candidate;
                }
            }
        }

        return null;

        List<(double, double)> LabelPairs(GroupColumnCandidate candidate, int file) =>
        [
            .. candidate.Pairs
                .Select(line => ledger.Find(file, line) is { } row ? target.Values[row] : double.NaN)
                .Chunk(2)
                .Where(pair => !pair.Any(double.IsNaN))
                .Select(pair => (pair[0], pair[1])),
        ];
    }

    /// <summary>
    /// Chance-corrected, like Cohen's kappa: 0 when two rows of a group are no more alike than any two, and 1 when
    /// they always agree.
    /// </summary>
    private static double Agreement(List<(double First, double Second)> pairs, TaskKind task)
    {
        if (pairs.Count < MinPairs)
        {
            return 0;
        }

        var isRegression = task == TaskKind.Regression;
        var observed = pairs.Average(pair => Distance(pair.First, pair.Second));
        var expected = pairs.Average(one => pairs.Average(other => Distance(one.First, other.Second)));
        var isMeasurable = isRegression ? expected > 0 : expected * pairs.Count >= MinExpectedDisagreements;
        return isMeasurable ? 1 - (observed / expected) : 0;

        double Distance(double left, double right)
        {
            if (isRegression)
            {
                return Math.Abs(left - right);
            }

            return left == right ? 0 : 1;
        }
    }
}
