using System.IO.Hashing;
using System.Text;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion.Parquet;
using ServerlessML.Training.Reading;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Ingestion;

/// <summary>
/// Parses a file once, into Parquet. Values are kept as they were written, with evidence of their kind and format,
/// because what they mean depends on the recipe and on the other files of the data set.
/// </summary>
internal static class FileIngestor
{
    /// <summary>Recipes with the same key ingest a file alike.</summary>
    public static string Key(Recipe recipe)
    {
        var names = WantedColumns(recipe)
            .SelectMany(spec => spec.Aliases.Prepend(spec.Name))
            .Select(ColumnName.Normalize)
            .Distinct()
            .Order(StringComparer.Ordinal);
        var text = $"{IngestedFile.CurrentFormat}\n{string.Join('\n', names)}";
        return Convert.ToHexStringLower(XxHash3.Hash(Encoding.UTF8.GetBytes(text)));
    }

    /// <summary>Both streams stay open, and <paramref name="parquet"/> is only written forwards.</summary>
    public static Task<IngestedFile> RunAsync(
        Stream source,
        string name,
        Recipe recipe,
        Stream parquet,
        IProgress<long>? rows,
        CancellationToken cancellation) =>
        Task.Run(() => IngestAsync(source, name, WantedColumns(recipe), parquet, rows, cancellation), cancellation);

    /// <summary>Empty when the recipe lists no features, and so every column is wanted.</summary>
    private static ColumnSpec[] WantedColumns(Recipe recipe)
    {
        if (recipe.Features is null)
        {
            return [];
        }

        string?[] names =
        [
            recipe.Id, recipe.Group, .. recipe.Features.Select(feature => feature.Column),
            .. recipe.Escalate.Always.Select(rule => rule.Column),
        ];
        return [recipe.TargetColumn(), .. names.OfType<string>().Select(name => recipe.SpecOf(name))];
    }

    private static async Task<IngestedFile> IngestAsync(
        Stream source,
        string name,
        ColumnSpec[] wanted,
        Stream parquet,
        IProgress<long>? progress,
        CancellationToken cancellation)
    {
        var hash = new XxHash128();
        using var table = TableReader.Open(source, name, wanted, hash.Append);
        var (header, matcher) = (table.Header, new ColumnMatcher(wanted));
        int[] kept = [.. Enumerable.Range(0, header.Names.Length)
            .Where(column => wanted.Length == 0 || matcher.TryMatch(header.Names[column], out _, out _))];
        var columns = Array.ConvertAll(
            kept,
            column =>
                new IngestedColumn(header.Names[column], header.Written[column].Length == 0, new ColumnStatistics()));
        var repeats = new GroupColumnFinder(header.Names);
        var rows = await CopyAsync(table, kept, columns, repeats, parquet, progress, cancellation);
        return new IngestedFile
        {
            Name = name,
            ContentHash = Convert.ToHexStringLower(hash.GetCurrentHash()),
            Rows = rows,
            Header = header.Names,
            Columns = columns,
            UsesSemicolons = table.UsesSemicolons,
            TotalsLine = table.TotalsLine,
            Repeats = repeats.Find(),
            Warnings = [.. table.Warnings],
        };
    }

    /// <summary>One row group is filled while another thread examines and writes the one before it.</summary>
    private static async Task<long> CopyAsync(
        TableReader table,
        int[] kept,
        IngestedColumn[] columns,
        GroupColumnFinder repeats,
        Stream parquet,
        IProgress<long>? progress,
        CancellationToken cancellation)
    {
        var names = Array.ConvertAll(columns, column => column.Name);
        var evidence = Array.ConvertAll(columns, column => column.Evidence);
        string Unused(string name) => names.Contains(name) ? Unused("_" + name) : name;
        var writer = new RowGroupWriter(parquet, Unused("_line"), [.. names, Unused("_faultColumn"), Unused("_fault")]);
        var (filling, spare) = (new RowGroup(kept), new RowGroup(kept));
        var (writing, rows) = (Task.CompletedTask, 0L);
        try
        {
            while (filling.Fill(table, repeats.Observe))
            {
                await writing;
                var full = filling;
                (filling, spare) = (spare, full);
                rows += full.Lines.Length;
                progress?.Report(rows);
                writing = Task.Run(
                    () =>
                    {
                        full.Testify(evidence);
                        return writer.WriteAsync(full.Lines, full.Chunks, cancellation);
                    },
                    cancellation);
            }
        }
        finally
        {
            // Even after a failure, nothing may still be writing when the caller closes the stream.
            await writing;
        }

        await writer.FinishAsync(cancellation);
        return rows;
    }
}
