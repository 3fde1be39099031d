using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Datasets;

internal sealed record LoadedTable(
    IReadOnlyList<Column> Columns,
    int Count,
    RowCounts Rows,
    IReadOnlyList<Notice> Warnings);

/// <summary>Reads every column of a file as training would, with no target and nothing left out.</summary>
internal static class TableLoader
{
    /// <param name="encoding">As a recipe's; null to detect it.</param>
    public static async Task<LoadedTable> ReadAsync(
        string path, CancellationToken cancellation, string? encoding = null)
    {
        var recipe = new Recipe { Encoding = encoding };
        await using var file = await LocalFile.IngestAsync(path, recipe, cancellation);
        var warnings = new List<Notice>();
        var sources = IngestedSource.WithRows([file.Source], warnings);
        List<IngestedFile> files = [file.Source.File];
        var plans = new FeaturePlanner(files, recipe, warnings).Plan();
        var rows = new RowLoader(sources, new LoadBudget().SampleFraction(files, plans, warnings));
        var columns = plans.ConvertAll(plan => ColumnLoader.For(plan, rows.Capacity));
        var zones = ZoneFitter.For(columns, rows.Capacity);
        await rows.LoadAsync([.. columns, .. zones.Select(zone => zone.Offsets)], cancellation);
        zones.ForEach(zone => zone.Fit(target: null, warnings));

        rows.Ledger.Reject(columns.SelectMany(column => column.Faults), rejectedCsv: null);
        warnings.AddRange(ColumnPlan.Warnings(plans));
        warnings.AddRange(plans.SelectMany(plan => plan.RuleWarnings()));
        var counts = rows.Ledger.Close(rejectedCsv: null, warnings);
        var count = rows.Ledger.Count - (int)counts.Rejected;
        var finished = ColumnLoader.Finish(columns, rows.Ledger);
        warnings.AddRange(ValueChecks.OfPlaceholders(finished.OfType<NumericColumn>(), target: null));
        return new LoadedTable(finished, count, counts, warnings);
    }
}
