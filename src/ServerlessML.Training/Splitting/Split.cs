using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>The rows of a data set to train on, and those that are held out to test on.</summary>
internal sealed record Split(Dataset Data, RowIdentities Identities, int[] Train, int[] Test, SplitRule Rule)
{
    /// <summary>For a split by time, where each row stands: at the time of its group's last row.</summary>
    public double[]? Times { get; init; }

    /// <summary>Says so where the rows could not be split as the recipe asks.</summary>
    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    /// <inheritdoc cref="RowIdentities.Groups"/>
    public ulong[] Groups => Identities.Groups;

    /// <summary>Whether the test rows are those that came last.</summary>
    public bool HoldsOutLatest => Rule.Time?.TestFrom is not null;

    /// <summary>The test rows that figures may rest on. See <see cref="Dataset.IsRepresentative"/>.</summary>
    public int[] RepresentativeTest() => Data.Cases is null ? Test : Array.FindAll(Test, Data.IsRepresentative);

    /// <summary>Counts no further than <paramref name="enough"/>.</summary>
    public int CountGroups(IEnumerable<int> rows, int enough) =>
        rows.Select(row => Groups[row]).Distinct().Take(enough).Count();

    /// <summary>The test rows that a version from another random split is known not to have trained on.</summary>
    public int[] AlsoHeldOutBy(SplitRule other) => Rule.Time is null && other.Signature == Rule.Signature
        ? Array.FindAll(Test, row => HashSplitter.IsHeldOut(Groups[row], other.TestFraction))
        : [];

    /// <summary>A split by time, cut again at another time.</summary>
    public Split CutAt(double time)
    {
        var isEarlier = Enumerable.Range(0, Data.Count).ToLookup(row => Times![row] < time);
        return this with { Train = [.. isEarlier[true]], Test = [.. isEarlier[false]] };
    }
}
