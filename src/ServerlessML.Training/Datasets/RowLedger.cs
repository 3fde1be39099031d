using System.Globalization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Datasets;

internal enum Exclusion
{
    /// <summary>Broken, or with a value that is not of its column's kind. Too many of these fail the run.</summary>
    Unreadable,
    Unlabelled,
    Incomplete,
    Superseded,
}

/// <summary>Why a row is not used. Rows with the same cause share one.</summary>
internal sealed record Rejection(Exclusion Kind, string Column, string Reason);

/// <summary>Where each loaded row came from, and what became of it.</summary>
internal sealed class RowLedger(IReadOnlyList<IngestedFile> files, int capacity)
{
    public const double MostUnreadable = 0.1;

    private static readonly Rejection Replaced = new(Exclusion.Superseded, "", "");

    private readonly List<int> _lines = new(capacity);
    private readonly List<int> _fileStarts = [];
    private Rejection?[] _rejections = [];

    public int Count => _lines.Count;

    public void BeginFile() => _fileStarts.Add(Count);

    public void Add(int line) => _lines.Add(line);

    public (int Start, int End) RowsOf(int file) =>
        (_fileStarts[file], file + 1 < _fileStarts.Count ? _fileStarts[file + 1] : Count);

    public int? Find(int file, int line)
    {
        var (start, end) = RowsOf(file);
        return _lines.BinarySearch(start, end - start, line, null) is >= 0 and var row ? row : null;
    }

    public bool IsKept(int row) => row >= _rejections.Length || _rejections[row] is null;

    /// <summary>The first cause stands.</summary>
    public void Reject(int row, Rejection rejection)
    {
        if (row >= _rejections.Length)
        {
            Array.Resize(ref _rejections, Math.Max(_lines.Capacity, Count));
        }

        _rejections[row] ??= rejection;
    }

    public void Supersede(int row) => Reject(row, Replaced);

    /// <summary>The values of the rows that are kept. The array that is given may be overwritten.</summary>
    public T[] Kept<T>(T[] values)
    {
        var kept = Count;
        if (_rejections.Length > 0)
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

    /// <summary>
    /// A flood of broken rows is refused here, before it can show as a missing class or an empty column.
    /// </summary>
    /// <exception cref="InputException">Too many rows are unreadable; they are first written out.</exception>
    public void Reject(IEnumerable<(int Row, Rejection Rejection)> faults, TextWriter? rejectedCsv)
    {
        foreach (var (row, rejection) in faults)
        {
            Reject(row, rejection);
        }

        var byKind = CountByKind();
        var unreadable = byKind.GetValueOrDefault(Exclusion.Unreadable);
        var rows = Count - byKind.GetValueOrDefault(Exclusion.Superseded);
        if (unreadable > MostUnreadable * rows)
        {
            Write(rejectedCsv);
            throw new InputException(
                $"{Wording.Count(unreadable)} of {Wording.Count(rows, "row")} cannot be read, which is more than the "
                + $"{Wording.Percent(MostUnreadable)} that may be rejected. "
                + $"The first is {First(Exclusion.Unreadable)}.");
        }
    }

    /// <summary>Writes the rejected rows out, and tells of them.</summary>
    public RowCounts Close(TextWriter? rejectedCsv, List<Notice> warnings)
    {
        Write(rejectedCsv);
        var byKind = CountByKind();
        warnings.AddRange(
            byKind.OrderBy(kind => kind.Key).Select(kind => Tell(kind.Key, Wording.Count(kind.Value, "row"))));
        var (read, superseded) = (files.Sum(file => file.Rows), byKind.GetValueOrDefault(Exclusion.Superseded));
        return new RowCounts
        {
            Read = read,
            Rejected = byKind.Values.Sum() - superseded,
            Superseded = superseded,
            SampledOut = read - Count,
        };
    }

    private Dictionary<Exclusion, int> CountByKind() =>
        _rejections.OfType<Rejection>().CountBy(rejection => rejection.Kind).ToDictionary();

    private string Tell(Exclusion kind, string rows) => kind switch
    {
        Exclusion.Unreadable => $"Rejected {rows} that could not be read. The first is {First(kind)}.",
        Exclusion.Unlabelled => $"Set aside {rows} without a label. The first is {First(kind)}.",
        Exclusion.Incomplete => $"Dropped {rows} with a missing value, as the recipe asks. The first is {First(kind)}.",
        _ => $"A newer file replaced {rows} with the same id.",
    };

    private string First(Exclusion kind)
    {
        var (file, line, (_, column, reason)) = Rejections().First(row => row.Rejection.Kind == kind);
        return $"{Wording.Place(file, line, column)}: {reason}";
    }

    private void Write(TextWriter? csv)
    {
        if (csv is null)
        {
            return;
        }

        CsvOutput.WriteRow(csv, "file", "line", "column", "reason");
        foreach (var (file, line, rejection) in Rejections().Where(row => row.Rejection.Kind != Exclusion.Superseded))
        {
            CsvOutput.WriteRow(
                csv, file, line.ToString(CultureInfo.InvariantCulture), rejection.Column, rejection.Reason);
        }
    }

    private IEnumerable<(string File, int Line, Rejection Rejection)> Rejections()
    {
        for (var file = 0; file < files.Count; file++)
        {
            var (start, end) = RowsOf(file);
            for (var row = start; row < Math.Min(end, _rejections.Length); row++)
            {
                if (_rejections[row] is { } rejection)
                {
                    yield return (files[file].Name, _lines[row], rejection);
                }
            }
        }
    }
}
