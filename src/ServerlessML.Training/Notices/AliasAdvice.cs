namespace ServerlessML.Training.Notices;

/// <summary>Tells how a recipe finds a column that a file has under another name.</summary>
internal static class AliasAdvice
{
    /// <summary>A sentence to append, with the space before it.</summary>
    public static string For(string column) =>
        $" If the column has another name, add \"aliases\": {{ \"{column}\": [\"ITS NAME\"] }} to the recipe.";
}
