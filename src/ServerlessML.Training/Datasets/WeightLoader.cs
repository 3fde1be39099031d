using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Datasets;

/// <summary>Reads how many rows each row counts as.</summary>
internal sealed class WeightLoader(ColumnPlan plan, int capacity)
{
    /// <summary>Learners add weights up in single precision, which far larger ones would overflow.</summary>
    private const double MaxWeight = 1e15;

    private readonly string _name = plan.Spec.Name;

    public NumericLoader Column { get; } = new(plan, capacity);

    /// <exception cref="InputException">Every weight is zero.</exception>
    public void SetAsideZeros(RowLedger ledger)
    {
        if (!Column.Loaded.ContainsAnyExcept(0))
        {
            throw new InputException(DatasetErrors.EveryWeightIsZero(_name));
        }

        var rejection = new Rejection(RejectionKind.ZeroWeight, _name, RowReasons.ZeroWeight);
        foreach (var row in Enumerable.Range(0, Column.Count).Where(row => Column.Values[row] == 0))
        {
            ledger.Reject(row, rejection);
        }
    }

    /// <summary>
    /// The rows with a value that is no weight. An unreadable one is named before it shows as missing.
    /// </summary>
    public IEnumerable<(int Row, Rejection Rejection)> Faults() =>
        Column.Faults
            .Concat(RowsWhere(double.IsNaN, RowReasons.MissingWeight))
            .Concat(RowsWhere(weight => weight < 0, RowReasons.NegativeWeight))
            .Concat(RowsWhere(weight => weight > MaxWeight, RowReasons.HugeWeight(MaxWeight)));

    /// <summary>
    /// The weights of the rows that are kept; null when all are one. Weights that average under one are shares and
    /// not counts, so they are scaled to average one.
    /// </summary>
    public float[]? Finish(RowLedger ledger)
    {
        var weights = Column.Finish(ledger).Values;
        var unit = Math.Min(weights.Average(), 1);
        var scaled = Array.ConvertAll(weights, weight => Math.Max((float)(weight / unit), float.Epsilon));
        return scaled.AsSpan().ContainsAnyExcept(1) ? scaled : null;
    }

    private IEnumerable<(int Row, Rejection Rejection)> RowsWhere(Func<double, bool> isFaulty, string reason)
    {
        var rejection = new Rejection(RejectionKind.Unreadable, _name, reason);
        return Enumerable.Range(0, Column.Count)
            .Where(row => isFaulty(Column.Values[row]))
            .Select(row => (row, rejection));
    }
}
