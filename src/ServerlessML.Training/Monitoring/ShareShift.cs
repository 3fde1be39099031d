using ServerlessML.Scoring.Values;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Monitoring;

/// <summary>What it takes to raise an alert.</summary>
/// <param name="Effect">The least change in a share, as Cohen's h.</param>
/// <param name="Gap">The least difference between the shares.</param>
/// <param name="Evidence">The least log-likelihood ratio.</param>
internal sealed record AlertCriteria(double Effect, double Gap, double Evidence);

/// <summary>A share among recent rows, against the reference's. Every check of the traffic comes down to one.</summary>
/// <param name="rowShares">
/// For each recent row in order, how far it counts towards the share: 0 or 1, or for a text a fraction of its words.
/// Not empty.
/// </param>
/// <param name="alsoUsual">Any share between this and the usual one is no shift.</param>
internal sealed class ShareShift(UsualShare usual, double[] rowShares, double? alsoUsual = null)
{
    // However unlikely they are, a handful of rows is no reason to call anybody.
    private const int MinRowsAffected = 20;

    public double Then => usual.Value;

    public double Now { get; } = rowShares.Average();

    public double Gap => Math.Abs(Now - Expected);

    public double Effect => Math.Abs(Shares.Arcsine(Now) - Shares.Arcsine(Expected));

    /// <summary>
    /// The further evidence needed by a share that was picked from many for being the furthest off: the logarithm of
    /// their number, as in Bonferroni's correction.
    /// </summary>
    public double SelectionPenalty { get; init; }

    /// <summary>
    /// The rows' own values, as numbers. They show whether rows come in groups, which the rows' shares cannot when
    /// nearly all of those are the same.
    /// </summary>
    public double[] Values { get; init; } = [];

    /// <summary>For numbers, the share is of the rows at or above this value.</summary>
    public double Cut { get; private init; }

    private double Expected => Nearest(Now, Then, alsoUsual ?? Then);

    /// <summary>
    /// The shifts at the two cuts where the distributions lie furthest apart: by the plain difference, as in the
    /// Kolmogorov-Smirnov test, and on the arcsine scale, which finds a change in a tail.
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
            SelectionPenalty = singles.Count * Math.Log(2),
            Values = values,
        };
        return singles.Append(together);
    }

    public bool Meets(AlertCriteria criteria) =>
        Effect >= criteria.Effect
        && Gap >= criteria.Gap
        && Gap * rowShares.Length >= MinRowsAffected
        && Evidence() >= criteria.Evidence + SelectionPenalty;

    private static double Nearest(double share, double one, double other) =>
        Math.Clamp(share, Math.Min(one, other), Math.Max(one, other));

    private double Evidence()
    {
        // Rows that come in groups count as fewer cases. The larger design effect is applied to both samples.
        var sorted = Values.Order().ToArray();
        var ranks = Array.ConvertAll(Values, value => Quantiles.ShareBelow(sorted, value));
        var observed = Math.Max(SampleSize.DesignEffectOfSeries(rowShares), SampleSize.DesignEffectOfSeries(ranks));
        var rowsPerCase = Math.Max(usual.Size.DesignEffect, observed);
        var cases = Math.Max(1, rowShares.Length / rowsPerCase);
        return Shares.LogLikelihoodRatio(Expected, usual.Size.Rows / rowsPerCase, Now, cases);
    }
}
