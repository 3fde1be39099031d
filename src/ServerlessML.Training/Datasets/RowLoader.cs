using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Ingestion.Parquet;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Datasets;

/// <summary>Walks the Parquet copies once, feeding the rows that fall in the sample to the columns' loaders.</summary>
internal sealed class RowLoader
{
    /// <summary>A sample may come out a little larger than its fraction.</summary>
    private const double SampleHeadroom = 1.02;

    private readonly IReadOnlyList<IngestedSource> _sources;
    private readonly RowSampler? _sampler;
    private readonly List<(int Row, Rejection Rejection)> _broken = [];
    private readonly KeyLoader? _groups;
    private readonly KeyLoader? _ids;

    public RowLoader(
        IReadOnlyList<IngestedSource> sources,
        double sampleFraction,
        ColumnPlan? group = null,
        ColumnPlan? id = null)
    {
        var rows = sources.Sum(source => source.File.Rows);
        var isSampled = sampleFraction < 1;
        _sources = sources;
        _sampler = isSampled ? new RowSampler(sampleFraction, group, id) : null;
        Capacity = (int)(isSampled ? SampleHeadroom * sampleFraction * rows : rows);
        Ledger = new RowLedger([.. sources.Select(source => source.File)], Capacity);
        _groups = group is null ? null : new KeyLoader(group, Capacity);

        // In a single file where every row has a group, the id changes nothing.
        var groupsSuffice = sources.Count == 1 && group?.Statistics.Count == rows;
        _ids = id is null || groupsSuffice ? null : new KeyLoader(id, Capacity);
    }

    public int Capacity { get; }

    public RowLedger Ledger { get; }

    /// <summary>For every loaded row, the hash of its group, or else of its id.</summary>
    public ulong[]? Keys => (_groups ?? _ids)?.Values;

    public async Task LoadAsync(IReadOnlyList<IColumnSink> columns, CancellationToken cancellation)
    {
        // One stored column may feed several loaders, as when the group is also a feature.
        IColumnSink[] loaders = [.. new[] { _groups, _ids }.OfType<KeyLoader>(), .. columns];
        foreach (var (file, source) in _sources.Index())
        {
            var parquet = await source.OpenParquet(cancellation);
            using var reader =
                new RowGroupReader(parquet, source.File.Columns.Count + RowGroup.FaultColumns, source.File.Rows);
            var byStoredColumn = loaders.GroupBy(loader => loader.Plan.Indices[file]).ToList();
            await Task.Run(() => LoadFile(reader, file, byStoredColumn, cancellation), cancellation);
            if (source.File.TotalsLine is { } line && Ledger.Find(file, line) is { } totals)
            {
                _broken.Add((totals, new Rejection(RejectionKind.Unreadable, "", RowReasons.TotalsRow)));
            }
        }

        Ledger.Ids = _ids?.Values;
        _broken.ForEach(broken => Ledger.Reject(broken.Row, broken.Rejection));
        FillMissingGroupsWithIds();
    }

    private void LoadFile(
        RowGroupReader reader,
        int file,
        List<IGrouping<int, IColumnSink>> byStoredColumn,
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
            if (_sampler is not null)
            {
                rows = _sampler.Sample(reader, file, lines, rows.Span);
            }

            NoteBrokenRows(reader, _sources[file].File.Columns.Count, rows.Span);
            foreach (var row in rows.Span)
            {
                Ledger.Add(lines[row]);
            }

            Parallel.ForEach(Partitioner.Create(byStoredColumn, loadBalance: true), options, loaders =>
            {
                var chunk = loaders.Key == ColumnMatcher.Absent ? null : reader.Decode(loaders.Key);
                foreach (var loader in loaders)
                {
                    loader.Append(chunk, file, rows.Span);
                }
            });
        }
    }

    private void NoteBrokenRows(RowGroupReader reader, int firstFaultColumn, ReadOnlySpan<int> rows)
    {
        var reasons = reader.Decode(firstFaultColumn + 1);
        if (reasons.DistinctCount == 1 && reasons.Text(0).IsEmpty)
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
                rejection ??= new Rejection(
                    RejectionKind.Unreadable,
                    columns.Text(fault.Column).ToString(),
                    reasons.Text(fault.Reason).ToString());
                _broken.Add((Ledger.Count + index, rejection));
            }
        }
    }

    private void FillMissingGroupsWithIds()
    {
        if (_groups is null || _ids is null)
        {
            return;
        }

        for (var row = 0; row < Ledger.Count; row++)
        {
            if (_groups.Values[row] == KeyLoader.NoKey)
            {
                _groups.Values[row] = _ids.Values[row];
            }
        }
    }
}
