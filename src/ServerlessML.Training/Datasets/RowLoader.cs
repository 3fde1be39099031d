using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Ingestion.Parquet;

namespace ServerlessML.Training.Datasets;

/// <summary>Walks the Parquet copies once, feeding the rows that fall in the sample to the columns' loaders.</summary>
internal sealed class RowLoader
{
    private readonly IReadOnlyList<IngestedSource> _sources;
    private readonly double _share;
    private readonly ColumnPlan? _group;
    private readonly ColumnPlan? _id;
    private readonly List<(int Row, Rejection Rejection)> _broken = [];
    private readonly KeyLoader? _groups;
    private readonly KeyLoader? _ids;

    public RowLoader(
        IReadOnlyList<IngestedSource> sources,
        double share,
        ColumnPlan? group = null,
        ColumnPlan? id = null)
    {
        var rows = sources.Sum(source => source.File.Rows);
        (_sources, _share, _group, _id) = (sources, share, group, id);
        Capacity = (int)(share < 1 ? 1.02 * share * rows : rows);
        Ledger = new RowLedger([.. sources.Select(source => source.File)], Capacity);
        _groups = group is null ? null : new KeyLoader(group, Capacity);

        // In a single file where every row has a group, the id changes nothing.
        _ids = id is null || (sources.Count == 1 && group?.Evidence.Values == rows)
            ? null
            : new KeyLoader(id, Capacity);
    }

    public int Capacity { get; }

    public RowLedger Ledger { get; }

    /// <summary>For every loaded row, the hash of its group, or else of its id.</summary>
    public ulong[]? Keys => (_groups ?? _ids)?.Values;

    public async Task LoadAsync(IReadOnlyList<ColumnLoader> columns, CancellationToken cancellation)
    {
        // One stored column may feed several loaders, as when the group is also a feature.
        ColumnLoader[] loaders = [.. new[] { _groups, _ids }.OfType<KeyLoader>(), .. columns];
        foreach (var (file, source) in _sources.Index())
        {
            var parquet = await source.OpenParquet(cancellation);
            using var reader =
                new RowGroupReader(parquet, source.File.Columns.Count + RowGroup.FaultColumns, source.File.Rows);
            var byPlace = loaders.GroupBy(loader => loader.Plan.Places[file]).ToList();
            await Task.Run(() => LoadFile(reader, file, byPlace, cancellation), cancellation);
            if (source.File.TotalsLine is { } line && Ledger.Find(file, line) is { } totals)
            {
                _broken.Add((totals, new Rejection(Exclusion.Unreadable, "", "the row is a total of the others")));
            }
        }

        Supersede();
        _broken.ForEach(broken => Ledger.Reject(broken.Row, broken.Rejection));
        for (var row = 0; _groups is not null && _ids is not null && row < Ledger.Count; row++)
        {
            _groups.Values[row] = _groups.Values[row] == 0 ? _ids.Values[row] : _groups.Values[row];
        }
    }

    private void LoadFile(
        RowGroupReader reader,
        int file,
        List<IGrouping<int, ColumnLoader>> byPlace,
        CancellationToken cancellation)
    {
        Ledger.BeginFile();
        var everyRow = Enumerable.Range(0, (int)Math.Min(ColumnChunk.MaxRows, _sources[file].File.Rows)).ToArray();
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        while (reader.Read())
        {
            var lines = reader.Lines;
            var rows = everyRow.AsMemory(0, lines.Length);
            rows = _share < 1 ? Sample(reader, file, lines, rows.Span) : rows;
            NoteBrokenRows(reader, _sources[file].File.Columns.Count, rows.Span);
            foreach (var row in rows.Span)
            {
                Ledger.Add(lines[row]);
            }

            Parallel.ForEach(Partitioner.Create(byPlace, loadBalance: true), options, loaders =>
            {
                var chunk = loaders.Key == ColumnMatcher.Absent ? null : reader.Decode(loaders.Key);
                foreach (var loader in loaders)
                {
                    loader.Append(chunk, file, rows.Span);
                }
            });
        }
    }

    /// <summary>
    /// By key, so that a group is taken whole; by line where there is none, or groups are few and huge.
    /// </summary>
    private int[] Sample(RowGroupReader reader, int file, ReadOnlySpan<int> lines, ReadOnlySpan<int> rows)
    {
        var keys = new ulong[rows.Length];
        var key = _group is { Evidence: var groups } && groups.Distinct > groups.Values / 100 ? _group : _id;
        if (key is not null && key.Places[file] != ColumnMatcher.Absent)
        {
            var loader = new KeyLoader(key, rows.Length);
            loader.Append(reader.Decode(key.Places[file]), file, rows);
            keys = loader.Values;
        }

        var sample = new List<int>();
        foreach (var row in rows)
        {
            // Hashed again, because the split also goes by the key and must not depend on the sample.
            var identity = keys[row] == 0 ? (ulong)lines[row] : keys[row];
            if (XxHash3.HashToUInt64(MemoryMarshal.AsBytes([identity])) < _share * ulong.MaxValue)
            {
                sample.Add(row);
            }
        }

        return [.. sample];
    }

    private void NoteBrokenRows(RowGroupReader reader, int firstFaultColumn, ReadOnlySpan<int> rows)
    {
        var reasons = reader.Decode(firstFaultColumn + 1);
        if (reasons.Distinct == 1 && reasons.Text(0).IsEmpty)
        {
            return;
        }

        var columns = reader.Decode(firstFaultColumn);
        var rejections = new Dictionary<(int Column, int Reason), Rejection>();
        for (var index = 0; index < rows.Length; index++)
        {
            (int Column, int Reason) fault = (columns.Codes[rows[index]], reasons.Codes[rows[index]]);
            if (!reasons.Text(fault.Reason).IsEmpty)
            {
                ref var rejection = ref CollectionsMarshal.GetValueRefOrAddDefault(rejections, fault, out _);
                rejection ??=
                    new(Exclusion.Unreadable, $"{columns.Text(fault.Column)}", $"{reasons.Text(fault.Reason)}");
                _broken.Add((Ledger.Count + index, rejection));
            }
        }
    }

    /// <summary>Rows of one file that share an id are all kept: nothing says which of them is the newer.</summary>
    private void Supersede()
    {
        var newer = new HashSet<ulong>();
        for (var file = _sources.Count - 1; _ids is not null && file >= 0; file--)
        {
            var (start, end) = Ledger.RowsOf(file);
            for (var row = start; newer.Count > 0 && row < end; row++)
            {
                if (newer.Contains(_ids.Values[row]))
                {
                    Ledger.Supersede(row);
                }
            }

            if (file > 0)
            {
                newer.UnionWith(_ids.Values.Take(start..end).Where(id => id != 0));
            }
        }
    }
}
