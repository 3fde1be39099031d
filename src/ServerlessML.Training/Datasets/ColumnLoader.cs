using System.Runtime.CompilerServices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Ingestion.Parquet;

namespace ServerlessML.Training.Datasets;

/// <summary>Gathers one column from row groups, reading each group's distinct values once.</summary>
internal abstract class ColumnLoader(ColumnPlan plan)
{
    public ColumnPlan Plan { get; } = plan;

    /// <summary>
    /// Rows whose value is not of the column's kind. They are loaded as missing, and must be rejected.
    /// </summary>
    public List<(int Row, Rejection Rejection)> Faults { get; } = [];

    public int Count { get; protected set; }

    public static ColumnLoader For(ColumnPlan plan, int capacity) =>
        plan.Spec.Kind is ColumnKind.Number or ColumnKind.Datetime
            ? new NumericLoader(plan, capacity)
            : new CodedLoader(plan, capacity);

    /// <summary>The columns of the rows that are kept. The loaders are spent afterwards.</summary>
    public static Column[] Finish(List<ColumnLoader> loaders, RowLedger ledger) =>
    [
        .. loaders.AsParallel().AsOrdered().Select(Column (loader) =>
            loader is CodedLoader coded ? coded.Finish(ledger) : ((NumericLoader)loader).Finish(ledger)),
    ];

    /// <param name="chunk">Null when the file lacks the column.</param>
    /// <param name="rows">The rows of the chunk to take.</param>
    public abstract void Append(ColumnChunk? chunk, int file, ReadOnlySpan<int> rows);

    public abstract bool IsMissing(int row);
}

internal abstract class ColumnLoader<T>(ColumnPlan plan, int capacity, T missing) : ColumnLoader(plan)
    where T : struct
{
    private T[] _values = new T[capacity];
    private T[] _byCode = [];

    /// <summary>Only the first <see cref="ColumnLoader.Count"/> are rows.</summary>
    public T[] Values => _values;

    public Span<T> Loaded => _values.AsSpan(0, Count);

    public sealed override void Append(ColumnChunk? chunk, int file, ReadOnlySpan<int> rows)
    {
        if (Count + rows.Length > _values.Length)
        {
            Array.Resize(ref _values, Count + rows.Length + (Count / 8));
        }

        var values = _values.AsSpan(Count, rows.Length);
        if (chunk is null)
        {
            values.Fill(missing);
        }
        else
        {
            var rejections = ReadDistinct(chunk, Plan.Spec with { Format = Plan.Formats[file] }, rows);
            var codes = chunk.Codes;
            Translate(codes, rows, _byCode, values);
            for (var index = 0; rejections is not null && index < rows.Length; index++)
            {
                if (rejections[codes[rows[index]]] is { } rejection)
                {
                    Faults.Add((Count + index, rejection));
                }
            }
        }

        Count += rows.Length;
    }

    public sealed override bool IsMissing(int row) => EqualityComparer<T>.Default.Equals(_values[row], missing);

    protected abstract bool TryRead(ReadOnlySpan<char> text, ColumnSpec spec, out T value);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Translate(ReadOnlySpan<ushort> codes, ReadOnlySpan<int> rows, T[] byCode, Span<T> values)
    {
        for (var index = 0; index < rows.Length; index++)
        {
            values[index] = byCode[codes[rows[index]]];
        }
    }

    private static bool[] Used(ColumnChunk chunk, ReadOnlySpan<int> rows)
    {
        var used = new bool[chunk.Distinct];
        foreach (var row in rows)
        {
            used[chunk.Codes[row]] = true;
        }

        return used;
    }

    private Rejection?[]? ReadDistinct(ColumnChunk chunk, ColumnSpec spec, ReadOnlySpan<int> rows)
    {
        Rejection?[]? rejections = null;
        var used = rows.Length == chunk.Rows ? null : Used(chunk, rows);
        _byCode = _byCode.Length < chunk.Distinct ? new T[chunk.Rows] : _byCode;
        for (var code = 0; code < chunk.Distinct; code++)
        {
            if (used?[code] != false && !TryRead(chunk.Text(code), spec, out _byCode[code]))
            {
                var reason = CellReader.Complaint(chunk.Text(code).ToString(), spec.Kind);
                (rejections ??= new Rejection?[chunk.Distinct])[code] = new(Exclusion.Unreadable, spec.Name, reason);
            }
        }

        return rejections;
    }
}
