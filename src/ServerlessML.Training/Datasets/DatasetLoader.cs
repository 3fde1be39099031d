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
        var roles = new RolePlanner(files, recipe, warnings).Plan();
        var planner = new FeaturePlanner(files, recipe, warnings);
        var planned = planner.Plan(roles);
        var filter = new FeatureFilter(areDeclared: recipe.Features is not null, planner.AbsentFeature);
        var plans = filter.BeforeLoading(planned, files.Count);

        var fraction = budget.SampleFraction(files, DatasetColumns.PlansOf(roles, plans), warnings);
        var rows = new RowLoader(sources, fraction, roles.Group, roles.Id);
        var columns = new DatasetColumns(roles, plans, rows.Capacity);
        var idSamplers = roles.Key is null ? filter.IdSamplers : [];
        var zones = ZoneFitter.For(columns.Features, rows.Capacity);
        await rows.LoadAsync([.. columns.All, .. idSamplers, .. zones.Select(zone => zone.Offsets)], cancellation);

        // A stray value costs its row only in a column that is used, so the features are filtered first.
        var ledger = rows.Ledger;
        columns.Weights?.SetAsideZeros(ledger);
        ledger.Reject(columns.Labels.Faults, rejectedCsv);
        columns.Features = filter.AfterLoading(columns.Features, warnings);
        ledger.Reject(columns.FeaturesAndTimes.SelectMany(column => column.Faults), rejectedCsv);
        warnings.AddRange(ColumnPlan.Warnings([.. columns.All.Select(column => column.Plan)]));
        warnings.AddRange(columns.All.SelectMany(column => column.Plan.RuleWarnings()));
        if (recipe.Missing == MissingPolicy.Drop)
        {
            DropIncomplete(columns.Features, ledger);
        }

        // A row without a label needs no weight.
        var targetBuilder = new TargetBuilder(recipe, columns.Labels, ledger, warnings);
        targetBuilder.SetAsideUnlabelled();
        ledger.Reject(columns.Weights?.Faults() ?? [], rejectedCsv);

        var target = targetBuilder.Build(columns.Weights?.Column.Values);
        var counts = ledger.Close(rejectedCsv, warnings);
        if (FindGroupWarning(files, ledger, target, roles, filter.RecurringId) is { } groupWarning)
        {
            warnings.Add(groupWarning);
        }

        zones.ForEach(zone => zone.Fit(target, warnings));
        var features = ColumnLoader.Finish(columns.Features, ledger);
        var keptTarget = target with { Values = ledger.KeptValues(target.Values) };
        warnings.AddRange(new RejectionBias(keptTarget, columns.Labels).Find(ledger));
        var data = new Dataset(features, keptTarget)
        {
            Keys = rows.Keys is { } keys ? ledger.KeptValues(keys) : null,
            KeyColumn = roles.KeyName,
            Timeline = columns.FinishTimeline(ledger),
            Weights = columns.Weights?.Finish(ledger),
            Files = ledger.KeptRowsByFile(),
            Rows = counts,
        };
        return data with { Warnings = [.. warnings, .. ValueChecks.Of(data)] };
    }

    /// <summary>Null unless rows seem to belong together, and the recipe does not say so.</summary>
    private static Notice? FindGroupWarning(
        List<IngestedFile> files, RowLedger ledger, Target target, ColumnRoles roles, string? recurringId)
    {
        if (roles.Group is null && UndeclaredGroupDetector.Find(files, ledger, target, roles.Id?.Spec) is { } group)
        {
            return group.Before is { } separator
                ? ColumnWarnings.UndeclaredGroupInId(group.Name, separator)
                : ColumnWarnings.UndeclaredGroup(group.Name);
        }

        return roles.Key is null && recurringId is not null ? ColumnWarnings.RecurringId(recurringId) : null;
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
