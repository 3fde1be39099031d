namespace ServerlessML.Scoring.Encodings;

/// <summary>Finds a stored list's items by value.</summary>
internal static class IndexLookup
{
    public static Dictionary<string, int> Of(string[] categories) => Of(categories, StringComparer.OrdinalIgnoreCase);

    public static Dictionary<ulong, int> Of(ulong[] hashes) => Of(hashes, comparer: null);

    private static Dictionary<T, int> Of<T>(T[] items, IEqualityComparer<T>? comparer)
        where T : notnull
    {
        var indexOf = new Dictionary<T, int>(items.Length, comparer);
        for (var index = 0; index < items.Length; index++)
        {
            indexOf.TryAdd(items[index], index);
        }

        return indexOf;
    }
}
