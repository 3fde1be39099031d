namespace ServerlessML.Training.Monitoring;

/// <summary>A distribution of numbers, as sorted values that each stand for an equal share of the rows.</summary>
internal sealed record Quantiles(double[] Values, NumberRange Range, SampleSize Size)
{
    private const int Quarters = 4;

    /// <param name="values">Not empty.</param>
    public static Quantiles Of(ulong[] groups, double[] values, int maxCount)
    {
        var sorted = values.Order().ToArray();
        var quartiles = MiddlesOfParts(sorted, Quarters).Distinct();
        var size = SampleSize.OfGroups(groups, quartiles.Select(cut => values.Indicate(value => value > cut)));
        return new Quantiles(MiddlesOfParts(sorted, maxCount), new NumberRange(sorted[0], sorted[^1]), size);
    }

    public static double ShareBelow(double[] sorted, double cut)
    {
        var end = ~sorted.AsSpan().BinarySearch(new JustBelow(cut));
        return (double)end / sorted.Length;
    }

    public double ShareBelow(double cut) => ShareBelow(Values, cut);

    /// <summary>Places at which to compare it. They lie between its values, so a tie is never on one.</summary>
    public IEnumerable<double> Cuts()
    {
        var distinct = Values.Prepend(Range.Min).Append(Range.Max).Distinct().ToList();
        return distinct.Zip(distinct.Skip(1), (lower, upper) => (lower + upper) / 2);
    }

    private static double[] MiddlesOfParts(double[] sorted, int maxParts)
    {
        var parts = Math.Min(sorted.Length, maxParts);
        return [.. Enumerable.Range(0, parts).Select(part => sorted[(int)((part + 0.5) * sorted.Length / parts)])];
    }

    /// <summary>It equals no value, so a search for it ends at the first of any that tie.</summary>
    private readonly struct JustBelow(double cut) : IComparable<double>
    {
        public int CompareTo(double value) => cut > value ? 1 : -1;
    }
}
