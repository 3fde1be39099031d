using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;

namespace ServerlessML.Training.Datasets;

/// <summary>Leaves out the columns that a model can learn nothing from, and says so.</summary>
/// <param name="areDeclared">A feature that the recipe lists is left out only when it is empty.</param>
internal sealed class FeatureFilter(bool areDeclared)
{
    private const string Empty = "empty";
    private const string Constant = "the same in every row";
    private const string Identifier = "an id";

    private const double NearlyAll = 0.95;

    /// <summary>With fewer rows, any column may happen to have no repeats.</summary>
    private const int FewestRowsToJudge = 20;

    private const int ManyValues = 200;
    private const int RowsInLongFile = 50_000;

    private readonly List<(string Cause, string Column)> _leftOut = [];

    /// <summary>The ids of a long file are plain from its evidence, and would take memory from the rows.</summary>
    public List<ColumnPlan> BeforeLoading(List<ColumnPlan> columns, IReadOnlyList<IngestedFile> files) =>
        columns.FindAll(column => Keeps(column, !areDeclared && IsLongIdentifier(column, files) ? Identifier : null));

    /// <summary>A column that was left out as an id, and whose values recur.</summary>
    public string? RecurringId { get; private set; }

    /// <exception cref="InputException">None is left.</exception>
    public List<ColumnLoader> AfterLoading(List<ColumnLoader> columns, List<Notice> warnings)
    {
        var kept = columns.FindAll(column => Keeps(
            column.Plan,
            IsEmpty(column) ? Empty
            : areDeclared ? null
            : IsConstant(column) ? Constant
            : IsIdentifier(column, mayBeCounter: column == columns[0] && columns.Count > 2) ? Identifier
            : null));
        RecurringId = columns
            .Where(column => _leftOut.Contains((Identifier, column.Plan.Spec.Name)) && !column.Plan.IsUnnamed)
            .FirstOrDefault(column => ShareDistinct(column) < 0.9)?.Plan.Spec.Name;
        warnings.AddRange(_leftOut
            .GroupBy(entry => entry.Cause, entry => entry.Column)
            .Select(cause => $"Left out as {cause.Key}: {Wording.Quote(cause)}."));
        var explanation = string.Join(' ', warnings.Select(warning => warning.Text).DefaultIfEmpty("No column is left beside the target."));
        return kept.Count > 0
            ? kept
            : throw new InputException($"There is no usable feature to learn from. {explanation}");
    }

    private static bool IsLongIdentifier(ColumnPlan column, IReadOnlyList<IngestedFile> files) =>
        column.Spec.Kind == ColumnKind.Category
        && column.Evidence.Distinct > NearlyAll * column.Evidence.Values
        && column.Evidence.Values > (long)RowsInLongFile * files.Count;

    private static bool IsEmpty(ColumnLoader column) =>
        column is CodedLoader coded ? coded.Spellings.Count == 0 : column.Plan.Evidence.Values == 0;

    /// <summary>A column with one value and some blanks is a flag, and is kept.</summary>
    private static bool IsConstant(ColumnLoader column) => column switch
    {
        CodedLoader coded => !coded.Spellings.Distinct(StringComparer.OrdinalIgnoreCase).Skip(1).Any()
            && !coded.Loaded.Contains(CodedColumn.MissingCode),
        NumericLoader numbers => !numbers.Loaded.ContainsAnyExcept(numbers.Values[0]),
        _ => false,
    };

    private static bool IsIdentifier(ColumnLoader column, bool mayBeCounter)
    {
        var (plan, evidence) = (column.Plan, column.Plan.Evidence);
        var isNamedSo = NameHints.IsIdentifier(plan.Spec.Name) || plan.IsUnnamed;

        // The evidence counts each file apart, so it also knows an id that comes again in next month's export.
        var isUniqueInEachFile = evidence.Distinct > NearlyAll * evidence.Values;
        return (isNamedSo || evidence.Values >= FewestRowsToJudge) && column switch
        {
            CodedLoader coded when plan.Spec.Kind == ColumnKind.Category =>
                ShareDistinct(coded) > (isNamedSo ? 0.5 : NearlyAll)
                || (isUniqueInEachFile && coded.Spellings.Count >= (isNamedSo ? FewestRowsToJudge : ManyValues)),
            NumericLoader numbers when plan.Spec.Kind == ColumnKind.Number && evidence.Wholes == evidence.Numbers =>
                isNamedSo ? isUniqueInEachFile : mayBeCounter && CountsRows(numbers),
            _ => false,
        };
    }

    private static double ShareDistinct(ColumnLoader column) => column switch
    {
        CodedLoader coded =>
            (double)coded.Spellings.Count / (coded.Count - coded.Loaded.Count(CodedColumn.MissingCode)),
        _ => (double)((NumericLoader)column).Values.Take(column.Count).Distinct().Count() / column.Count,
    };

    /// <summary>A short run of whole numbers may well be years or ages, unless it starts at 0 or 1.</summary>
    private static bool CountsRows(NumericLoader numbers) =>
        (numbers.Values[0] is 0 or 1 || numbers.Count >= ManyValues)
        && numbers.Values.Take(numbers.Count).Index().All(row => row.Item == numbers.Values[0] + row.Index);

    private bool Keeps(ColumnPlan column, string? causeToLeaveOut)
    {
        if (causeToLeaveOut is not null)
        {
            _leftOut.Add((causeToLeaveOut, column.Spec.Name));
        }

        return causeToLeaveOut is null;
    }
}
