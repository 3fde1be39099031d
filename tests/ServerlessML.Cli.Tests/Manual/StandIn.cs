using System.Globalization;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Tests.Manual;

/// <summary>
/// A generated table with the columns that a recipe names, in place of a file that a reader would have.
/// </summary>
internal static class StandIn
{
    private const int Rows = 160;

    public static string TableFor(Recipe recipe)
    {
        var features = recipe.Features ?? [new("size", ColumnKind.Number), new("colour", ColumnKind.Category)];
        (string? Name, Func<int, string> Value)[] columns =
        [
            (recipe.TargetColumn().Name, row => Label(recipe, row)),
            (recipe.Id, row => $"row-{row}"),
            (recipe.Group, row => $"group-{row / 2}"),
            (recipe.Time, row => new DateTime(2025, 1, 1).AddDays(row / 2).ToString("s", CultureInfo.InvariantCulture)),
            (recipe.Weight, row => $"{1 + (row % 2)}"),
            .. features.Select(feature => (feature.Column, ValuesOf(feature))),
            .. recipe.Escalate.Always.Select(rule => (rule.Column, ValuesOf(new(rule.Column, ColumnKind.Text)))),
            .. recipe.Ignore.Select(column => (column, ValuesOf(new(column, ColumnKind.Number)))),
        ];
        var named = columns.Where(column => column.Name is not null).DistinctBy(column => column.Name).ToList();
        var rows = Enumerable.Range(0, Rows).Select(row => string.Join(',', named.Select(column => column.Value(row))));
        var header = string.Join(',', named.Select(column => $"\"{column.Name}\""));
        return string.Join('\n', rows.Prepend(header)) + "\n";
    }

    private static bool IsPositive(int row) => row % 3 == 0;

    private static string Label(Recipe recipe, int row)
    {
        var learners = recipe.Learners ?? [];
        var isNumeric = recipe.Task == TaskKind.Regression || learners.Any(learner =>
            learner.Name == "linear"
            || (learner.Hyperparameters.TryGetValue("family", out var family) && family.GetString() != "binomial"));
        return isNumeric ? $"{(IsPositive(row) ? 200 : 100) + (row % 47)}"
            : recipe.Task == TaskKind.Multiclass ? $"class {row % 3}"
            : IsPositive(row) ? recipe.Target?.Positive?[0] ?? recipe.Target?.Contains ?? "yes"
            : "no";
    }

    private static Func<int, string> ValuesOf(FeatureSpec feature)
    {
        var random = new Random(feature.Column.Sum(letter => letter));
        return row =>
        {
            var level = random.Next(30) + (IsPositive(row) ? 15 : 0);
            return feature.Kind switch
            {
                ColumnKind.Number => $"{level}.5",
                ColumnKind.Category => $"kind {level / 12}",
                ColumnKind.Text => level > 24 ? $"this is urgent and bad {level}" : $"all is well today {level}",
                _ => new DateTime(2025, 1, 1).AddDays(level).ToString("s", CultureInfo.InvariantCulture),
            };
        };
    }
}
