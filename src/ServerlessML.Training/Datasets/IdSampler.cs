using ServerlessML.Training.Ingestion.Parquet;

namespace ServerlessML.Training.Datasets;

/// <summary>
/// Measures how often the values of a column recur, without holding them. A value is sampled by its hash, so all of
/// its rows are counted or none is (Gibbons' distinct sampling).
/// </summary>
internal sealed class IdSampler(ColumnPlan plan) : IColumnSink
{
    /// <summary>The rows that a sample has on average. This many give the share to about a point.</summary>
    private const double SampleSize = 10_000;

    private readonly double _maxHash = SampleSize / plan.Statistics.Count * ulong.MaxValue;
    private readonly HashSet<ulong> _distinct = [];
    private long _rows;

    public ColumnPlan Plan { get; } = plan;

    /// <summary>Of the values that are not missing; NaN when there are none.</summary>
    public double DistinctShare => (double)_distinct.Count / _rows;

    public void Append(ColumnChunk? chunk, int file, ReadOnlySpan<int> rows)
    {
        var keys = new KeyLoader(Plan, rows.Length);
        keys.Append(chunk, file, rows);
        foreach (var key in keys.Values.Where(key => key != KeyLoader.NoKey && key <= _maxHash))
        {
            _distinct.Add(key);
            _rows++;
        }
    }
}
