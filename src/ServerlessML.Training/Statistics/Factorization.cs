using System.Runtime.InteropServices;

namespace ServerlessML.Training.Statistics;

/// <summary>Keys numbered from 0 in the order in which they first come, as pandas' <c>factorize</c> does.</summary>
/// <param name="Codes">The number of each key.</param>
/// <param name="FirstIndices">For each number, where its key first came.</param>
internal sealed record Factorization(int[] Codes, int[] FirstIndices)
{
    public int Count => FirstIndices.Length;

    public static Factorization Of<T>(IEnumerable<T> keys)
        where T : notnull
    {
        var codeOf = new Dictionary<T, int>();
        var codes = new List<int>();
        var firstIndices = new List<int>();
        foreach (var key in keys)
        {
            ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(codeOf, key, out var exists);
            if (!exists)
            {
                code = firstIndices.Count;
                firstIndices.Add(codes.Count);
            }

            codes.Add(code);
        }

        return new Factorization([.. codes], [.. firstIndices]);
    }
}
