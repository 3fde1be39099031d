using System.Text.Json;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Reading;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Backtesting;

/// <summary>A later row, as the message that it would have been.</summary>
/// <param name="Data">Its fields as a JSON object, without its label.</param>
internal sealed record ReplayedRow(double Time, byte[] Data, string Label);

/// <summary>Users' files, cut in two at a time.</summary>
internal sealed class DatedFiles
{
    private readonly List<(string Path, ColumnSpec Time)> _files;

    private DatedFiles(List<(string Path, ColumnSpec Time)> files) => _files = files;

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
        foreach (var path in paths)
        {
            await using var local = await LocalFile.IngestAsync(path, new Recipe(), cancellation);
            var file = local.Source.File;
            column ??= file.Columns.FirstOrDefault(one => KindOf(one) == ColumnKind.Datetime)?.Name
                ?? throw new InputException(BacktestErrors.NoTimeColumn(file.Name));
            files.Add((path, SpecIn(file, recipe.SpecOf(column), warnings)));
        }

        return new DatedFiles(files);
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
            var name = Path.ChangeExtension(Path.GetFileName(path), ".csv");
            var copy = Path.Combine(Directory.CreateDirectory(Path.Combine(folder, $"{index}")).FullName, name);
            using var csv = new StreamWriter(copy);
            foreach (var (header, fields, _) in Rows(path, time).Where(row => !(row.Time >= from)))
            {
                if (!written.Contains(copy))
                {
                    written.Add(copy);
                    WriteVerbatim(csv, header);
                }

                WriteVerbatim(csv, fields);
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
            int? label = null;
            foreach (var (header, values, rowTime) in Rows(path, time).Where(row => row.Time >= from))
            {
                label ??= Locate(target, Path.GetFileName(path), header);
                var data = header
                    .Zip(values)
                    .Where(field => carried.TryMatch(field.First, out _, out _))
                    .ToDictionary();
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

    private static IEnumerable<(string[] Header, string[] Fields, double? Time)> Rows(string path, ColumnSpec time)
    {
        using var source = LocalFile.Open(path);
        using var table = TableReader.Open(source, Path.GetFileName(path), []);
        var header = table.Header.Names;
        var timeIndex = Locate(time, path, header);
        while (table.Read())
        {
            if (table.Fault is null)
            {
                var fields = Enumerable.Range(0, header.Length).Select(table.GetString).ToArray();
                yield return (header, fields, TimeOf(fields[timeIndex], time));
            }
        }
    }

    // No spreadsheet will open this copy, and a value must reach training as it was.
    private static void WriteVerbatim(TextWriter csv, string[] fields) =>
        csv.WriteLine(string.Join(',', fields.Select(field => $"\"{field.Replace("\"", "\"\"")}\"")));
}
