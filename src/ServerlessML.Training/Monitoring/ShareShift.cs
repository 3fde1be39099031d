using ServerlessML.Scoring.Values;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Monitoring;

/// <summary>What it takes to raise an alert.</summary>
/// <param name="Effect">The least change in a share, as Cohen's h.</param>
/// <param name="Gap">The least difference between the shares.</param>
/// <param name="Evidence">The least log-likelihood ratio.</param>
internal sealed record AlertBar(double Effect, double Gap, double Evidence);

/// <summary>A share among recent rows, against the reference's. Every check of the traffic comes down to one.</summary>
/// <param name="parts">For each recent row in order, from 0 to 1. Not empty.</param>
/// <param name="alsoUsual">Any share between this and the usual one is no shift.</param>
internal sealed class ShareShift(UsualShare usual, double[] parts, double? alsoUsual = null)
{
    // However unlikely they are, a handful of rows is no reason to call anybody.
    private const int MinRowsAffected = 20;

    public double Then => usual.Value;

    public double Now { get; } = parts.Average();

    public double Gap => Math.Abs(Now - Expected);

    public double Effect => Math.Abs(Shares.Arcsine(Now) - Shares.Arcsine(Expected));

    /// <summary>
    /// The logarithm of the number of shares from which this one was picked for being the furthest off.
    /// </summary>
    public double LogChoices { get; init; }

    /// <summary>
    /// The values behind the parts, as numbers. They show whether rows come in groups, which parts cannot when nearly
    /// all are the same.
    /// </summary>
    public double[] Values { get; init; } = [];

    /// <summary>For numbers, the value that the share's rows reach.</summary>
    public double Cut { get; private init; }

    private double Expected => Nearest(Now, Then, alsoUsual ?? Then);

    /// <summary>
    /// Where two distributions lie furthest apart: as Kolmogorov and Smirnov measure it, and in a tail.
    /// </summary>
    /// <param name="alsoUsual">Any distribution between this and the usual one is no shift.</param>
    public static IEnumerable<ShareShift> OfNumbers(Quantiles usual, double[] values, Quantiles? alsoUsual = null)
    {
        var other = alsoUsual ?? usual;
        var sorted = values.Order().ToArray();
        var cuts = usual.Cuts().Union(other.Cuts()).ToList();
        double Distance(double cut, Func<double, double> scale)
        {
            var now = Quantiles.ShareBelow(sorted, cut);
            return Math.Abs(scale(now) - scale(Nearest(now, usual.ShareBelow(cut), other.ShareBelow(cut))));
        }

        double[] furthest = cuts is []
            ? []
            : [cuts.MaxBy(cut => Distance(cut, share => share)), cuts.MaxBy(cut => Distance(cut, Shares.Arcsine))];
        return furthest.Select(cut => AtLeast(cut, usual, values, other));
    }

    /// <summary>The shift in the share of values that reach a cut.</summary>
    public static ShareShift AtLeast(double cut, Quantiles usual, double[] values, Quantiles alsoUsual)
    {
        var share = new UsualShare(1 - usual.ShareBelow(cut), usual.Size);
        return new(share, values.Indicate(value => value >= cut), 1 - alsoUsual.ShareBelow(cut))
        {
            Cut = cut,
            Values = values,
        };
    }

    /// <summary>Each common category, and together all those that have grown.</summary>
    public static IEnumerable<ShareShift> OfCategories(CategoryShares usual, Cell[] categories)
    {
        var indices = Array.ConvertAll(categories, usual.IndexOf);
        var values = Array.ConvertAll(categories, category => (double)CategoryShares.HashOf(category));
        ShareShift OfOne(double share, int index) =>
            new(new UsualShare(share, usual.Size), indices.Indicate(of => of == index)) { Values = values };
        var singles = usual.Values.Select(OfOne).ToList();
        var hasGrown = singles.ConvertAll(single => single.Now > single.Then);
        var grown = new UsualShare(usual.Values.Where((_, index) => hasGrown[index]).Sum(), usual.Size);
        var together = new ShareShift(grown, indices.Indicate(index => hasGrown[index]))
        {
            LogChoices = singles.Count * Math.Log(2),
            Values = values,
        };
        return singles.Append(together);
    }

    public bool Clears(AlertBar bar) =>
        Effect >= bar.Effect
        && Gap >= bar.Gap
        && Gap * parts.Length >= MinRowsAffected
        && Evidence() >= bar.Evidence + LogChoices;

    private static double Nearest(double share, double one, double other) =>
        Math.Clamp(share, Math.Min(one, other), Math.Max(one, other));

    private double Evidence()
    {
        // Groups that show on either side are taken to be on both.
        var sorted = Values.Order().ToArray();
        var ranks = Array.ConvertAll(Values, value => Quantiles.ShareBelow(sorted, value));
        var observed = Math.Max(SampleSize.DesignEffectOfSeries(parts), SampleSize.DesignEffectOfSeries(ranks));
        var rowsPerCase = Math.Max(usual.Size.DesignEffect, observed);
        var cases = Math.Max(1, parts.Length / rowsPerCase);
        return Shares.LogLikelihoodRatio(Expected, usual.Size.Rows / rowsPerCase, Now, cases);
    }
}
