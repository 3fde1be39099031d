using System.Collections;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Datasets;

/// <summary>Where each loaded row came from, and what became of it.</summary>
internal sealed class RowLedger(IReadOnlyList<IngestedFile> files, int capacity)
{
    private readonly List<int> _lines = new(capacity);
    private readonly List<int> _fileStarts = [];
    private Rejection?[] _rejections = [];

    /// <summary>Null until it is needed, and again after a rejection, which can bring an older row back.</summary>
    private BitArray? _superseded;

    /// <summary>The rows that were loaded.</summary>
    public int Count => _lines.Count;

    /// <summary>The rows of the files, including those that a sample left out.</summary>
    public long RowsRead => files.Sum(file => file.Rows);

    /// <summary>
    /// The hash of every row's id, once all are loaded. Of rows that share one, the newest file's win.
    /// </summary>
    public ulong[]? Ids { get; set; }

    private bool CanSupersede => Ids is not null && files.Count > 1;

    public void BeginFile() => _fileStarts.Add(Count);

    public void Add(int line) => _lines.Add(line);

    public (int Start, int End) RowsOf(int file) =>
        (_fileStarts[file], file + 1 < _fileStarts.Count ? _fileStarts[file + 1] : Count);

    public RowExample ExampleOf(int row, string column, string reason) =>
        new(FileOf(row), _lines[row], column, reason);

    public int? Find(int file, int line)
    {
        var (start, end) = RowsOf(file);
        var row = _lines.BinarySearch(start, end - start, line, comparer: null);
        return row >= 0 ? row : null;
    }

    /// <summary>
    /// Reject rows in a batch and ask afterwards: the first call after a rejection looks at every id.
    /// </summary>
    public bool IsKept(int row) => RejectionOf(row) is null && !IsSuperseded(row);

    /// <summary>The first cause stands.</summary>
    public void Reject(int row, Rejection rejection)
    {
        if (row >= _rejections.Length)
        {
            Array.Resize(ref _rejections, Math.Max(_lines.Capacity, Count));
        }

        if (_rejections[row] is null)
        {
            _rejections[row] = rejection;
            _superseded = null;
        }
    }

    /// <summary>The values of the rows that are kept. The array that is given may be overwritten.</summary>
    public T[] KeptValues<T>(T[] values)
    {
        var kept = Count;
        if (_rejections.Length > 0 || CanSupersede)
        {
            kept = 0;
            for (var row = 0; row < Count; row++)
            {
                values[kept] = values[row];
                kept += IsKept(row) ? 1 : 0;
            }
        }

        return kept == values.Length ? values : values[..kept];
    }

    /// <summary>Where each file's rows lie among those that are kept.</summary>
    public List<FileRows> KeptRowsByFile()
    {
        var ranges = new List<FileRows>();
        var keptBefore = 0;
        foreach (var (index, file) in files.Index())
        {
            var (start, end) = RowsOf(index);
            var kept = Enumerable.Range(start, end - start).Count(IsKept);
            ranges.Add(new FileRows(file.Name, keptBefore, keptBefore + kept));
            keptBefore += kept;
        }

        return ranges;
    }

    public int CountSuperseded() => CanSupersede ? Enumerable.Range(0, Count).Count(IsSuperseded) : 0;

    /// <summary>Without those that a newer file has replaced.</summary>
    public IEnumerable<(int Row, Rejection Rejection)> RejectedRows() =>
        from row in Enumerable.Range(0, Math.Min(Count, _rejections.Length))
        where _rejections[row] is not null && !IsSuperseded(row)
        select (row, _rejections[row]!);

    private Rejection? RejectionOf(int row) => row < _rejections.Length ? _rejections[row] : null;

    private bool IsSuperseded(int row) => CanSupersede && (_superseded ??= FindSuperseded())[row];

    private BitArray FindSuperseded() => SupersededRows.Find(
        Ids!, [.. Enumerable.Range(0, files.Count).Select(RowsOf)], isUsable: row => RejectionOf(row) is null);

    private string FileOf(int row) => files[_fileStarts.FindLastIndex(start => start <= row)].Name;
}
