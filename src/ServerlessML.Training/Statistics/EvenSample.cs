namespace ServerlessML.Training.Statistics;

/// <summary>Systematic samples, which are spread evenly over a list and so need no seed.</summary>
internal static class EvenSample
{
    public static int[] Indices(int count, int maxSize)
    {
        var size = Math.Min(count, maxSize);
        return [.. Enumerable.Range(0, size).Select(step => (int)((long)step * count / size))];
    }

    public static T[] SampleEvenly<T>(this T[] items, int maxSize) =>
        items.Length <= maxSize ? items : Array.ConvertAll(Indices(items.Length, maxSize), index => items[index]);
}
