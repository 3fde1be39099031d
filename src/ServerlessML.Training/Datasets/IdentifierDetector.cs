using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Datasets;

/// <summary>Recognises the columns that only name or number the rows.</summary>
internal static class IdentifierDetector
{
    // Shares of a column's values that are distinct.
    private const double NearlyUnique = 0.95;
    private const double MinDistinctShareIfNamedAsId = 0.5;
    private const double MaxDistinctShareIfRecurring = 0.9;

    /// <summary>With fewer rows, any column may happen to have no repeats.</summary>
    private const int MinRowsToJudge = 20;

    /// <summary>It takes this many values to show an id by its shape alone.</summary>
    private const int ManyValues = 200;

    private const long RowsInLongFile = 50_000;

    /// <summary>In long files the statistics alone show an id, so it need not be loaded.</summary>
    public static bool IsIdentifierBeforeLoading(ColumnPlan column, int fileCount) =>
        column.Spec.Kind == ColumnKind.Category
        && IsUniqueInEachFile(column.Statistics)
        && column.Statistics.Count > RowsInLongFile * fileCount;

    /// <param name="mayBeRowNumber">Whether the column stands where an export puts its row numbers.</param>
    public static bool IsIdentifier(ColumnLoader column, bool mayBeRowNumber)
    {
        var plan = column.Plan;
        var isNamedAsId = NameHints.IsIdentifier(plan.Spec.Name) || plan.IsUnnamed;
        if (!isNamedAsId && plan.Statistics.Count < MinRowsToJudge)
        {
            return false;
        }

        return column switch
        {
            CodedLoader categories when plan.Spec.Kind == ColumnKind.Category =>
                HoldsIds(categories, isNamedAsId),
            NumericLoader numbers when plan.Spec.Kind == ColumnKind.Number && plan.Statistics.AllNumbersAreIntegers =>
                isNamedAsId ? IsUniqueInEachFile(plan.Statistics) : mayBeRowNumber && HoldsRowNumbers(numbers),
            _ => false,
        };
    }

    public static bool HasRecurringValues(IColumnSink column) => DistinctShare(column) < MaxDistinctShareIfRecurring;

    /// <summary>The statistics count each file apart, so this holds for an id that the next export repeats.</summary>
    private static bool IsUniqueInEachFile(ColumnStatistics statistics) =>
        statistics.Distinct > NearlyUnique * statistics.Count;

    private static bool HoldsIds(CodedLoader categories, bool isNamedAsId)
    {
        var minDistinctShare = isNamedAsId ? MinDistinctShareIfNamedAsId : NearlyUnique;
        var minValues = isNamedAsId ? MinRowsToJudge : ManyValues;
        return DistinctShare(categories) > minDistinctShare
            || (IsUniqueInEachFile(categories.Plan.Statistics) && categories.Spellings.Count >= minValues);
    }

    /// <summary>A short run of whole numbers may well be years or ages, unless it starts at 0 or 1.</summary>
    private static bool HoldsRowNumbers(NumericLoader numbers)
    {
        var first = numbers.Values[0];
        return (first is 0 or 1 || numbers.Count >= ManyValues)
            && Enumerable.Range(0, numbers.Count).All(row => numbers.Values[row] == first + row);
    }

    private static double DistinctShare(IColumnSink column)
    {
        if (column is IdSampler sample)
        {
            return sample.DistinctShare;
        }

        if (column is CodedLoader coded)
        {
            var present = coded.Count - coded.Loaded.Count(CodedColumn.MissingCode);
            return (double)coded.Spellings.Count / present;
        }

        var numbers = (NumericLoader)column;
        return (double)numbers.Values.Take(numbers.Count).Distinct().Count() / numbers.Count;
    }
}
