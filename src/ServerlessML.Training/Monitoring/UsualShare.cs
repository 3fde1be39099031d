namespace ServerlessML.Training.Monitoring;

/// <summary>A share among the reference's rows, with how much those rows say.</summary>
internal sealed record UsualShare(double Value, SampleSize Size)
{
    /// <param name="rowShares">For each row, from 0 to 1. Not empty.</param>
    public static UsualShare Of(ulong[] groups, double[] rowShares) =>
        new(rowShares.Average(), SampleSize.OfGroups(groups, rowShares));
}

internal static class Indicators
{
    /// <summary>1 for each value that passes and 0 for each other, so that their mean is the share that does.</summary>
    public static double[] Indicate<T>(this T[] values, Func<T, bool> passes) =>
        Array.ConvertAll(values, value => passes(value) ? 1.0 : 0);
}
