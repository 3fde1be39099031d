using System.Runtime.InteropServices;

namespace ServerlessML.Training.Statistics;

/// <summary>Keys numbered from 0 in the order in which they first come, as pandas' <c>factorize</c> does.</summary>
/// <param name="Codes">The number of each key.</param>
/// <param name="FirstIndices">For each number, where its key first came.</param>
internal sealed record Factorization(int[] Codes, int[] FirstIndices)
{
    public int Count => FirstIndices.Length;

    /// <param name="expectedCount">Of distinct keys. Where they are many, it spares the table its growing.</param>
    public static Factorization Of<T>(T[] keys, int expectedCount = 0)
        where T : notnull
    {
        var codeOf = new Dictionary<T, int>(expectedCount);
        var codes = new int[keys.Length];
        var firstIndices = new List<int>(expectedCount);
        for (var index = 0; index < keys.Length; index++)
        {
            ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(codeOf, keys[index], out var exists);
            if (!exists)
            {
                code = firstIndices.Count;
                firstIndices.Add(index);
            }

            codes[index] = code;
        }

        return new Factorization(codes, [.. firstIndices]);
    }

    public static Factorization Of<T>(IEnumerable<T> keys)
        where T : notnull => Of(keys.ToArray());

    /// <summary>For each number, how often its key came.</summary>
    public int[] Counts()
    {
        var counts = new int[Count];
        foreach (var code in Codes)
        {
            counts[code]++;
        }

        return counts;
    }

    /// <summary>For each number, the sum of the values that stand where its key does.</summary>
    public double[] Sum(double[] values)
    {
        var sums = new double[Count];
        for (var index = 0; index < Codes.Length; index++)
        {
            sums[Codes[index]] += values[index];
        }

        return sums;
    }
}
