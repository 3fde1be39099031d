using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Features;

/// <param name="IsWinsorized">Whether some of training's own values lie beyond the limits.</param>
internal sealed record FittedLimits(Limits Limits, bool IsWinsorized = false);

/// <summary>
/// Decides how far a linear model may follow a number: to training's extremes, or to Tukey's outer fences where those
/// lie further out. Values beyond the fences are judged by whether the target follows them.
/// </summary>
internal static class LimitFitter
{
    private const int MaxRows = 50_000;

    // Tukey's fences, in interquartile ranges beyond the quartiles.
    private const double InnerFence = 1.5;
    private const double OuterFence = 3;
    private const double Quartile = 0.25;
    private const double MaxWinsorizedShare = 0.01;

    // As a position among sorted rows of weight 1, it falls within the second, whatever the rounding.
    private const double MiddleOfSecondRow = 1.5;

    // Correlations with the target.
    private const double MinDifference = 0.05;
    private const double StandardErrors = 2;
    private const double NearlyProportional = 0.9;

    /// <summary>A tail that the target follows is followed on, by this many times training's whole range.</summary>
    private const double RangesOfHeadroom = 2;

    /// <param name="present">The rows that have a value; not empty.</param>
    /// <param name="mayWinsorize">Whether training's own outliers may be cut back.</param>
    public static FittedLimits Fit(TrainingRows present, Func<TrainingRow, double> valueOf, bool mayWinsorize)
    {
        var sample = present.SampleEvenly(MaxRows);
        var sorted = sample.All.Select(row => (valueOf(row), (double)row.Weight)).Order().ToArray();
        var fences = FencesOf(sorted, OuterFence);
        var all = new Limits(
            Math.Min(fences.Low, present.All.Min(valueOf)), Math.Max(fences.High, present.All.Max(valueOf)));
        if (all == fences)
        {
            return new FittedLimits(fences);
        }

        var asGiven = Correlation(sample, valueOf);
        var cutBack = Correlation(sample, row => fences.Apply(valueOf(row)));
        var margin = Math.Max(MinDifference, StandardErrors / Math.Sqrt(sample.Weight));
        if (mayWinsorize && cutBack > asGiven + margin)
        {
            return new FittedLimits(FencesOf(sorted, InnerFence), IsWinsorized: true);
        }

        var isFollowed = present.Task == TaskKind.Regression
            && asGiven > Math.Min(cutBack + margin, NearlyProportional);
        var headroom = isFollowed ? RangesOfHeadroom * (all.High - all.Low) : 0;
        var low = all.Low < fences.Low ? all.Low - headroom : all.Low;
        var high = all.High > fences.High ? all.High + headroom : all.High;
        return new FittedLimits(new Limits(low, high));
    }

    /// <summary>Widened so that few rows lie beyond them, or in a small sample one row at either end.</summary>
    private static Limits FencesOf((double Value, double Weight)[] sorted, double widths)
    {
        var weight = sorted.Sum(entry => entry.Weight);
        double Quantile(double share) => WeightedSample.ValueAt(sorted, share * weight);

        var reach = widths * (Quantile(1 - Quartile) - Quantile(Quartile));
        var tail = Math.Clamp(MiddleOfSecondRow / weight, MaxWinsorizedShare, Quartile);
        return new Limits(
            Math.Min(Quantile(Quartile) - reach, Quantile(tail)),
            Math.Max(Quantile(1 - Quartile) + reach, Quantile(1 - tail)));
    }

    /// <summary>The size of Pearson's correlation with the target, pooled over its outputs.</summary>
    private static double Correlation(TrainingRows rows, Func<TrainingRow, double> valueOf)
    {
        var scaler = StandardScalerFitter.Fit(Array.ConvertAll(rows.All, row => (valueOf(row), row.Weight)));
        var products = new double[rows.Outputs];
        var means = new double[rows.Outputs];
        var meanSquare = 0.0;
        foreach (var row in rows.All)
        {
            var (output, amount) = rows.TargetOf(row);
            var share = row.Weight / rows.Weight;
            products[output] += share * amount * (valueOf(row) - scaler.Center) / scaler.Scale;
            means[output] += share * amount;
            meanSquare += share * amount * amount;
        }

        var variance = meanSquare - means.Sum(mean => mean * mean);
        return variance > 0 ? Math.Sqrt(products.Sum(product => product * product) / variance) : 0;
    }
}
