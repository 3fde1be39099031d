using ServerlessML.Training.Datasets;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Profiling;

/// <summary>
/// Rows that may be records of one event, such as the units sent to one call. They repeat its address and its label,
/// so counted one by one they would make the address seem to tell the label.
/// </summary>
internal sealed class RowGrouping
{
    private const int MaxColumnsTried = 16;

    // A column may name events if its values are many and yet repeat: this many for each row.
    private const double MinGroupsPerRow = 0.05;
    private const double MaxGroupsPerRow = 0.95;

    // As Cohen's kappa: the rows of a group may disagree a tenth as often as any two rows do.
    private const double MinAgreement = 0.9;

    // A column with nearly a value for each group is another name for the groups.
    private const double MaxValuesPerGroup = 0.95;

    private readonly Factorization _groups;

    private RowGrouping(Factorization groups) => _groups = groups;

    /// <summary>By the declared groups and by each column that could name events, the coarsest first.</summary>
    /// <param name="keys">As <see cref="Dataset.Keys"/>.</param>
    public static List<RowGrouping> Candidates(ulong[]? keys, IEnumerable<Column> columns, int[] rows)
    {
        var groupings = columns
            .Select(column => Factorize(rows, row => ValueOf(column, row)))
            .Where(groups => groups.Count >= MinGroupsPerRow * rows.Length && Repeats(groups))
            .Take(MaxColumnsTried);
        if (keys is not null)
        {
            var declared = Factorize<ulong>(rows, row => keys[row] == KeyLoader.NoKey ? null : keys[row]);
            groupings = groupings.Append(declared);
        }

        return [.. groupings.Where(Repeats).OrderBy(groups => groups.Count).Select(groups => new RowGrouping(groups))];
    }

    /// <summary>Whether the rows of a group share their value, which other groups may have too.</summary>
    public bool Shares(int[] codes)
    {
        var disagreeing = codes.Where((code, row) => code != codes[_groups.FirstIndices[_groups.Codes[row]]]).Count();
        var agreeByChance = codes.CountBy(code => code).Sum(value => Math.Pow((double)value.Value / codes.Length, 2));
        var disagreeingByChance = (1 - agreeByChance) * (codes.Length - _groups.Count);
        return disagreeing <= (1 - MinAgreement) * disagreeingByChance
            && OnePerGroup(codes).Distinct().Count() <= MaxValuesPerGroup * _groups.Count;
    }

    public int[] OnePerGroup(int[] codes) => Array.ConvertAll(_groups.FirstIndices, row => codes[row]);

    private static bool Repeats(Factorization groups) => groups.Count <= MaxGroupsPerRow * groups.Codes.Length;

    private static double? ValueOf(Column column, int row)
    {
        if (column[row].IsMissing)
        {
            return null;
        }

        return column is CodedColumn coded ? coded.Codes[row] : column[row].Number;
    }

    /// <summary>A row without a value is a group of its own.</summary>
    private static Factorization Factorize<T>(int[] rows, Func<int, T?> valueOf)
        where T : struct =>
        Factorization.Of(rows.Select(row => valueOf(row) is { } value ? (value, Row: -1) : (default, Row: row)));
}
