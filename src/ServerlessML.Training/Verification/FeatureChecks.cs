using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Verification;

/// <summary>
/// Warns, as <c>predict</c> does, of values that are unreadable, unseen or far out of range. None of them costs a row,
/// since the model would score that row too.
/// </summary>
internal sealed class FeatureChecks(Model model, RowLedger ledger)
{
    /// <param name="columns">One for each of the model's features, in its order.</param>
    public IEnumerable<Notice> Warnings(IEnumerable<ColumnLoader> columns) =>
        columns.SelectMany(Check).OfType<Notice>();

    private IEnumerable<Notice?> Check(ColumnLoader column, int input) =>
    [
        CheckUnreadable(column),
        column is CodedLoader coded ? CheckUnseen(coded, input) : CheckRange((NumericLoader)column),
    ];

    private Notice? CheckUnreadable(ColumnLoader column)
    {
        var faults = column.Faults.FindAll(fault => ledger.IsKept(fault.Row));
        if (faults is not [var first, ..])
        {
            return null;
        }

        var example = ledger.ExampleOf(first.Row, column.Plan.Spec.Name, first.Rejection.Reason);
        return PredictionWarnings.RowsWith(RowProblem.UnreadableValue, faults.Count, example);
    }

    private Notice? CheckUnseen(CodedLoader column, int input)
    {
        var isUnseen = column.Spellings.Select(category => model.IsUnseen(input, Cell.Of(category))).ToArray();
        var rows = KeptRows(column).Where(row => !column.IsMissing(row) && isUnseen[column.Values[row]]).ToList();
        if (rows is not [var first, ..])
        {
            return null;
        }

        var reason = RowReasons.UnseenCategory(column.Spellings[column.Values[first]]);
        var example = ledger.ExampleOf(first, column.Plan.Spec.Name, reason);
        return PredictionWarnings.RowsWith(RowProblem.UnseenCategory, rows.Count, example);
    }

    private Notice? CheckRange(NumericLoader column)
    {
        var (spec, _, statistics) = column.Plan;
        var check = new RangeCheck(spec)
        {
            HasOtherCurrency = statistics.Currencies.Exists(sign => OddValues.HasOtherCurrency(sign, spec)),
        };
        foreach (var row in KeptRows(column))
        {
            check.Add(Cell.Of(column.Values[row]), row, hasPercentSign: statistics.Percentages > 0);
        }

        return check.FindWarning((row, reason) => ledger.ExampleOf(row, spec.Name, reason));
    }

    private IEnumerable<int> KeptRows(ColumnLoader column) => Enumerable.Range(0, column.Count).Where(ledger.IsKept);
}
