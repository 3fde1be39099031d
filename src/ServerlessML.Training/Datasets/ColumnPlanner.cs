using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Datasets;

/// <summary>Finds a recipe's columns in files of any dialect, and settles their kinds and formats.</summary>
internal sealed class ColumnPlanner(IReadOnlyList<IngestedFile> files, Recipe recipe, List<Notice> warnings)
{
    private readonly string[][] _names =
        [.. files.Select(file => file.Columns.Select(column => column.Name).ToArray())];

    private readonly FormatChoice[] _choices =
    [
        .. files.Select(file =>
            new FormatChoice(file.Name, file.UsesSemicolons, [.. file.Columns.Select(column => column.Evidence)])),
    ];

    private IEnumerable<string> KnownNames => files.SelectMany(file => file.Header).Distinct();

    public ColumnPlan Target()
    {
        var target = Locate([recipe.TargetColumn()])[0];
        if (Array.IndexOf(target.Places, ColumnMatcher.Absent) is >= 0 and var index)
        {
            var (file, name) = (files[index], target.Spec.Name);
            throw new InputException((recipe.Target is null
                ? $"{file.Name} has no column named 'label' or 'target', "
                    + "so name the one to predict with --target or a recipe."
                : $"{file.Name} has no column {Wording.Quote(name)} to predict.{Spelling.Suggest(name, file.Header)}")
                + $" Its columns are {Wording.Quote(file.Header)}.");
        }

        var named = recipe.Target is null ? target.Spec with { Name = _names[0][target.Places[0]] } : target.Spec;
        var kind = TaskInference.ReadsNumbers(recipe, target.Evidence) ? ColumnKind.Number : ColumnKind.Category;
        return Settle(target with { Spec = named }, kind);
    }

    /// <summary>The id or the group; null when the recipe names none, or no file has it.</summary>
    public ColumnPlan? Key(string? name, string role)
    {
        if (name is null)
        {
            return null;
        }

        var key = Locate([recipe.SpecOf(name)])[0];
        WarnOfAbsence(key, $"The {role} column", "it is not used", $"those rows have no {role}");
        return key.IsAbsent ? null : Settle(key, ColumnKind.Category);
    }

    /// <param name="keys">The id and the group, which are features only where the recipe lists them.</param>
    public List<ColumnPlan> Features(ColumnPlan? target = null, params ColumnPlan?[] keys)
    {
        var ignored = Locate([.. recipe.Ignore.Select(name => recipe.SpecOf(name))]);
        foreach (var name in recipe.Ignore.Where(name => !IsKnown(name)))
        {
            warnings.Add(
                $"No file has the column {Wording.Quote(name)} to ignore.{Spelling.Suggest(name, KnownNames)}");
        }

        var features = recipe.Features is null
            ? Inferred([.. keys.Append(target).OfType<ColumnPlan>(), .. ignored])
            : Declared(recipe.Features).FindAll(feature => !ignored.Exists(feature.Overlaps));
        foreach (var feature in features)
        {
            if (target is not null && feature.Overlaps(target))
            {
                throw new InputException(
                    $"{Wording.Quote(feature.Spec.Name)} is the target, and cannot also be a feature.");
            }

            WarnOfAbsence(feature, "The feature", "it is left out", "it is missing in those rows");
        }

        features.RemoveAll(feature => feature.IsAbsent);
        CheckRules(features);
        return features;
    }

    private List<ColumnPlan> Declared(IReadOnlyList<FeatureSpec> declared) =>
        Locate([.. declared.Select(feature => recipe.SpecOf(feature.Column, feature.Kind))])
            .ConvertAll(feature => Settle(feature, feature.Spec.Kind));

