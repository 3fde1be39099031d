namespace ServerlessML.Scoring.Encodings;

/// <summary>Finds a category in a stored list, whatever its case.</summary>
internal static class IndexLookup
{
    public static Dictionary<string, int> Of(string[] categories)
    {
        var indexOf = new Dictionary<string, int>(categories.Length, StringComparer.OrdinalIgnoreCase);
        for (var index = 0; index < categories.Length; index++)
        {
            indexOf.TryAdd(categories[index], index);
        }

        return indexOf;
    }
}
