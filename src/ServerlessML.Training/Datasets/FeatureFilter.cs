using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Datasets;

/// <summary>Leaves out the columns that a model can learn nothing from, and says so.</summary>
/// <param name="areDeclared">A feature that the recipe lists is left out only when it is empty.</param>
/// <param name="absentFeature">One that the recipe lists and no file has, if there is any.</param>
internal sealed class FeatureFilter(bool areDeclared, string? absentFeature)
{
    private readonly List<(LeftOutReason Reason, string Column)> _leftOut = [];

    /// <summary>
    /// One for each id that was left out before loading. They need the rows, to see whether it recurs.
    /// </summary>
    public List<IdSampler> IdSamplers { get; } = [];

    /// <summary>A column that was left out as an id, and whose values recur.</summary>
    public string? RecurringId { get; private set; }

    /// <summary>Leaves out the ids of long files, which would take memory from the rows.</summary>
    public List<ColumnPlan> BeforeLoading(List<ColumnPlan> columns, int fileCount)
    {
        var kept = new List<ColumnPlan>();
        foreach (var column in columns)
        {
            if (!areDeclared && IdentifierDetector.IsIdentifierBeforeLoading(column, fileCount))
            {
                _leftOut.Add((LeftOutReason.Identifier, column.Spec.Name));
                IdSamplers.Add(new IdSampler(column));
            }
            else
            {
                kept.Add(column);
            }
        }

        return kept;
    }

    /// <exception cref="InputException">None is left.</exception>
    public List<ColumnLoader> AfterLoading(List<ColumnLoader> columns, List<Notice> warnings)
    {
        var kept = new List<ColumnLoader>();
        foreach (var (index, column) in columns.Index())
        {
            if (ReasonToLeaveOut(column, mayBeRowNumber: index == 0 && columns.Count > 2) is { } reason)
            {
                _leftOut.Add((reason, column.Plan.Spec.Name));
            }
            else
            {
                kept.Add(column);
            }
        }

        IColumnSink[] ids = [.. IdSamplers, .. columns.Where(IsLeftOutAsId)];
        var recurring = Array.Find(ids, id => !id.Plan.IsUnnamed && IdentifierDetector.HasRecurringValues(id));
        RecurringId = recurring?.Plan.Spec.Name;
        warnings.AddRange(_leftOut
            .GroupBy(entry => entry.Reason, entry => entry.Column)
            .Select(names => ColumnWarnings.LeftOut(names.Key, [.. names])));
        return kept.Count > 0 ? kept : throw new InputException(DatasetErrors.NoUsableFeature(warnings, absentFeature));
    }

    private static bool IsEmpty(ColumnLoader column) =>
        column is CodedLoader coded ? coded.Spellings.Count == 0 : column.Plan.Statistics.Count == 0;

    /// <summary>A column with one value and some blanks is a flag, and is kept.</summary>
    private static bool IsConstant(ColumnLoader column) => column switch
    {
        CodedLoader coded => !coded.Spellings.Distinct(StringComparer.OrdinalIgnoreCase).Skip(1).Any()
            && !coded.Loaded.Contains(CodedColumn.MissingCode),
        NumericLoader numbers => !numbers.Loaded.ContainsAnyExcept(numbers.Values[0]),
        _ => false,
    };

    private LeftOutReason? ReasonToLeaveOut(ColumnLoader column, bool mayBeRowNumber) => column switch
    {
        _ when IsEmpty(column) => LeftOutReason.Empty,
        _ when areDeclared => null,
        _ when IsConstant(column) => LeftOutReason.Constant,
        _ when IdentifierDetector.IsIdentifier(column, mayBeRowNumber) => LeftOutReason.Identifier,
        _ => null,
    };

    private bool IsLeftOutAsId(ColumnLoader column) =>
        _leftOut.Contains((LeftOutReason.Identifier, column.Plan.Spec.Name));
}
