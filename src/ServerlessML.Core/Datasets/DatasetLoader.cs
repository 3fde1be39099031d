using ServerlessML.Core.Recipes;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Datasets;

/// <summary>Makes one typed data set of a model's ingested files. The same files and recipe always give the same one.</summary>
internal static class DatasetLoader
{
    /// <summary>Ingests and loads one local file.</summary>
    public static async Task<Dataset> ReadAsync(string path, Recipe recipe, CancellationToken cancellation)
    {
        await using var file = await LocalFile.IngestAsync(path, recipe, cancellation);
        return await LoadAsync([file.Source], recipe, null, cancellation);
    }

    /// <param name="rejectedCsv">Gets the file, line, column and reason of each rejected row, even when they are too many.</param>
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
        var warnings = new List<string>();
        var sources = WithRows(oldestFirst, warnings);
        var files = sources.ConvertAll(source => source.File);
        var planner = new ColumnPlanner(files, recipe, warnings);
        var (targetPlan, id, group) = (planner.Target(), planner.Key(recipe.Id, "id"), planner.Key(recipe.Group, "group"));
        var plans = planner.Features(new[] { targetPlan, id, group }.OfType<ColumnPlan>());

        var rows = new RowLoader(sources, Share(budget, files, [targetPlan, .. plans], warnings), group, id);
        var labels = targetPlan.Spec.Kind == ColumnKind.Number
            ? ColumnLoader.For(targetPlan, rows.Capacity)
            : new CodedLoader(targetPlan, rows.Capacity, keepsMarkers: true);
        var features = plans.ConvertAll(plan => ColumnLoader.For(plan, rows.Capacity));
        await rows.LoadAsync([labels, .. features], cancellation);

        var ledger = rows.Ledger;
        RejectFaults(labels, ledger, warnings);
        ledger.RefuseIfTooManyUnreadable(rejectedCsv);
        features = FeatureScreen.Apply(features, recipe.Features is not null, warnings);
        features.ForEach(feature => RejectFaults(feature, ledger, warnings));
        ledger.RefuseIfTooManyUnreadable(rejectedCsv);
        if (recipe.Missing == MissingPolicy.Drop)
        {
            DropIncomplete(features, ledger);
        }

        var target = new TargetBuilder(recipe, labels, ledger, warnings).Build();
        var counts = ledger.Close(rejectedCsv, warnings);
        if (group is null && UndeclaredGroup.Warn(files, ledger, target, id?.Spec) is { } undeclared)
        {
            warnings.Add(undeclared);
        }

        return new Dataset(features.ConvertAll(feature => feature.Finish(ledger)), target with { Values = ledger.Kept(target.Values) })
        {
            Keys = rows.Keys is { } keys ? ledger.Kept(keys) : null,
            KeyColumn = (group ?? id)?.Spec.Name,
            Rows = counts,
            Warnings = warnings,
        };
    }

    public static List<IngestedSource> WithRows(IReadOnlyList<IngestedSource> sources, List<string> warnings)
    {
        foreach (var file in sources.Select(source => source.File))
        {
            if (file.FormatVersion > IngestedFile.CurrentFormat)
            {
                throw new InputException($"{file.Name} was ingested by a newer version of ServerlessML. Upgrade this one.");
            }

            string[] clauses = file.Rows > 0 ? [.. file.Warnings] : ["it has a header and no rows."];
            warnings.AddRange(clauses.Select(clause => $"{file.Name}: {clause}"));
        }

        List<IngestedSource> filled = [.. sources.Where(source => source.File.Rows > 0)];
        return filled.Count > 0 ? filled : throw new InputException(sources is [var only]
            ? $"{only.File.Name} has no rows of data, only the line {Wording.Quote(string.Join(',', only.File.Header))}."
            : "None of the files has any rows of data.");
    }

    public static double Share(LoadBudget budget, List<IngestedFile> files, List<ColumnPlan> columns, List<string> warnings)
    {
        var rows = files.Sum(file => file.Rows);
        var share = budget.ShareOf(rows, columns);
        if (share < 1)
        {
            warnings.Add(
                $"To keep memory bounded, a sample of about {Wording.Percent(share)} of the {Wording.Count(rows, "row")} "
                + "was used. With fewer columns, more rows fit.");
        }

        return share;
    }

    public static void RejectFaults(ColumnLoader column, RowLedger ledger, List<string> warnings)
    {
        warnings.AddRange(column.Plan.Notes);
        column.Faults.ForEach(fault => ledger.Reject(fault.Row, fault.Rejection));
    }

    private static void DropIncomplete(List<ColumnLoader> features, RowLedger ledger)
    {
        foreach (var feature in features)
        {
            var rejection = new Rejection(Exclusion.Incomplete, feature.Plan.Spec.Name, "the value is missing");
            foreach (var row in Enumerable.Range(0, ledger.Count).Where(feature.IsMissing))
            {
                ledger.Reject(row, rejection);
            }
        }

        if (!Enumerable.Range(0, ledger.Count).Any(ledger.IsKept))
        {
            throw new InputException("Every row has a missing value, so \"missing\": \"drop\" leaves none to learn from.");
        }
    }
}
