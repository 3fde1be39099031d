using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Training.Notices;

/// <summary>Why a recipe is refused.</summary>
internal static class RecipeErrors
{
    private const int MaxFaultsInData = 100;

    public static Notice TooLarge(string recipe, int maxBytes) => new(
        "recipeTooLarge",
        new { recipe, maxBytes },
        $"{recipe}: a recipe may have at most {Wording.Megabytes(maxBytes)}.");

    public static Notice Empty(string recipe) => new("recipeEmpty", new { recipe }, $"{recipe}: the recipe is empty.");

    /// <param name="line">Counted from 1, as the column is. Both are null where the parser gives no position.</param>
    public static Notice NotJson(string recipe, long? line, long? column, string cause)
    {
        var position = line is null ? "" : $", line {line}, column {column}";
        return new(
            "recipeNotJson",
            new { recipe, line, column },
            $"{recipe}{position}: the recipe is not valid JSON. {Unicode.OneLine(cause)}");
    }

    public static Notice NotAnObject(string recipe) => new(
        "recipeNotAnObject",
        new { recipe },
        $$"""{{recipe}}: a recipe is a JSON object, such as { "target": "label" }.""");

    /// <param name="faults">From <see cref="RecipeFaults"/> and the classes for a recipe's parts. Not empty.</param>
    public static Notice Invalid(string recipe, IReadOnlyList<Notice> faults)
    {
        var data = new { recipe, faultCount = faults.Count, faults = faults.Take(MaxFaultsInData).ToList() };
        var lines = faults.Select(fault => $"\n  {fault.Text}");
        var text = faults.Count == 1
            ? $"{recipe}: {faults[0].Text}"
            : $"{recipe} has {faults.Count} faults:{string.Concat(lines)}";
        return new("recipeInvalid", data, text);
    }
}
