using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Monitoring;

/// <summary>The shares of a column's common categories. The rare ones count as one more, which comes last.</summary>
internal sealed record CategoryShares(ulong[] Hashes, double[] Values, SampleSize Size)
{
    // A category with fewer cases may only have been lucky, and would then seem to dwindle.
    private const int MinCases = 10;
    private const double MinShare = 0.02;

    /// <param name="categories">Not empty.</param>
    public static CategoryShares Of(ulong[] groups, Cell[] categories)
    {
        var hashes = Array.ConvertAll(categories, HashOf);
        bool StartsRun(int row) => row % SampleSize.MaxRun == 0 || hashes[row] != hashes[row - 1];
        ulong[] common =
        [
            .. from row in Enumerable.Range(0, hashes.Length)
               group row by hashes[row] into rows
               let cases = rows.Where(StartsRun).DistinctBy(row => groups[row]).Count()
               where cases >= MinCases && rows.Count() >= MinShare * hashes.Length
               select rows.Key,
        ];
        var indicators = common.Select(category => hashes.Indicate(hash => hash == category)).ToList();
        indicators.Add(hashes.Indicate(hash => !common.Contains(hash)));
        var size = SampleSize.OfGroups(groups, indicators);
        return new CategoryShares(common, [.. indicators.Select(indicator => indicator.Average())], size);
    }

    /// <summary>The index of a category's share.</summary>
    public int IndexOf(Cell category) =>
        Array.IndexOf(Hashes, HashOf(category)) is >= 0 and var index ? index : Hashes.Length;

    public static ulong HashOf(Cell category) => StableHash.OfIgnoringCase(category.Text);
}
