using System.Runtime.InteropServices;
using System.Text;
using ServerlessML.Training.Ingestion.Parquet;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Ingestion;

/// <summary>
/// A bounded batch of a table's rows: the chosen columns, then where and why a row is broken. Taking in a row only
/// copies it. Finding each column's distinct values costs more, and is left for whichever thread asks for them.
/// </summary>
internal sealed class RowGroup(int[] columns, int maxRows = ColumnChunk.MaxRows)
{
    public const int FaultColumns = 2;

    private const int MaxCells = 1 << 21;
    private const int MaxBytes = 16 << 20;

    private readonly int _maxRows = Math.Min(maxRows, MaxCells / (columns.Length + FaultColumns));
    private readonly List<int> _lines = [];
    private readonly List<(int Row, RowFault Fault)> _faults = [];
    private readonly CellBuffer[] _cells = Array.ConvertAll(columns, _ => new CellBuffer());
    private readonly ColumnChunk[] _chunks =
        [.. Enumerable.Range(0, columns.Length + FaultColumns).Select(_ => new ColumnChunk())];

    private int _bytes;

    public ReadOnlySpan<int> Lines => CollectionsMarshal.AsSpan(_lines);

    public bool IsFull => _lines.Count >= _maxRows || _bytes >= MaxBytes;

    /// <summary>Takes the table's next rows; false when there are none. Those before must have been encoded.</summary>
    public bool Fill(TableReader table, Action<TableReader>? observe = null)
    {
        _lines.Clear();
        _faults.Clear();
        _bytes = 0;
        while (!IsFull && table.Read())
        {
            Add(table);
            observe?.Invoke(table);
        }

        return _lines.Count > 0;
    }

    public void Add(TableReader table)
    {
        var fault = table.Fault;
        for (var index = 0; index < columns.Length; index++)
        {
            // The fields of a broken row stand under the wrong names, and would distort the statistics.
            var value = fault is null ? table[columns[index]] : [];
            _cells[index].Add(value);
            _bytes += value.Length;
        }

        if (fault is not null)
        {
            _faults.Add((_lines.Count, fault));
        }

        _lines.Add(table.Line);
    }

    /// <summary>Codes the rows, once, and adds each chosen column's values to its statistics.</summary>
    /// <returns>A chunk for each chosen column and each fault column, valid until the next call.</returns>
    public IReadOnlyList<ColumnChunk> Encode(IReadOnlyList<ColumnStatistics> statistics)
    {
        Array.ForEach(_chunks, chunk => chunk.Clear());
        for (var column = 0; column < columns.Length; column++)
        {
            _cells[column].MoveTo(_chunks[column]);
            Observe(_chunks[column], statistics[column]);
        }

        EncodeFaults(_chunks[^2], fault => fault.Column);
        EncodeFaults(_chunks[^1], fault => fault.Reason);
        return _chunks;
    }

    private static void Observe(ColumnChunk chunk, ColumnStatistics statistics)
    {
        var counts = chunk.ValueCounts();
        for (var code = 0; code < counts.Length; code++)
        {
            statistics.Observe(chunk.Text(code), counts[code]);
        }
    }

    /// <summary>A sound row gets an empty text.</summary>
    private void EncodeFaults(ColumnChunk chunk, Func<RowFault, string> textOf)
    {
        foreach (var (row, fault) in _faults)
        {
            chunk.PadTo(row);
            chunk.Add(Encoding.UTF8.GetBytes(textOf(fault)));
        }

        chunk.PadTo(_lines.Count);
    }
}
