using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Datasets;

/// <summary>Gives the files' columns the roles and kinds that a recipe declares, and infers the rest.</summary>
internal sealed class ColumnPlanner(IReadOnlyList<IngestedFile> files, Recipe recipe, List<Notice> warnings)
{
    private readonly ColumnLocator _locator = new(files);

    public ColumnPlan Target()
    {
        var target = _locator.Locate(recipe.TargetColumn());
        if (FilesLacking(target) is [var file, ..])
        {
            throw new InputException(recipe.Target is null
                ? DatasetErrors.NoDefaultTarget(file.Name, file.Header)
                : DatasetErrors.AbsentTarget(file.Name, target.Spec.Name, file.Header));
        }

        if (recipe.Target is null)
        {
            var nameInFirstFile = _locator.KeptNames[0][target.Indices[0]];
            target = target with { Spec = target.Spec with { Name = nameInFirstFile } };
        }

        var kind = TaskInference.ReadsNumbers(recipe, target.Statistics) ? ColumnKind.Number : ColumnKind.Category;
        return _locator.ResolveFormat(target, kind);
    }

    /// <summary>The id or the group; null when the recipe names none, or no file has it.</summary>
    public ColumnPlan? Key(string? name, string role)
    {
        if (name is null)
        {
            return null;
        }

        var key = _locator.Locate(recipe.SpecOf(name));
        var lacking = FilesLacking(key);
        if (lacking.Count > 0)
        {
            warnings.Add(
                ColumnWarnings.AbsentKey(role, key.Spec.Name, NamesOf(lacking), key.IsAbsent, ColumnsOf(lacking)));
        }

        return key.IsAbsent ? null : _locator.ResolveFormat(key, ColumnKind.Category);
    }

    /// <param name="keys">The id and the group, which are features only where the recipe lists them.</param>
    public List<ColumnPlan> Features(ColumnPlan? target = null, params ColumnPlan?[] keys)
    {
        var ignored = _locator.Locate([.. recipe.Ignore.Select(name => recipe.SpecOf(name))]);
        foreach (var name in recipe.Ignore.Where(name => !IsInAnyFile(name)))
        {
            warnings.Add(ColumnWarnings.AbsentIgnoredColumn(name, ColumnsOf(files)));
        }

        var features = recipe.Features is null
            ? Inferred(excluded: [.. keys.Append(target).OfType<ColumnPlan>(), .. ignored])
            : Declared(recipe.Features).FindAll(feature => !ignored.Exists(feature.Overlaps));
        features.ForEach(feature => CheckFeature(feature, target));
        features.RemoveAll(feature => feature.IsAbsent);
        CheckRules(features);
        return features;
    }

    private static List<string> NamesOf(List<IngestedFile> files) => files.ConvertAll(file => file.Name);

    private static IEnumerable<string> ColumnsOf(IEnumerable<IngestedFile> files) =>
        files.SelectMany(file => file.Header).Distinct();

    private List<ColumnPlan> Declared(IReadOnlyList<FeatureSpec> declared) =>
        _locator.Locate([.. declared.Select(feature => recipe.SpecOf(feature.Column, feature.Kind))])
            .ConvertAll(feature => _locator.ResolveFormat(feature, feature.Spec.Kind));

    private List<ColumnPlan> Inferred(List<ColumnPlan> excluded)
    {
        var features = new List<ColumnPlan>();
        foreach (var column in _locator.Locate(AllColumns()).Where(column => !excluded.Exists(column.Overlaps)))
        {
            var (kind, note) = KindInference.Infer(column.Spec.Name, column.Statistics);
            features.Add(_locator.ResolveFormat(column with { KindNote = note }, kind));
        }

        features.RemoveAll(feature => feature is { IsUnnamed: true, Statistics.Count: 0 });
        return features;
    }

    /// <summary>Every column of any file, under the recipe's name for it or else the first that a file gives.</summary>
    private List<ColumnSpec> AllColumns()
    {
        var aliased = recipe.Aliases.Keys.Order(StringComparer.Ordinal).Select(name => recipe.SpecOf(name)).ToList();
        var aliasMatcher = new ColumnMatcher(aliased);
        var specs = new List<ColumnSpec>();
        foreach (var names in _locator.KeptNames)
        {
            var known = new ColumnMatcher(specs).Locate(names).ToHashSet();
            var added = names.Where((_, index) => !known.Contains(index)).Select(SpecOf);
            specs = [.. specs.Concat(added).DistinctBy(spec => spec.Name)];
        }

        return specs;

        ColumnSpec SpecOf(string name) =>
            aliasMatcher.TryMatch(name, out var index, out _) ? aliased[index] : recipe.SpecOf(name);
    }

    private void CheckFeature(ColumnPlan feature, ColumnPlan? target)
    {
        var name = feature.Spec.Name;
        if (target is not null && feature.Overlaps(target))
        {
            throw new InputException(DatasetErrors.TargetIsFeature(name));
        }

        var lacking = FilesLacking(feature);
        if (lacking.Count > 0)
        {
            warnings.Add(ColumnWarnings.AbsentFeature(name, NamesOf(lacking), feature.IsAbsent, ColumnsOf(lacking)));
        }
    }

    private void CheckRules(List<ColumnPlan> features)
    {
        foreach (var column in recipe.Escalate.Always.Select(rule => rule.Column).Distinct())
        {
            var feature = features.Find(feature => ColumnName.AreSame(feature.Spec.Name, column));
            if (feature?.Spec.Kind is ColumnKind.Number or ColumnKind.Datetime)
            {
                throw new InputException(DatasetErrors.RuleOnNumericColumn(column));
            }

            if (!IsInAnyFile(column))
            {
                warnings.Add(ColumnWarnings.AbsentRuleColumn(column, ColumnsOf(files)));
            }
        }
    }

    private bool IsInAnyFile(string name)
    {
        var matcher = new ColumnMatcher([recipe.SpecOf(name)]);
        return ColumnsOf(files).Any(column => matcher.Matches(column));
    }

    private List<IngestedFile> FilesLacking(ColumnPlan column) =>
        [.. files.Where((_, file) => column.Indices[file] == ColumnMatcher.Absent)];
}
