using System.Runtime.InteropServices;
using System.Text;
using ServerlessML.Training.Ingestion.Parquet;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Ingestion;

/// <summary>A bounded batch of a table's rows: the chosen columns, then where and why a row is broken.</summary>
internal sealed class RowGroup(int[] columns, int maxRows = ColumnChunk.MaxRows)
{
    public const int FaultColumns = 2;

    private const int MaxCells = 1 << 21;
    private const int MaxBytes = 16 << 20;

    private readonly int _maxRows = Math.Min(maxRows, MaxCells / (columns.Length + FaultColumns));
    private readonly List<int> _lines = [];
    private int _bytes;

    public ColumnChunk[] Chunks { get; } =
        [.. Enumerable.Range(0, columns.Length + FaultColumns).Select(_ => new ColumnChunk())];

    public ReadOnlySpan<int> Lines => CollectionsMarshal.AsSpan(_lines);

    public bool IsFull => _lines.Count >= _maxRows || _bytes >= MaxBytes;

    /// <summary>Takes the table's next rows in place of those that it held; false when there are none.</summary>
    public bool Fill(TableReader table, Action<TableReader>? observe = null)
    {
        _lines.Clear();
        _bytes = 0;
        Array.ForEach(Chunks, chunk => chunk.Clear());
        while (!IsFull && table.Read())
        {
            Add(table);
            observe?.Invoke(table);
        }

        return _lines.Count > 0;
    }

    public void Add(TableReader table)
    {
        var chunks = Chunks;
        var fault = table.Fault;
        for (var index = 0; index < columns.Length; index++)
        {
            // The fields of a broken row stand under the wrong names, and would distort the statistics.
            var value = fault is null ? table[columns[index]] : [];
            chunks[index].Add(value);
            _bytes += value.Length;
        }

        chunks[^2].Add(fault is null ? [] : Encoding.UTF8.GetBytes(fault.Column));
        chunks[^1].Add(fault is null ? [] : Encoding.UTF8.GetBytes(fault.Reason));
        _lines.Add(table.Line);
    }

    /// <summary>Adds the values of each chosen column to its statistics.</summary>
    public void AddTo(IReadOnlyList<ColumnStatistics> statistics)
    {
        foreach (var (chunk, column) in Chunks.Zip(statistics))
        {
            var counts = chunk.ValueCounts();
            for (var code = 0; code < counts.Length; code++)
            {
                column.Observe(chunk.Text(code), counts[code]);
            }
        }
    }
}
