using System.IO.Hashing;
using System.Text;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion.Parquet;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Ingestion;

/// <summary>
/// Parses a file once, into Parquet. Values are kept as they were written, with statistics of each column,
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
        var encoding = recipe.FindEncoding() is { } declared ? $" {declared.WebName}" : "";
        var text = $"{IngestedFile.CurrentFormat}{encoding}\n{string.Join('\n', names)}";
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
        Task.Run(() => IngestAsync(source, name, recipe, parquet, rows, cancellation), cancellation);

    /// <summary>Empty when the recipe lists no features, and so every column is wanted.</summary>
    private static ColumnSpec[] WantedColumns(Recipe recipe)
    {
        if (recipe.Features is null)
        {
            return [];
        }

        string?[] names =
        [
            recipe.Id, recipe.Group, recipe.Time, recipe.Weight,
            .. recipe.Features.Select(feature => feature.Column),
            .. recipe.Escalate.Always.Select(rule => rule.Column),
        ];
        return [recipe.TargetColumn(), .. names.OfType<string>().Select(name => recipe.SpecOf(name))];
    }

    private static async Task<IngestedFile> IngestAsync(
        Stream source,
        string name,
        Recipe recipe,
        Stream parquet,
        IProgress<long>? progress,
        CancellationToken cancellation)
    {
        var hash = new XxHash128();
        var wanted = WantedColumns(recipe);
        using var table = TableReader.Open(source, name, wanted, recipe.FindEncoding(), hash.Append);
        var header = table.Header;
        var matcher = new ColumnMatcher(wanted);
        var kept = Enumerable.Range(0, header.Names.Length)
            .Where(index => wanted.Length == 0 || matcher.Matches(header.Names[index]))
            .ToArray();
        var columns = Array.ConvertAll(kept, index =>
            new IngestedColumn(header.Names[index], Unnamed: header.Written[index] == "", table.NewStatistics(index)));
        var groupFinder = new GroupColumnFinder(header.Names);
        var rows = await CopyAsync(table, kept, columns, groupFinder, parquet, progress, cancellation);
        var warnings = table.Warnings.ToList();
        return new IngestedFile
        {
            Name = name,
            ContentHash = Convert.ToHexStringLower(hash.GetCurrentHash()),
            Rows = rows,
            Header = header.Names,
            Columns = columns,
            UsesSemicolons = table.UsesSemicolons,
            TotalsLine = table.TotalsLine,
            GroupCandidates = await groupFinder.FindAsync(),
            Notices = warnings,
            WarningClauses = [.. warnings.Select(warning => TableWarnings.ToClause(name, warning))],
        };
    }

    /// <summary>One row group is filled while another thread examines and writes the one before it.</summary>
    private static async Task<long> CopyAsync(
        TableReader table,
        int[] kept,
        IngestedColumn[] columns,
        GroupColumnFinder groupFinder,
        Stream parquet,
        IProgress<long>? progress,
        CancellationToken cancellation)
    {
        var statistics = Array.ConvertAll(columns, column => column.Statistics);
        var writer = CreateWriter(parquet, Array.ConvertAll(columns, column => column.Name));
        var filling = new RowGroup(kept);
        var spare = new RowGroup(kept);
        var writing = Task.CompletedTask;
        var rows = 0L;
        try
        {
            while (filling.Fill(table, groupFinder.Observe))
            {
                await writing;
                var full = filling;
                filling = spare;
                spare = full;
                rows += full.Lines.Length;
                progress?.Report(rows);
                writing = Task.Run(
                    () => writer.WriteAsync(full.Lines, full.Encode(statistics), cancellation), cancellation);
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

    /// <summary>The columns that we add get underscores until the table has none of the same name.</summary>
    private static RowGroupWriter CreateWriter(Stream parquet, string[] names)
    {
        return new RowGroupWriter(parquet, Unused("_line"), [.. names, Unused("_faultColumn"), Unused("_fault")]);

        string Unused(string name) => names.Contains(name) ? Unused("_" + name) : name;
    }
}
