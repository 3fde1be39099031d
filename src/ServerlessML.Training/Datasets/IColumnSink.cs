using ServerlessML.Training.Ingestion.Parquet;

namespace ServerlessML.Training.Datasets;

/// <summary>Takes in one column's values, a row group at a time.</summary>
internal interface IColumnSink
{
    ColumnPlan Plan { get; }

    /// <param name="chunk">Null when the file lacks the column.</param>
    /// <param name="rows">The rows of the chunk to take.</param>
    void Append(ColumnChunk? chunk, int file, ReadOnlySpan<int> rows);
}
