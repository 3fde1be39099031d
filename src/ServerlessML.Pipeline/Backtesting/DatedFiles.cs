using System.Text;
using System.Text.Json;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Backtesting;

/// <summary>A later row, as the message that it would have been.</summary>
/// <param name="Data">Its fields as a JSON object, without its label.</param>
internal sealed record ReplayedRow(double Time, byte[] Data, string Label);

/// <summary>A user's files, whose rows are divided into those before a time and those from it on.</summary>
internal sealed class DatedFiles
{
    private readonly List<(string Path, ColumnSpec Time)> _files;
    private readonly Encoding? _encoding;

    private DatedFiles(List<(string Path, ColumnSpec Time)> files, Encoding? encoding)
    {
        _files = files;
        _encoding = encoding;
    }

    public string TimeColumn => _files[0].Time.Name;

    public bool IsDate => _files[0].Time.Kind == ColumnKind.Datetime;

    /// <param name="column">Null for the recipe's time, or else its first date, or else the files' first date.</param>
    public static async Task<DatedFiles> OpenAsync(
        IReadOnlyList<string> paths,
        Recipe recipe,
        string? column,
        List<Notice> warnings,
        CancellationToken cancellation)
    {
        column ??= recipe.Time;
        column ??= recipe.Features?.FirstOrDefault(feature => feature.Kind == ColumnKind.Datetime)?.Column;
        var files = new List<(string, ColumnSpec)>();
        var everyColumn = new Recipe { Encoding = recipe.Encoding };
        List<IngestedSource> empty = [];
        foreach (var path in paths)
        {
            await using var local = await LocalFile.IngestAsync(path, everyColumn, cancellation);
            var file = local.Source.File;
            if (file.Rows == 0)
            {
                empty.Add(local.Source);
                continue;
            }

            column ??= file.Columns.FirstOrDefault(one => KindOf(one) == ColumnKind.Datetime)?.Name
                ?? throw new InputException(BacktestErrors.NoTimeColumn(file.Name));
            files.Add((path, SpecIn(file, recipe.SpecOf(column), warnings)));
        }

        if (files.Count == 0)
        {
            throw new InputException(empty is [var only]
                ? DatasetErrors.NoRows(only.File.Name, only.File.Header)
                : DatasetErrors.NoRowsInAnyFile);
        }

        warnings.AddRange(empty.Select(source => TableWarnings.HeaderOnly(source.File.Name)));
        return new DatedFiles(files, recipe.FindEncoding());
    }

    /// <exception cref="InputException">The text is no time of the column's kind.</exception>
    public double ParseTime(string text)
    {
        // A year or a month alone means its first day.
        string[] spellings = IsDate ? [$"{text}-01-01", $"{text}-01", text] : [text];
        return spellings.Select(spelling => TimeOf(spelling, _files[0].Time)).FirstOrDefault(time => time is not null)
            ?? throw new InputException(BacktestErrors.UnreadableFrom(text, TimeColumn, IsDate));
    }

    /// <summary>
    /// Copies the rows before a time into a folder. A row without a time counts as older than all others.
    /// </summary>
    /// <returns>The files that got any.</returns>
    public List<string> WriteEarlier(double from, string folder)
    {
        var written = new List<string>();
        foreach (var (index, (path, time)) in _files.Index())
        {
            using var source = LocalFile.Open(path);
            using var table = OpenTable(source, path);
            var subfolder = Directory.CreateDirectory(Path.Combine(folder, $"{index}")).FullName;
            using var copy = new TableCopy(Path.Combine(subfolder, Path.GetFileName(path)), table);
            foreach (var (fields, _) in Rows(table, path, time).Where(row => row.Time is null || row.Time < from))
            {
                copy.Write(fields);
            }

            if (copy.HasRows)
            {
                written.Add(copy.Path);
            }
        }

        return written;
    }

    /// <summary>The rows from a time on, the oldest first.</summary>
    /// <param name="fields">The columns that a message would carry.</param>
    public List<ReplayedRow> ReadLater(double from, ColumnSpec target, IReadOnlyList<ColumnSpec> fields)
    {
        var carried = new ColumnMatcher(fields);
        var rows = new List<ReplayedRow>();
        foreach (var (path, time) in _files)
        {
            using var source = LocalFile.Open(path);
            using var table = OpenTable(source, path);
            var header = table.Header.Names;
            var columns = header.Index().Where(column => carried.Matches(column.Item)).ToList();
            int? label = null;
            foreach (var (values, rowTime) in Rows(table, path, time).Where(row => row.Time >= from))
            {
                label ??= Locate(target, Path.GetFileName(path), header);
                var data = columns.ToDictionary(column => column.Item, column => values[column.Index]);
                var json = JsonSerializer.SerializeToUtf8Bytes(data);
                rows.Add(new ReplayedRow(rowTime!.Value, json, values[label.Value]));
            }
        }

        return [.. rows.OrderBy(row => row.Time)];
    }

    private static ColumnKind KindOf(IngestedColumn column) => KindInference.Infer(column.Name, column.Statistics).Kind;

    private static ColumnSpec SpecIn(IngestedFile file, ColumnSpec time, List<Notice> warnings)
    {
        var column = file.Columns[Locate(time, file.Name, [.. file.Columns.Select(one => one.Name)])];
        var isDate = KindOf(column) == ColumnKind.Datetime;
        if (!isDate && !KindInference.IsNumeric(column.Statistics))
        {
            throw new InputException(BacktestErrors.NotATime(file.Name, column.Name));
        }

        var spec = time with { Kind = isDate ? ColumnKind.Datetime : ColumnKind.Number };
        var resolver =
            new FormatResolver(file.Name, file.UsesSemicolons, [.. file.Columns.Select(one => one.Statistics)]);
        return spec with { Format = resolver.Resolve(spec, column.Statistics, null, null, warnings) };
    }

    private static int Locate(ColumnSpec column, string file, string[] header) =>
        new ColumnMatcher([column]).Locate(header) is [var index and not ColumnMatcher.Absent]
            ? index
            : throw new InputException(BacktestErrors.AbsentColumn(file, column.Name, header));

    private static double? TimeOf(string text, ColumnSpec time) =>
        CellReader.TryRead(text, time, out var cell) && !cell.IsMissing ? cell.Number : null;

    private TableReader OpenTable(Stream source, string path) =>
        TableReader.Open(source, Path.GetFileName(path), [], _encoding);

    private static IEnumerable<(string[] Fields, double? Time)> Rows(TableReader table, string path, ColumnSpec time)
    {
        var header = table.Header.Names;
        var timeIndex = Locate(time, path, header);
        while (table.Read())
        {
            if (table.Fault is null)
            {
                var fields = Enumerable.Range(0, header.Length).Select(table.GetString).ToArray();
                yield return (fields, TimeOf(fields[timeIndex], time));
            }
        }
    }
}
