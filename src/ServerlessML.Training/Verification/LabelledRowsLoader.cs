using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Prediction;
using ServerlessML.Training.Reading;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Selection;

namespace ServerlessML.Training.Verification;

/// <summary>
/// Loads labelled files for a version that exists. Nothing is inferred: the features are read as <c>predict</c> reads
/// them, and the labels become the version's own classes.
/// </summary>
internal sealed class LabelledRowsLoader
{
    private readonly TrainedModel _version;
    private readonly Recipe _recipe;
    private readonly List<Notice> _warnings = [];
    private readonly List<IngestedSource> _sources;
    private readonly List<IngestedFile> _files;
    private readonly ColumnLocator _locator;

    public LabelledRowsLoader(TrainedModel version, Recipe recipe, IReadOnlyList<IngestedSource> oldestFirst)
    {
        _version = version;
        _recipe = recipe;
        _sources = IngestedSource.WithRows(oldestFirst, _warnings);
        _files = _sources.ConvertAll(source => source.File);
        _locator = new ColumnLocator(_files);
    }

    /// <summary>The recipe under which ingest keeps just the columns that are needed.</summary>
    public static Recipe RecipeToIngest(Recipe recipe, Model model) =>
        recipe with { Features = [.. model.Features.Select(spec => new FeatureSpec(spec.Name, spec.Kind))] };

    public async Task<Dataset> LoadAsync(CancellationToken cancellation)
    {
        var roles = PlanRoles();
        var features = PlanFeatures();
        var fraction = new LoadBudget().SampleFraction(_files, DatasetColumns.PlansOf(roles, features), _warnings);
        var rows = new RowLoader(_sources, fraction, roles.Group, roles.Id);
        var columns = new DatasetColumns(roles, features, rows.Capacity);
        await rows.LoadAsync([.. columns.All], cancellation);
        _warnings.AddRange(ColumnPlan.Warnings([.. columns.All.Select(column => column.Plan)]));

        var ledger = rows.Ledger;
        columns.Weights?.SetAsideZeros(ledger);
        var target = new TargetReader(_version.Assessment, _recipe.Target, ledger, _warnings).Read(columns.Labels);
        ledger.Reject(columns.Weights?.Faults() ?? [], rejectedCsv: null);
        var counts = ledger.Close(rejectedCsv: null, _warnings);
        if (!Enumerable.Range(0, ledger.Count).Any(ledger.IsKept))
        {
            throw new InputException(EvaluationErrors.NoRowToMeasure(_warnings));
        }

        _warnings.AddRange(new FeatureChecks(_version.Model, ledger).Warnings(columns.Features));
        var keptTarget = target with { Values = ledger.KeptValues(target.Values) };
        if (target.Task == TaskKind.Regression)
        {
            var labels = new NumericColumn(roles.Target.Spec, keptTarget.Values);
            _warnings.AddRange(ValueChecks.OfPlaceholders([labels], labels));
        }

        return new Dataset(ColumnLoader.Finish(columns.Features, ledger), keptTarget)
        {
            Keys = rows.Keys is { } keys ? ledger.KeptValues(keys) : null,
            Timeline = columns.FinishTimeline(ledger),
            Weights = columns.Weights?.Finish(ledger),
            Rows = counts,
            Warnings = _warnings,
        };
    }

    private ColumnRoles PlanRoles()
    {
        var recipe = _recipe;
        if (recipe.Weight is { } weight && _locator.Locate(recipe.SpecOf(weight)).IsAbsent)
        {
            var known = _files.ColumnNames();
            _warnings.Add(ColumnWarnings.AbsentKey("weight", weight, _files.Names(), inAllFiles: true, known));
            recipe = recipe with { Weight = null };
        }

        var roles = new RolePlanner(_files, recipe, _warnings).Plan();
        var kind = _version.Model.Task == TaskKind.Regression ? ColumnKind.Number : ColumnKind.Category;
        var labels = LabelSpellings.RulesFor((_version.Assessment.Labels ?? []).Select(known => known.Label));
        return roles with { Target = _locator.ResolveFormat(roles.Target, kind).AsTarget(labels.Verbatim) };
    }

    private List<ColumnPlan> PlanFeatures()
    {
        var plans = _locator.Locate([.. _version.Model.Features]);
        foreach (var (index, file) in _files.Index())
        {
            // Called for its warnings of absent columns alone.
            InputColumns.Locate(_version.Model, file.Name, [.. file.Header], _warnings);
            var typed = plans.FindAll(
                plan => plan.Indices[index] != ColumnMatcher.Absent && plan.Spec.Kind != ColumnKind.Text);
            var statistics = typed.ConvertAll(plan => file.Columns[plan.Indices[index]].Statistics);
            var resolver = new FormatResolver(file.Name, file.UsesSemicolons, statistics);
            foreach (var (plan, column) in typed.Zip(statistics))
            {
                var (decimalComma, dayFirst) = plan.Spec.Format;
                plan.Formats[index] = resolver.Resolve(plan.Spec, column, decimalComma, dayFirst, _warnings);
            }
        }

        return plans;
    }
}