    /// <summary>Every other column of any file, under the first name that it was met by.</summary>
    private List<ColumnPlan> Inferred(List<ColumnPlan> excluded)
    {
        List<ColumnSpec> aliased =
            [.. recipe.Aliases.Keys.Order(StringComparer.Ordinal).Select(name => recipe.SpecOf(name))];
        var owners = new ColumnMatcher(aliased);
        var specs = new List<ColumnSpec>();
        foreach (var names in _names)
        {
            var found = new ColumnMatcher(specs).Locate(names).ToHashSet();
            var fresh = names.Where((_, place) => !found.Contains(place))
                .Select(name => owners.TryMatch(name, out var owner, out _) ? aliased[owner] : recipe.SpecOf(name));
            specs = [.. specs.Concat(fresh).DistinctBy(spec => spec.Name)];
        }

        var features = new List<ColumnPlan>();
        foreach (var column in Locate(specs).Where(column => !excluded.Exists(column.Overlaps)))
        {
            var (kind, note) = KindInference.Infer(column.Spec.Name, column.Evidence);
            features.Add(Settle(column with { KindNote = note }, kind));
        }

        features.RemoveAll(feature => feature is { IsUnnamed: true, Evidence.Values: 0 });
        return features;
    }

    private void CheckRules(List<ColumnPlan> features)
    {
        foreach (var column in recipe.Escalate.Always.Select(rule => rule.Column).Distinct())
        {
            var name = Wording.Quote(column);
            var feature = features.Find(feature => ColumnName.AreSame(feature.Spec.Name, column));
            if (feature?.Spec.Kind is ColumnKind.Number or ColumnKind.Datetime)
            {
                throw new InputException($"An 'always' rule looks for words in {name}, which holds numbers or dates.");
            }

            if (!IsKnown(column))
            {
                warnings.Add(
                    $"No file has the column {name} that an 'always' rule reads."
                    + Spelling.Suggest(column, KnownNames));
            }
        }
    }

    private bool IsKnown(string name) =>
        new ColumnMatcher([recipe.SpecOf(name)]).Locate([.. KnownNames]) is not [ColumnMatcher.Absent];

    private List<ColumnPlan> Locate(List<ColumnSpec> specs)
    {
        var places = Array.ConvertAll(_names, new ColumnMatcher(specs).Locate);
        return [.. specs.Select((spec, index) =>
        {
            var own = Array.ConvertAll(places, file => file[index]);
            var columns = Present(own).Select(present => present.Column).ToList();
            return new ColumnPlan(spec, own, ColumnStatistics.Sum(columns.ConvertAll(column => column.Evidence)))
            {
                IsUnnamed = columns.Exists(column => column.Unnamed),
            };
        })];
    }

    /// <summary>
    /// Each file is read in its own format, and the model keeps that of the newest file that shows one.
    /// </summary>
    private ColumnPlan Settle(ColumnPlan plan, ColumnKind kind)
    {
        var spec = plan.Spec with { Kind = kind };
        var present = Present(plan.Places).Select(entry => (entry.File, entry.Column.Evidence)).ToList();
        var decimalComma = FormatChoice.Agreed(present.Select(entry => entry.Evidence.DecimalMark));
        var dayFirst = FormatChoice.Agreed(present.Select(entry => entry.Evidence.DateOrder));
        var (formats, doubts) = (new ValueFormat[files.Count], new List<Notice>());
        foreach (var (file, evidence) in present)
        {
            formats[file] = _choices[file].Choose(spec, evidence, decimalComma, dayFirst, doubts);
            var shown = kind == ColumnKind.Datetime ? evidence.DateOrder : evidence.DecimalMark;
            spec = shown.IsEmpty ? spec : spec with { Format = formats[file] };
        }

        return plan with { Spec = spec, Formats = formats, Doubts = doubts };
    }

    private IEnumerable<(int File, IngestedColumn Column)> Present(int[] places) => places.Index()
        .Where(place => place.Item != ColumnMatcher.Absent)
        .Select(place => (place.Index, files[place.Index].Columns[place.Item]));

    private void WarnOfAbsence(ColumnPlan column, string role, string ifEverywhere, string otherwise)
    {
        var lacking = files.Where((_, file) => column.Places[file] == ColumnMatcher.Absent).ToList();
        if (lacking.Count > 0)
        {
            var name = column.Spec.Name;
            var suggestion = Spelling.Suggest(name, lacking.SelectMany(file => file.Header).Distinct());
            warnings.Add(
                $"{role} {Wording.Quote(name)} is absent from {Wording.List(lacking.Select(file => file.Name))}, "
                + $"so {(column.IsAbsent ? ifEverywhere : otherwise)}.{suggestion}");
        }
    }
}
