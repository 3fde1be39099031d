using ServerlessML.Training.Datasets;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Splitting;

/// <summary>Finds rows that recur too readily to be one case entered again. Each is given by its hash.</summary>
internal static class CommonplaceRows
{
    private const int MaxRowsCounted = 20_000;
    private const int MaxCopies = 5;
    private const double MaxShareOfCopies = 0.03;
    private const double MinShareExplained = 0.1;

    /// <summary>Those that fill a good part of the data.</summary>
    public static HashSet<ulong> ByShare(ulong[] hashes)
    {
        var sample = hashes.SampleEvenly(MaxRowsCounted);
        var limit = Math.Max(MaxCopies, MaxShareOfCopies * sample.Length);
        return [.. sample.CountBy(hash => hash).Where(entry => entry.Value > limit).Select(entry => entry.Key)];
    }

    /// <summary>
    /// Those that recur about as often as they would if each column were drawn by itself. Copies of a detailed row
    /// recur far more often than that.
    /// </summary>
    public static IEnumerable<ulong> ByChance(IReadOnlyList<Column> columns, ulong[] hashes)
    {
        var rows = EvenSample.Indices(hashes.Length, MaxRowsCounted);
        var recurring = rows.GroupBy(row => hashes[row]).Where(same => same.Count() > MaxCopies).ToList();
        if (recurring.Count == 0)
        {
            return [];
        }

        var countsByColumn = columns.Select(column => rows.CountBy(row => column[row]).ToDictionary()).ToList();
        double ExpectedCount(int row) => columns
            .Zip(countsByColumn, (column, counts) => (double)counts[column[row]] / rows.Length)
            .Aggregate((double)rows.Length, (count, share) => count * share);

        return recurring
            .Where(same => ExpectedCount(same.First()) >= MinShareExplained * same.Count())
            .Select(same => same.Key);
    }
}
