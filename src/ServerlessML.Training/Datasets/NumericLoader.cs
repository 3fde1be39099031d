using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Datasets;

internal sealed class NumericLoader(ColumnPlan plan, int capacity) : ColumnLoader<double>(plan, capacity, double.NaN)
{
    protected override bool TryRead(ReadOnlySpan<char> text, ColumnSpec spec, out double value)
    {
        var isRead = CellReader.TryRead(text, spec, out var cell);
        value = cell.Number;
        return isRead;
    }

    public NumericColumn Finish(RowLedger ledger) => new(Plan.Spec, ledger.KeptValues(Values));
}
