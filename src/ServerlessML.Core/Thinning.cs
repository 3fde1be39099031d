namespace ServerlessML.Core;

/// <summary>Samples that are spread evenly over a list, and so need no seed.</summary>
internal static class Thinning
{
    public static int[] Places(int count, int most)
    {
        var taken = Math.Min(count, most);
        return [.. Enumerable.Range(0, taken).Select(place => (int)((long)place * count / taken))];
    }

    public static T[] Thin<T>(this T[] items, int most) =>
        items.Length <= most ? items : Array.ConvertAll(Places(items.Length, most), place => items[place]);
}
