using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Datasets;

/// <summary>
/// Makes one typed data set of a model's ingested files. The same files and recipe always give the same one.
/// </summary>
internal static class DatasetLoader
{
    /// <summary>Ingests and loads one local file.</summary>
    public static async Task<Dataset> ReadAsync(string path, Recipe recipe, CancellationToken cancellation)
    {
        await using var file = await LocalFile.IngestAsync(path, recipe, cancellation);
        return await LoadAsync([file.Source], recipe, rejectedCsv: null, cancellation);
    }

    /// <param name="rejectedCsv">
    /// Gets the file, line, column and reason of each rejected row, even when they are too many.
    /// </param>
    public static Task<Dataset> LoadAsync(
        IReadOnlyList<IngestedSource> oldestFirst,
        Recipe recipe,
        TextWriter? rejectedCsv,
        CancellationToken cancellation) => LoadAsync(oldestFirst, recipe, rejectedCsv, new LoadBudget(), cancellation);

    public static async Task<Dataset> LoadAsync(
        IReadOnlyList<IngestedSource> oldestFirst,
        Recipe recipe,
        TextWriter? rejectedCsv,
        LoadBudget budget,
        CancellationToken cancellation)
    {
        var warnings = new List<Notice>();
        var sources = IngestedSource.WithRows(oldestFirst, warnings);
        var files = sources.ConvertAll(source => source.File);
        var planner = new ColumnPlanner(files, recipe, warnings);
        var filter = new FeatureFilter(areDeclared: recipe.Features is not null);
        var label = planner.Target();
        var id = planner.Key(recipe.Id, "id");
        var group = planner.Key(recipe.Group, "group");
        var plans = filter.BeforeLoading(planner.Features(label, id, group), files.Count);

        var rows = new RowLoader(sources, budget.SampleFraction(files, [label, .. plans], warnings), group, id);
        var labels = TargetBuilder.LoaderFor(label, rows.Capacity);
        var features = plans.ConvertAll(plan => ColumnLoader.For(plan, rows.Capacity));
        await rows.LoadAsync([labels, .. features], cancellation);

        // A stray value costs its row only in a column that is used, so the features are filtered first.
        var ledger = rows.Ledger;
        ledger.Reject(labels.Faults, rejectedCsv);
        features = filter.AfterLoading(features, warnings);
        ledger.Reject(features.SelectMany(feature => feature.Faults), rejectedCsv);
        warnings.AddRange(ColumnPlan.Warnings([label, .. features.Select(feature => feature.Plan)]));
        if (recipe.Missing == MissingPolicy.Drop)
        {
            DropIncomplete(features, ledger);
        }

        var target = new TargetBuilder(recipe, labels, ledger, warnings).Build();
        var counts = ledger.Close(rejectedCsv, warnings);
        var key = group ?? id;
        if (group is null && UndeclaredGroupDetector.Find(files, ledger, target, id?.Spec) is { } undeclared)
        {
            warnings.Add(ColumnWarnings.UndeclaredGroup(undeclared));
        }
        else if (key is null && filter.RecurringId is { } recurring)
        {
            warnings.Add(ColumnWarnings.RecurringId(recurring));
        }

        var columns = ColumnLoader.Finish(features, ledger);
        return new Dataset(columns, target with { Values = ledger.KeptValues(target.Values) })
        {
            Keys = rows.Keys is { } keys ? ledger.KeptValues(keys) : null,
            KeyColumn = key?.Spec.Name,
            Rows = counts,
            Warnings = warnings,
        };
    }

    private static void DropIncomplete(List<ColumnLoader> features, RowLedger ledger)
    {
        foreach (var feature in features)
        {
            var rejection = new Rejection(RejectionKind.Incomplete, feature.Plan.Spec.Name, RowReasons.MissingValue);
            foreach (var row in Enumerable.Range(0, ledger.Count).Where(feature.IsMissing))
            {
                ledger.Reject(row, rejection);
            }
        }

        if (!Enumerable.Range(0, ledger.Count).Any(ledger.IsKept))
        {
            throw new InputException(DatasetErrors.NoCompleteRow);
        }
    }
}
