using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Recipes;

internal static class RecipeColumns
{
    /// <summary>How to find a column that the recipe names: by that name, then by its aliases.</summary>
    public static ColumnSpec SpecOf(this Recipe recipe, string column, ColumnKind kind = ColumnKind.Category)
    {
        var aliases = recipe.Aliases
            .Where(entry => ColumnName.AreSame(entry.Key, column))
            .SelectMany(entry => entry.Value);
        return new ColumnSpec(column, kind) { Aliases = [.. aliases] };
    }

    /// <summary>Without a target in the recipe, it is the column named <c>label</c> or <c>target</c>.</summary>
    public static ColumnSpec TargetColumn(this Recipe recipe) => recipe.Target is { } target
        ? recipe.SpecOf(target.Column)
        : new ColumnSpec("label", ColumnKind.Category) { Aliases = ["target"] };
}
