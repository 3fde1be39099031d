namespace ServerlessML.Training.Recipes;

/// <summary>The recipes of data/recipes, which are built into the product.</summary>
internal static class ShippedRecipes
{
    private const string Prefix = "recipes/";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(ShippedRecipes).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(resource => resource[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    public static byte[]? Find(string name)
    {
        using var stream = typeof(ShippedRecipes).Assembly.GetManifestResourceStream(Prefix + name);
        if (stream is null)
        {
            return null;
        }

        var json = new byte[stream.Length];
        stream.ReadExactly(json);
        return json;
    }
}
