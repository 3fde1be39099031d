using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Datasets;

/// <summary>Leaves out the columns that a model can learn nothing from, and says so.</summary>
internal static class FeatureScreen
{
    private const string Empty = "empty";
    private const string Constant = "the same in every row";
    private const string Identifier = "an id";

    /// <summary>With fewer rows, any column may happen to have no repeats.</summary>
    private const int FewestRowsToJudge = 20;

    /// <param name="areDeclared">A feature that the recipe lists is left out only when it is empty.</param>
    /// <exception cref="InputException">None is left.</exception>
    public static List<ColumnLoader> Apply(List<ColumnLoader> columns, bool areDeclared, List<string> warnings)
    {
        var byCause = columns.ToLookup(column =>
            IsEmpty(column) ? Empty
            : areDeclared ? null
            : IsConstant(column) ? Constant
            : IsIdentifier(column, mayBeCounter: column == columns[0] && columns.Count > 2) ? Identifier
            : null);
        warnings.AddRange(byCause.Where(cause => cause.Key is not null).Select(cause =>
            $"Left out as {cause.Key}: {Wording.Quote(cause.Select(column => column.Plan.Spec.Name))}."));
        return byCause.Contains(null) ? [.. byCause[null]] : throw new InputException(
            $"There is no usable feature to learn from. {string.Join(' ', warnings.DefaultIfEmpty("The target is the only column."))}");
    }

    private static bool IsEmpty(ColumnLoader column) =>
        column is CodedLoader coded ? coded.Spellings.Count == 0 : column.Plan.Evidence.Values == 0;

    /// <summary>A column with one value and some blanks is a flag, and is kept.</summary>
    private static bool IsConstant(ColumnLoader column) => column switch
    {
        CodedLoader coded => !coded.Spellings.Distinct(StringComparer.OrdinalIgnoreCase).Skip(1).Any()
            && !coded.Values.AsSpan(0, coded.Count).Contains(CodedColumn.MissingCode),
        NumericLoader numbers => !numbers.Values.AsSpan(0, numbers.Count).ContainsAnyExcept(numbers.Values[0]),
        _ => false,
    };

    private static bool IsIdentifier(ColumnLoader column, bool mayBeCounter)
    {
        var (plan, evidence) = (column.Plan, column.Plan.Evidence);
        var isNamedSo = NameHints.IsIdentifier(plan.Spec.Name) || plan.IsUnnamed;
        if (!isNamedSo && evidence.Values < FewestRowsToJudge)
        {
            return false;
        }

        switch (column)
        {
            case CodedLoader coded when plan.Spec.Kind == ColumnKind.Category:
                var filled = coded.Count - coded.Values.AsSpan(0, coded.Count).Count(CodedColumn.MissingCode);
                return coded.Spellings.Count > (isNamedSo ? 0.5 : 0.95) * filled;
            case NumericLoader numbers when plan.Spec.Kind == ColumnKind.Number && evidence.Wholes == evidence.Numbers:
                return isNamedSo ? evidence.Distinct > 0.95 * evidence.Values : mayBeCounter && CountsRows(numbers);
            default:
                return false;
        }
    }

    private static bool CountsRows(NumericLoader numbers) =>
        numbers.Values[0] is (0 or 1) and var first
        && numbers.Values.Take(numbers.Count).Index().All(row => row.Item == first + row.Index);
}
